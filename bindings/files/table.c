/* A table's rows as records: notes and totals set aside, and wide rows taken a cell at a time. */
#include "files/files.h"

#include <string.h>

/* The first cell that is not empty, after any row number. */
static const file_cell *first_label(const file_table *table, const file_row *row)
{
    bool is_numbered = row->count > 1 && table->columns[0].field == FIELD_NONE &&
                       number_parse(row->cells).kind == NUMBER_VALUE;
    return row_first(&(file_row){.cells = row->cells + is_numbered});
}

/* A sum such as "Total,,,,1234". One that has all its labels is told by its fuel or flow. */
static bool is_bare_total(const file_table *table, const file_row *row)
{
    size_t fuel = table->column_of[FIELD_FUEL], flow = table->column_of[FIELD_FLOW];
    bool lacks_label = (fuel != NO_COLUMN && row_cell(row, fuel)->length == 0) ||
                       (flow != NO_COLUMN && row_cell(row, flow)->length == 0);
    return lacks_label && table->kind == TABLE_DATA &&
           is_total_label(table->sheet->book, first_label(table, row)->text);
}

static bool has_right_width(const file_table *table, const file_row *row, const rc_origin *origin)
{
    file_book *book = table->sheet->book;
    if (table->sheet->name)
        return true;
    if (row->count > table->fields)
        return book_fail(book, origin,
                         "the row has %u cells and the header %zu, so \"%s\" has no column; put "
                         "quotes around a cell that holds a \"%c\"",
                         row->count, table->fields, row->cells[row->count - 1].text,
                         book->delimiter);
    if (row->unended && row->fields < table->width)
        return book_fail(book, origin,
                         "the file ends in the middle of this row, so it may be cut off; copy it "
                         "again, or complete the row");
    return true;
}

static void tell_of_note(file_table *table, const rc_origin *origin)
{
    rc_notice(table->log, "row_left_out", origin,
              "this row has no figure, and is left out as a note or a heading");
    table->note.line = 0;
}

/* The present row is a header. The notes above it are its block's titles, if the reader takes them.
 */
static bool begin_block(file_table *table)
{
    if (table_take_header(table))
        table_begin(table, table->kind, table->wish);
    if (table->sheet->book->failed)
        return false;
    if (table->begin_block && table->begin_block(table->reader))
        table->note.line = 0;
    return true;
}

/* Notes among the rows may be the titles of those below. The reader reads them with the same
 * scratch. */
static void end_notes(file_table *table, file_position before_row)
{
    if (table->begin_block && table->begin_block(table->reader))
        table->note.line = 0;
    else
        tell_of_note(table, &table->note);
    sheet_next(table->sheet, &before_row, &table->sheet->book->scratch, &table->row);
}

static bool next_row(file_table *table)
{
    file_row *row = &table->row;
    for (file_position before = table->position;
         sheet_next(table->sheet, &table->position, &table->sheet->book->scratch, row);
         before = table->position) {
        rc_origin origin = sheet_origin(table->sheet, row->line, NO_COLUMN);
        if (table_is_header(table, row)) {
            if (!begin_block(table))
                return false;
            continue;
        }
        if (table_is_note(table, row) && !table_has_merged_figure(table)) {
            if (!table->note.line) {
                table->note = origin;
                table->before_note = before;
            }
            if (row_filled(row) > 2) /* even below the table, this may have been meant as a row */
                tell_of_note(table, &origin);
            continue;
        }
        if (table->note.line)
            end_notes(table, before);
        const file_cell *first = row_first(row);
        if (*first->text == '#' && first->type == CELL_TEXT && !strpbrk(first->text, "!?/"))
            rc_notice(table->log, "row_left_out", &origin,
                      "this row is left out, as it starts with #");
        else if (is_bare_total(table, row))
            rc_tell_total_left_out(table->log, &origin, first_label(table, row)->text);
        else {
            table_fill_merged(table);
            table_note_spare(table);
            return has_right_width(table, row, &origin);
        }
    }
    return false;
}

static size_t next_value_column(file_table *table)
{
    for (size_t i = table->next_column; i < table->row.count && i < table->width; i++)
        if (table->columns[i].is_value && table->row.cells[i].length > 0)
            return i;
    return NO_COLUMN;
}

static bool take_unit(file_table *table, table_record *record, const file_cell *of_column)
{
    const char *of_row = record->field[FIELD_UNIT]->text;
    const file_book *book = table->sheet->book;
    rc_unit a, b;
    record->field[FIELD_UNIT] = of_column;
    if (!*of_row || strcmp(of_row, of_column->text) == 0 ||
        (book_unit(book, of_row, &a) && book_unit(book, of_column->text, &b) &&
         a.dimension == b.dimension && a.times * b.over == b.times * a.over))
        return true;
    return book_fail(table->sheet->book, &record->origin,
                     "the row's unit is \"%s\", and its column's is \"%s\"; keep one", of_row,
                     of_column->text);
}

bool table_next(file_table *table, table_record *record)
{
    size_t column = table->across != FIELD_NONE ? next_value_column(table) : NO_COLUMN;
    while (column == NO_COLUMN) {
        if (!next_row(table))
            return false;
        table->next_column = 0;
        if (table->across == FIELD_NONE) {
            column = table->column_of[table->value];
            break;
        }
        column = next_value_column(table);
    }
    const bool is_wide = table->across != FIELD_NONE;
    table->next_column = column + 1;
    for (table_field field = 0; field < FIELDS && record->columns != table->columns; field++)
        record->field[field] = &empty_cell;
    record->columns = table->columns;
    record->field[FIELD_UNIT] = &empty_cell;
    for (size_t i = 0, width = table->width; i < width; i++)
        record->field[table->columns[i].field] = row_cell(&table->row, i);
    if (is_wide) {
        record->field[table->across] = &table->columns[column].heading;
        record->field[table->value] = &table->row.cells[column];
    }

    record->value_column = column;
    record->origin = sheet_origin(table->sheet, table->row.line,
                                  is_wide || table->sheet->name ? column : NO_COLUMN);
    return column == NO_COLUMN || table->columns[column].unit.length == 0 ||
           take_unit(table, record, &table->columns[column].unit);
}

static bool is_in_percent(const file_book *book, const table_column *column)
{
    rc_unit unit;
    return strchr(column->heading.text, '%') || (book_unit(book, column->unit.text, &unit) &&
                                                 unit.dimension == RC_PURE && unit.over == 100);
}

bool table_number(file_table *table, const table_record *record, size_t column, file_number *number)
{
    if (!sheet_number(table->sheet, &table->row, column, 0, number, table->log))
        return false;
    table_field field = column < table->width ? table->columns[column].field : FIELD_NONE;
    if (column != record->value_column && field == FIELD_NONE && column < table->width)
        number->percent |= is_in_percent(table->sheet->book, &table->columns[column]);
    if (!number->percent || field == FIELD_UNCERTAINTY)
        return true;
    bool has_unit = column == record->value_column || field == FIELD_LOWER || field == FIELD_UPPER;
    rc_unit unit = {.times = 1, .over = 1};
    if (has_unit && book_unit(table->sheet->book, record->field[FIELD_UNIT]->text, &unit) &&
        unit.dimension != RC_PURE)
        return rc_error(table->log, &record->origin,
                        "the figure is a percentage, and its unit is \"%s\"; correct one of them",
                        unit.name);
    number->value = unit.over == 100 ? number->value : number->value / 100;
    return true;
}
