/*
 * Merged cells. A sheet's rows have the value in the first cell alone, so a title across a table
 * stays one cell. Those who read labels ask here for the others.
 */
#include "files/files.h"

#include <stdlib.h>

static const file_row *first_row_from(const file_sheet *sheet, uint32_t line)
{
    const file_row *rows = (void *)sheet->rows.data;
    size_t low = 0, high = sheet->rows.size / sizeof *rows;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (rows[middle].line < line)
            low = middle + 1;
        else
            high = middle;
    }
    return rows + low;
}

static int by_column(const void *column, const void *cell)
{
    return *(const uint16_t *)column - ((const file_cell *)cell)->column;
}

static int by_place(const void *first, const void *second)
{
    const file_merge *a = first, *b = second;
    return a->line != b->line ? (a->line > b->line) - (a->line < b->line) : a->left - b->left;
}

/* A range counts only in the rows that have something, so a huge one costs no more than they do. */
static void cut_into_rows(file_sheet *sheet)
{
    enum { ALWAYS = 1 << 20, FOR_EACH_ROW = 16 };
    const file_merge *ranges = (void *)sheet->merges.data;
    size_t rows = sheet->rows.size / sizeof(file_row), count = 0;
    for (size_t i = 0; rows > 0 && i < sheet->merges.size / sizeof *ranges; i++) {
        file_merge part = ranges[i];
        const file_row *row = first_row_from(sheet, part.top),
                       *end = (const file_row *)(void *)sheet->rows.data + rows;
        if (row < end && row->line == part.top)
            part.cell = bsearch(&part.left, row->cells, row->count, sizeof(file_cell), by_column);
        for (; part.cell && row < end && row->line <= ranges[i].line; row++) {
            if (++count > ALWAYS + FOR_EACH_ROW * rows) {
                book_fail(sheet->book, NULL,
                          "the sheet \"%s\" has too many merged cells; unmerge them", sheet->name);
                sheet->merged_parts.size = sheet->merges.size = 0;
                return;
            }
            part.line = row->line;
            bytes_add(&sheet->merged_parts, sheet->book->arena.memory, &part, sizeof part);
        }
    }
    if (count > 0)
        qsort(sheet->merged_parts.data, count, sizeof(file_merge), by_place);
    sheet->merges.size = 0;
}

static int by_cover(const void *wanted, const void *part)
{
    const file_merge *a = wanted, *b = part;
    return a->line == b->line && a->left >= b->left && a->left <= b->right ? 0 : by_place(a, b);
}

static bool has_merges(const file_sheet *sheet)
{
    return sheet->loaded && sheet->merges.size + sheet->merged_parts.size > 0;
}

/* The range that covers a place, unless that is its first cell. */
static const file_merge *merge_at(file_sheet *sheet, uint32_t line, size_t column)
{
    if (!has_merges(sheet))
        return NULL;
    if (sheet->merges.size > 0) {
        sheet->merged_parts.size = 0;
        cut_into_rows(sheet);
    }
    const file_merge wanted = {.line = line, .left = (uint16_t)column}, *found = NULL;
    if (sheet->merged_parts.size > 0)
        found = bsearch(&wanted, sheet->merged_parts.data, sheet->merged_parts.size / sizeof wanted,
                        sizeof wanted, by_cover);
    return found && (found->top != line || found->left != column) ? found : NULL;
}

const file_cell *sheet_shown(file_sheet *sheet, uint32_t line, size_t column)
{
    const file_merge *merge = merge_at(sheet, line, column);
    return merge ? merge->cell : NULL;
}

static void put(file_book *book, file_row *row, size_t column, const file_cell *cell)
{
    file_cell *cells = (void *)bytes_reserve(&book->scratch.cells, book->arena.memory,
                                             (column + 1) * sizeof *cells);
    while (row->count <= column)
        cells[row->count++] = empty_cell;
    cells[column] = *cell;
    cells[column].column = (uint16_t)column;
    row->cells = cells;
}

void row_fill_down(file_sheet *sheet, file_row *row)
{
    for (size_t i = 0; has_merges(sheet) && i <= sheet->last_merged; i++) {
        const file_merge *merge = merge_at(sheet, row->line, i);
        if (merge && merge->left == i)
            put(sheet->book, row, i, merge->cell);
    }
}

static const file_merge *merge_in_body(const file_table *table, size_t column)
{
    const file_merge *merge = merge_at(table->sheet, table->row.line, column);
    return merge && merge->top > table->header_line ? merge : NULL;
}

bool table_has_merged_figure(const file_table *table)
{
    for (size_t i = 0; has_merges(table->sheet) && i < table->width; i++) {
        const file_merge *merge = table->columns[i].is_value ? merge_in_body(table, i) : NULL;
        if (merge && merge->top < merge->line && number_parse(merge->cell).kind != NUMBER_BAD)
            return true;
    }
    return false;
}

/* What adds up, as a factor or an uncertainty does not. */
static bool is_amount(const file_table *table, size_t column, const file_cell *cell)
{
    const table_column *of = &table->columns[column];
    bool holds_amounts = of->is_value || of->field == FIELD_ENERGY_TJ ||
                         (of->field == FIELD_NONE && table->kind == TABLE_OTHER);
    file_number number;
    number_read_doubtful(cell, &number);
    return holds_amounts && table->kind != TABLE_FACTORS && number.kind == NUMBER_VALUE &&
           number.value != 0 && !number.percent;
}

static void count_once(file_table *table, size_t column, const file_merge *merge)
{
    static const file_cell elsewhere = {.text = "IE", .length = 2};
    bool is_long = table->across == FIELD_NONE && table->columns[column].is_value;
    file_row *row = &table->row;
    put(table->sheet->book, row, column, &empty_cell);
    while (row->count > 0 && row->cells[row->count - 1].length == 0)
        row->count--;
    if (is_long || row->count == 0)
        put(table->sheet->book, row, column, &elsewhere);
    rc_origin origin = sheet_origin(table->sheet, table->row.line, column);
    rc_notice(table->log, "merged_figure", &origin,
              "the figure %s is merged over several cells, and counts only in the first; unmerge "
              "them, and give each its own figure",
              merge->cell->text);
}

void table_fill_merged(file_table *table)
{
    for (size_t i = 0; has_merges(table->sheet) && i < table->width; i++) {
        const file_merge *merge = merge_in_body(table, i);
        if (!merge)
            continue;
        /* A cell that is widened into a column of another kind says nothing of that column. */
        const table_column *column = &table->columns[i];
        bool is_alike =
            merge->left == i || (column->is_value && table->columns[merge->left].is_value);
        if (is_alike && is_amount(table, i, merge->cell))
            count_once(table, i, merge);
        else if (is_alike || column->field == FIELD_FUEL || column->field == FIELD_FLOW)
            put(table->sheet->book, &table->row, i, merge->cell);
    }
}
