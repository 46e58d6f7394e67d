/* Finds the columns that a table does not read, and that may change what its rows mean. */
#include "files/files.h"

#include <string.h>

/* What pandas, R and people write over row numbers. */
static bool heads_row_numbers(const char *heading)
{
    static const char *const keys[] = {"level0", "n", "x", "x1"};
    rc_text key;
    normalise_name(&key, heading, true);
    for (size_t i = 0; i < COUNT(keys); i++)
        if (strcmp(key.text, keys[i]) == 0)
            return true;
    return false;
}

bool table_is_harmless(const file_table *table, size_t column)
{
    const char *heading = table->columns[column].heading.text;
    return is_harmless_heading(table->sheet->book, heading) ||
           (column == 0 && heads_row_numbers(heading));
}

static void add_spare(file_table *table, size_t column)
{
    table_spare *spare = rc_alloc(&table->sheet->book->arena, sizeof *spare);
    const table_column *own = column < table->width ? &table->columns[column] : NULL;
    *spare =
        (table_spare){.heading = own ? own->heading.text : "", .advice = own ? own->advice : NULL};
    spare->origin =
        sheet_origin(table->sheet, table->header_line, *spare->heading ? NO_COLUMN : column);
    *(table->last_spare ? &table->last_spare->next : &table->first_spare) = spare;
    table->last_spare = spare;
}

static bool is_no_remark(const file_table *table, const file_cell *cell)
{
    rc_basis basis;
    rc_text problem;
    rc_unit unit;
    return number_parse(cell).kind != NUMBER_BAD || parse_basis(cell->text, &basis, &problem) ||
           book_unit(table->sheet->book, cell->text, &unit);
}

/* Other words under no heading are remarks. All the cells after the last heading count as one
 * column. */
void table_note_spare(file_table *table)
{
    const file_row *row = &table->row;
    for (size_t i = 0; i < row->count && (table->has_spare || row->count > table->width); i++) {
        bool is_beyond = i >= table->width;
        bool *is_open = is_beyond ? &table->is_open_beyond : &table->columns[i].is_spare;
        if (!*is_open || row->cells[i].length == 0)
            continue;
        if ((!is_beyond && table->columns[i].heading.length > 0) ||
            is_no_remark(table, &row->cells[i])) {
            *is_open = false;
            add_spare(table, i);
        }
    }
}
