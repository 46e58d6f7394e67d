/* Settles whether a table is long or wide, and checks that no column or row is lost by it. */
#include "files/files.h"

#include <string.h>

enum {
    PLACED = FIELD_BIT(FIELD_COUNTRY) | FIELD_BIT(FIELD_YEAR),
    FIGURE = FIELD_BIT(FIELD_FUEL) | FIELD_BIT(FIELD_VALUE) | FIELD_BIT(FIELD_FLOW) |
             FIELD_BIT(FIELD_UNIT) | FIELD_BIT(FIELD_BASIS),
    SOURCE = FIELD_BIT(FIELD_CATEGORY) | FIELD_BIT(FIELD_TECHNOLOGY),
    RECORD =
        PLACED | FIELD_BIT(FIELD_UNIT) | FIELD_BIT(FIELD_DETAIL) | FIELD_BIT(FIELD_UNCERTAINTY),
    LIMITS = FIELD_BIT(FIELD_LOWER) | FIELD_BIT(FIELD_UPPER),
    NUMERIC = FIELD_BIT(FIELD_UNCERTAINTY) | FIELD_BIT(FIELD_LOWER) | FIELD_BIT(FIELD_UPPER) |
              FIELD_BIT(FIELD_ENERGY_TJ)
};

static const struct layout {
    unsigned needed, known;
    const char *header;
    unsigned unread; /* these would change its meaning; any other only describes a row */
} layouts[] = {
    [TABLE_OTHER] = {0,
                     PLACED | FIELD_BIT(FIELD_FUEL) | FIELD_BIT(FIELD_BASIS) |
                         FIELD_BIT(FIELD_UNCERTAINTY),
                     "", 0},
    [TABLE_DATA] = {FIELD_BIT(FIELD_FUEL) | FIELD_BIT(FIELD_FLOW) | FIELD_BIT(FIELD_VALUE),
                    PLACED | FIGURE | SOURCE | FIELD_BIT(FIELD_DETAIL) |
                        FIELD_BIT(FIELD_UNCERTAINTY),
                    "country,year,fuel,flow,value,unit", LIMITS},
    [TABLE_FACTORS] = {FIELD_BIT(FIELD_FUEL) | FIELD_BIT(FIELD_FACTOR) | FIELD_BIT(FIELD_VALUE),
                       PLACED | FIGURE | SOURCE | LIMITS | FIELD_BIT(FIELD_FACTOR) |
                           FIELD_BIT(FIELD_ACTIVITY) | FIELD_BIT(FIELD_METHOD),
                       "fuel,factor,value,unit", 0},
    [TABLE_FUELS] = {FIELD_BIT(FIELD_FUEL) | FIELD_BIT(FIELD_GROUP) | FIELD_BIT(FIELD_KIND),
                     FIELD_BIT(FIELD_NAME) | FIELD_BIT(FIELD_ALIASES), "fuel,name,group,kind",
                     PLACED | FIELD_BIT(FIELD_FLOW) | FIELD_BIT(FIELD_VALUE)},
    [TABLE_SECTORAL] = {FIELD_BIT(FIELD_GROUP) | FIELD_BIT(FIELD_CO2_KT),
                        PLACED | FIELD_BIT(FIELD_ENERGY_TJ), "country,year,group,co2_kt",
                        FIELD_BIT(FIELD_FUEL) | FIELD_BIT(FIELD_FLOW) | FIELD_BIT(FIELD_VALUE)},
    [TABLE_ACTIVITIES] = {FIELD_BIT(FIELD_CATEGORY) | FIELD_BIT(FIELD_ACTIVITY) |
                              FIELD_BIT(FIELD_VALUE),
                          RECORD | SOURCE | FIELD_BIT(FIELD_BASIS),
                          "country,year,category,activity,value,unit",
                          LIMITS | FIELD_BIT(FIELD_KIND)},
    [TABLE_MEASURED] = {FIELD_BIT(FIELD_CATEGORY) | FIELD_BIT(FIELD_GAS) | FIELD_BIT(FIELD_VALUE),
                        RECORD | FIELD_BIT(FIELD_FUEL) | FIELD_BIT(FIELD_KIND) |
                            FIELD_BIT(FIELD_ACTIVITY) | FIELD_BIT(FIELD_METHOD),
                        "country,year,category,gas,value,unit", LIMITS | FIELD_BIT(FIELD_GROUP)},
    [TABLE_CATEGORIES] = {FIELD_BIT(FIELD_CATEGORY) | FIELD_BIT(FIELD_PARENT),
                          FIELD_BIT(FIELD_TITLE), "category,title,parent", PLACED},
};

/* In a data table with no flows, the category is the flow. */
static void name_by_kind(file_table *table)
{
    const struct layout *layout = &layouts[table->kind];
    bool lacks_flow = table->kind == TABLE_DATA && !table_has(table, FIELD_FLOW) &&
                      table->labels[FIELD_FLOW] == 0;
    for (size_t i = table->width; i-- > 0;) {
        table_column *column = &table->columns[i];
        table_field field = field_by_kind(column->heading.text);
        if (column->field != FIELD_NONE || field == FIELD_NONE ||
            !((layout->needed | layout->known) & FIELD_BIT(field)))
            continue;
        column->field = field == FIELD_CATEGORY && lacks_flow ? FIELD_FLOW : field;
        table->column_of[column->field] = i;
    }
}

static table_field find_across(const file_table *table, table_kind kind, table_field wish)
{
    if (table_has(table, table->value) || kind == TABLE_FUELS || kind == TABLE_CATEGORIES)
        return FIELD_NONE;
    if (!table_has(table, FIELD_YEAR) && table->labels[FIELD_YEAR] > 0)
        return FIELD_YEAR;
    if (wish != FIELD_NONE || kind == TABLE_ACTIVITIES || kind == TABLE_MEASURED ||
        table_has(table, FIELD_ACTIVITY))
        return wish;
    if (kind == TABLE_SECTORAL)
        return table_has(table, FIELD_GROUP) ? FIELD_NONE : FIELD_GROUP;
    if (!table_has(table, FIELD_FUEL))
        return kind == TABLE_OTHER ? FIELD_NONE : FIELD_FUEL;
    bool may_be_flows = table->labels[FIELD_FLOW] > 0 || kind == TABLE_DATA;
    return !table_has(table, FIELD_FLOW) && may_be_flows ? FIELD_FLOW : FIELD_NONE;
}

/* Marks the spare columns of this block that hold a figure, or what was meant to be one. */
static void find_figures(file_table *table, bool *figures)
{
    file_position position = table->body;
    file_row row;
    while (sheet_next(table->sheet, &position, &table->sheet->book->scratch, &row) &&
           !table_is_header(table, &row))
        for (size_t i = 0; i < row.count && i < table->width; i++) {
            const file_cell *cell = &row.cells[i];
            file_number number;
            if (!figures[i] && cell->length > 0 && table->columns[i].field == FIELD_NONE)
                figures[i] =
                    (cell->type != CELL_TEXT || (*cell->text >= '0' && *cell->text <= '9') ||
                     number_read_doubtful(cell, &number) != DOUBT_NONE ||
                     number.kind != NUMBER_BAD) &&
                    !table_is_note(table, &row);
        }
}

static void choose_value_columns(file_table *table)
{
    bool *figures = rc_alloc(&table->sheet->book->arena, table->width);
    find_figures(table, figures);
    bool after_labels = false;
    for (size_t i = 0; i < table->width; i++) {
        table_column *column = &table->columns[i];
        const char *heading = column->heading.text;
        after_labels |= *heading != '\0';
        if (column->field != FIELD_NONE || table_is_harmless(table, i) || !after_labels)
            continue;
        if (table->across == FIELD_YEAR)
            column->is_value = column->label == FIELD_YEAR;
        else
            column->is_value = *heading && (figures[i] || column->label == FIELD_FLOW);
        if (figures[i] && !column->is_value)
            column->advice =
                rc_format(&table->sheet->book->arena,
                          "it holds figures, so give it a %s as its heading, or remove it",
                          table_field_names[table->across]);
    }
}

/* A script's table has whatever columns it likes, and the script is held to those with a heading.
 */
static void mark_spare(file_table *table)
{
    bool after_labels = false;
    table->is_open_beyond = true;
    for (size_t i = 0; i < table->width; i++) {
        table_column *column = &table->columns[i];
        bool has_heading = column->heading.length > 0;
        after_labels |= has_heading;
        if (column->field != FIELD_NONE)
            column->is_spare = layouts[table->kind].unread & FIELD_BIT(column->field);
        else if (!column->is_value && after_labels && !table_is_harmless(table, i))
            column->is_spare = table->kind != TABLE_OTHER || !has_heading;
        if (column->field == FIELD_LOWER || column->field == FIELD_UPPER)
            column->advice = "a data table gives its limits as \"uncertainty\", in percent";
        table->has_spare |= column->is_spare;
    }
}

/* A spare column whose heading is a slip away from a field's name, or has that name in it. */
static table_column *near_column(const file_table *table, table_field field, size_t most_edits)
{
    for (table_column *column = table->columns; column < table->columns + table->width; column++) {
        if (column->field != FIELD_NONE ||
            is_harmless_heading(table->sheet->book, column->heading.text))
            continue;
        rc_text key;
        rc_guess guess = {.name = column->heading.text};
        rc_guess_try(&guess, table_field_names[field]);
        normalise_name(&key, guess.name, true);
        if ((guess.best && guess.distance / 2 <= most_edits) ||
            strncmp(key.text, table_field_names[field], strlen(table_field_names[field])) == 0)
            return column;
    }
    return NULL;
}

static bool check_field(file_table *table, table_field field, const rc_origin *header)
{
    const struct layout *layout = &layouts[table->kind];
    const char *name = table_field_names[field];
    bool is_needed = layout->needed & FIELD_BIT(field) &&
                     !(field == FIELD_FUEL && table_has(table, FIELD_ACTIVITY));
    bool is_known = layout->known & FIELD_BIT(field) &&
                    (table->kind != TABLE_OTHER || table_has(table, FIELD_VALUE));
    table_column *near =
        is_needed || is_known ? near_column(table, field, is_needed ? 3 : 2) : NULL;
    if (is_needed && (field != table->value || table->across == FIELD_NONE || near))
        return book_fail(table->sheet->book, header,
                         "no column is named \"%s\"%s; a%s %s table has the header %s", name,
                         near ? rc_say(" (is \"%s\" meant?)", near->heading.text).text : "",
                         table->kind == TABLE_ACTIVITIES ? "n" : "", table_kind_names[table->kind],
                         layout->header);
    if (near && !near->is_value) {
        near->advice = rc_format(&table->sheet->book->arena, "did you mean \"%s\"?", name);
        near->is_spare = table->has_spare = true;
    }
    return true;
}

static bool check_columns(file_table *table)
{
    rc_origin header = sheet_origin(table->sheet, table->header_line, NO_COLUMN);
    for (size_t i = 0; i < table->width; i++) {
        table_field field = table->columns[i].field;
        if (field != FIELD_NONE && table->column_of[field] != i)
            return book_fail(table->sheet->book, &header,
                             "two columns are named \"%s\"; rename or remove one",
                             table_field_names[field]);
    }
    for (table_field field = 0; field < FIELDS; field++)
        if (!table_has(table, field) && field != table->across &&
            !check_field(table, field, &header))
            return false;
    return true;
}

/* Sorting a table together with its header puts rows above it, where they would pass for titles. */
static void check_titles(file_table *table)
{
    file_position position = {0};
    file_row row;
    while (sheet_next(table->sheet, &position, &table->sheet->book->scratch, &row) &&
           row.line < table->header_line)
        for (size_t i = 0; i < row.count && i < table->width; i++)
            if (table->columns[i].is_value && row_filled(&row) > 2 &&
                2 * row_filled(&row) > table->width &&
                number_parse(&row.cells[i]).kind == NUMBER_VALUE) {
                rc_origin origin = sheet_origin(table->sheet, row.line, NO_COLUMN);
                book_fail(table->sheet->book, &origin,
                          "this row has figures, and stands above the header in line %u; "
                          "move it below, or remove it",
                          table->header_line);
            }
}

/* It is named so; or it has a unit over some column of figures, and nothing else but a label. */
static bool is_row_of_units(const file_table *table, const file_row *row)
{
    const file_book *book = table->sheet->book;
    size_t units = 0;
    rc_unit unit;
    for (size_t i = 0; i < row->count && i < table->width; i++)
        units += row->cells[i].length > 0 && table->columns[i].field == FIELD_NONE &&
                 book_unit(book, row->cells[i].text, &unit) && unit.dimension != RC_PURE;
    bool is_named = field_named(book, row_first(row)->text) == FIELD_UNIT;
    return row->line > table->header_line ? is_named || (units > 0 && units == row_filled(row))
                                          : units > 1 && units + is_named == row_filled(row);
}

static void take_units(file_table *table, file_row row)
{
    file_book *book = table->sheet->book;
    for (size_t i = 0; i < table->width; i++) {
        const file_cell *merged = sheet_shown(table->sheet, row.line, i);
        bool is_widened =
            merged && merged->column < i && table->columns[merged->column].field == FIELD_NONE;
        const file_cell *unit = is_widened ? merged : row_cell(&row, i);
        if (unit->length > 0 && table->columns[i].field == FIELD_NONE)
            table->columns[i].unit = (file_cell){
                .text = rc_copy(&book->arena, unit->text, unit->length), .length = unit->length};
    }
}

/* A wide table may give its columns' units in a row of their own, above or below the header. */
static void read_row_of_units(file_table *table, file_position position)
{
    file_row row;
    while (sheet_next(table->sheet, &position, &table->sheet->book->scratch, &row)) {
        bool is_below = row.line > table->header_line;
        if ((is_below || row.line + 1 == table->header_line) && is_row_of_units(table, &row)) {
            take_units(table, row);
            table->body = is_below ? position : table->body;
        }
        if (is_below)
            return;
    }
}

bool table_begin(file_table *table, table_kind kind, table_field across)
{
    const bool is_first = table->position.line == 0;
    table->kind = kind;
    table->wish = across;
    name_by_kind(table);
    table->value = kind == TABLE_SECTORAL ? FIELD_CO2_KT : FIELD_VALUE;
    table->across = find_across(table, kind, across);
    table->next_column = NO_COLUMN;
    if (!table_check_periods(table))
        return false;
    if (table->across != FIELD_NONE) {
        read_row_of_units(table, is_first           ? (file_position){0}
                                 : table->note.line ? table->before_note
                                                    : table->body);
        choose_value_columns(table);
    } else if (table_has(table, table->value)) {
        table->columns[table->column_of[table->value]].is_value = true;
    }
    table->position = table->body;
    if (is_first)
        check_titles(table);
    mark_spare(table);

    bool *numeric = rc_alloc(&table->sheet->book->arena, table->width);
    for (size_t i = 0; i < table->width; i++) {
        const table_column *column = &table->columns[i];
        numeric[i] =
            column->is_value || (column->field == FIELD_NONE ? kind == TABLE_OTHER
                                                             : NUMERIC & FIELD_BIT(column->field));
    }
    sheet_limit_evidence(table->sheet, table->body, numeric, table->width);
    return check_columns(table) && !table->sheet->book->failed;
}
