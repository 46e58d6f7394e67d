/* Finds a table's header among titles, and tells from it which table this is. */
#include "files/files.h"

#include <string.h>

const char *const table_kind_names[] = {"other",      "data",     "factors",    "fuels", "sectoral",
                                        "activities", "measured", "categories", NULL};

enum {
    ANCHORS = FIELD_BIT(FIELD_FUEL) | FIELD_BIT(FIELD_FLOW) | FIELD_BIT(FIELD_FACTOR) |
              FIELD_BIT(FIELD_GROUP) | FIELD_BIT(FIELD_VALUE) | FIELD_BIT(FIELD_CO2_KT),
    BESIDE_CATEGORY = FIELD_BIT(FIELD_ACTIVITY) | FIELD_BIT(FIELD_GAS) | FIELD_BIT(FIELD_PARENT) |
                      FIELD_BIT(FIELD_FUEL),
    MOST_TITLES = 50
};

/* Parts "Imports (kt)" into its name and its unit, if it has one. */
static bool split_unit(const file_book *book, const file_cell *cell, rc_text *name, rc_text *unit)
{
    *name = rc_say("%s", cell->text);
    size_t length = strlen(name->text), open = length - 1;
    if (length == 0 || !strchr(")]", name->text[length - 1]))
        return false;
    while (open > 0 && !strchr("([", name->text[open]))
        open--;
    if (open == 0)
        return false;
    *unit = rc_say("%.*s", (int)(length - open - 2), name->text + open + 1);
    rc_unit parsed;
    bool is_unit = book_unit(book, unit->text, &parsed) ? *parsed.name != '\0'
                                                        : is_ambiguous_unit(book, unit->text);
    size_t end = open - (name->text[open - 1] == ' ');
    rc_text problem;
    if (!is_unit && field_named(book, rc_say("%.*s", (int)end, name->text).text) == FIELD_VALUE)
        is_unit = rc_unit_parse(&parsed, unit->text, NULL, &problem) && *parsed.name; /* "km" */
    if (is_unit)
        name->text[end] = '\0';
    return is_unit;
}

/* A header names a column that only a table has, or two flows; the more names, the likelier. */
static size_t header_score(const file_book *book, const file_row *row)
{
    size_t fields = 0, flows = 0, filled = 0;
    unsigned seen = 0;
    for (size_t i = 0; i < row->count; i++) {
        if (row->cells[i].length == 0)
            continue;
        rc_text name, unit;
        split_unit(book, &row->cells[i], &name, &unit);
        table_field field = field_of(book, name.text);
        filled++;
        fields += field != FIELD_NONE;
        flows += field == FIELD_NONE && filled < 8 && label_in(book, name.text) == FIELD_FLOW;
        field = field == FIELD_NONE ? field_by_kind(name.text) : field;
        seen |= field == FIELD_NONE ? 0 : FIELD_BIT(field);
    }
    if ((seen & FIELD_BIT(FIELD_CATEGORY)) && (seen & BESIDE_CATEGORY))
        fields += 4; /* a row below it may have two codes, which are names of flows */
    bool is_table = filled > 1 && ((seen & ANCHORS) || flows > 1 || fields > 1);
    return is_table ? FILE_MOST_COLUMNS * (fields + flows) + filled : filled;
}

static file_cell keep(rc_arena *arena, const char *text)
{
    return (file_cell){.text = rc_copy(arena, text, strlen(text)),
                       .length = (uint32_t)strlen(text)};
}

static void read_header(file_table *table, const file_row *row)
{
    rc_arena *arena = &table->sheet->book->arena;
    memset(table->labels, 0, sizeof table->labels);
    table->width = row->count;
    table->fields = row->fields;
    table->header_line = row->line;
    table->columns = rc_alloc(arena, row->count * sizeof *table->columns);
    for (table_field field = 0; field < FIELDS; field++)
        table->column_of[field] = NO_COLUMN;
    for (size_t i = row->count; i-- > 0;) {
        table_column *column = &table->columns[i];
        rc_text name, unit;
        column->unit = split_unit(table->sheet->book, &row->cells[i], &name, &unit)
                           ? keep(arena, unit.text)
                           : empty_cell;
        column->heading = keep(arena, name.text);
    }
    name_columns(table->sheet->book, table->columns, table->width);
    for (size_t i = row->count; i-- > 0;) {
        const table_column *column = &table->columns[i];
        table->labels[column->label]++;
        if (column->field != FIELD_NONE)
            table->column_of[column->field] = i;
    }
}

static bool has_heading(const file_table *table, table_field field)
{
    for (size_t i = 0; i < table->width; i++)
        if (field_by_kind(table->columns[i].heading.text) == field)
            return true;
    return false;
}

/* Of a table with no flows. In one with fuels across, "Gas" is a fuel. */
static table_kind kind_without_flows(const file_table *table)
{
    bool has_values = table_has(table, FIELD_VALUE) || table->labels[FIELD_YEAR] > 0;
    if (has_values && has_heading(table, FIELD_GAS))
        return TABLE_MEASURED;
    if (has_values && has_heading(table, FIELD_ACTIVITY) && !table_has(table, FIELD_FUEL))
        return TABLE_ACTIVITIES;
    bool has_tree =
        !has_values && has_heading(table, FIELD_CATEGORY) && has_heading(table, FIELD_PARENT);
    return has_tree ? TABLE_CATEGORIES : TABLE_OTHER;
}

static table_kind kind_of(const file_table *table)
{
    bool has_flows = table_has(table, FIELD_FLOW) || table->labels[FIELD_FLOW] > 0;
    bool has_figures = table_has(table, FIELD_VALUE) || has_flows;
    bool has_fuel = table_has(table, FIELD_FUEL), has_group = table_has(table, FIELD_GROUP);
    if (table_has(table, FIELD_FACTOR))
        return TABLE_FACTORS;
    if (!has_flows && kind_without_flows(table) != TABLE_OTHER)
        return kind_without_flows(table);
    if (has_fuel && has_figures)
        return TABLE_DATA;
    if (table_has(table, FIELD_KIND) && has_group)
        return TABLE_FUELS;
    if (table_has(table, FIELD_CO2_KT) ||
        (!has_fuel && !has_figures && (has_group || table->labels[FIELD_GROUP] > 0)))
        return TABLE_SECTORAL;
    return has_figures || has_fuel ? TABLE_DATA : TABLE_OTHER;
}

/* In a table of flows across, the corner above the fuels is often left empty. */
static void name_corner(file_table *table)
{
    size_t first = 0;
    while (table->columns[first].heading.length == 0)
        first++;
    if (first > 0 && !table_has(table, FIELD_FUEL) && table->labels[FIELD_FLOW] > 1) {
        table->columns[first - 1].field = FIELD_FUEL;
        table->column_of[FIELD_FUEL] = first - 1;
    }
}

/* A header has no figure. It may have years, and a column named "No". */
static bool has_figure(const file_book *book, const file_row *row)
{
    enum { LONGEST = 40 }; /* so a source or a remark is not tried */
    for (size_t i = row->count; i-- > 0;) {
        const file_cell *cell = &row->cells[i];
        bool is_word = cell->length > LONGEST || (*cell->text >= 'a' && *cell->text <= 'z');
        number_kind kind = is_word ? NUMBER_BAD : number_parse(cell).kind;
        int first, last;
        if ((kind == NUMBER_VALUE && !years_parse(cell->text, &first, &last)) ||
            (kind == NUMBER_KEYS && !is_harmless_heading(book, cell->text)))
            return true;
    }
    return false;
}

static bool repeats_header(const file_table *table, const file_row *row)
{
    for (size_t i = 0; i < table->width; i++) {
        const file_cell *heading = &table->columns[i].heading, *cell = row_cell(row, i);
        if (*cell->text != *heading->text ||
            strncmp(cell->text, heading->text, heading->length) != 0)
            return false;
    }
    return table->width > 1;
}

/* A table of words alone, such as a mapping, may well have "fuel" in a row. */
bool table_is_header(const file_table *table, const file_row *row)
{
    const file_book *book = table->sheet->book;
    if (!table_has(table, table->value) && table->across == FIELD_NONE)
        return repeats_header(table, row);
    if (row_filled(row) < 2 || has_figure(book, row))
        return false;
    size_t flows = 0;
    for (size_t i = 0; i < row->count; i++) {
        rc_text name, unit;
        split_unit(book, &row->cells[i], &name, &unit);
        table_field field = field_of(book, name.text),
                    above = i < table->width ? table->columns[i].field : FIELD_NONE;
        bool stands_for_label = above <= FIELD_FLOW || &row->cells[i] == row_first(row);
        if (stands_for_label && field != FIELD_NONE && field != FIELD_VALUE &&
            ANCHORS & FIELD_BIT(field))
            return true;
        flows += above == FIELD_NONE && label_in(book, name.text) == FIELD_FLOW;
    }
    return repeats_header(table, row) || (flows > 1 && table->across == FIELD_FLOW);
}

static bool has_same_columns(const file_table *a, const file_table *b)
{
    for (size_t i = 0; i < a->width && a->width == b->width; i++)
        if (strcmp(a->columns[i].heading.text, b->columns[i].heading.text) != 0 ||
            strcmp(a->columns[i].unit.text, b->columns[i].unit.text) != 0)
            return false;
    return a->width == b->width;
}

bool table_take_header(file_table *table)
{
    const file_table before = *table;
    file_row row = table->row;
    file_position after = table->position;
    row_fill_down(table->sheet, &row);
    read_header(table, &row);
    name_corner(table);
    table->body = after;
    if (before.across == FIELD_NONE && has_same_columns(table, &before)) {
        table->columns = before.columns;
        memcpy(table->column_of, before.column_of, sizeof table->column_of);
        return false;
    }
    table_kind kind = kind_of(table);
    rc_origin origin = sheet_origin(table->sheet, row.line, NO_COLUMN);
    if (kind != kind_of(&before) && table->kind != TABLE_OTHER)
        return book_fail(table->sheet->book, &origin,
                         "a table of another kind starts here; give it a sheet or file of its own");
    return true;
}

/* With figures below it, this one is the first header, though a later one may score higher. */
static bool is_sure_header(const file_book *book, const file_row *row, size_t score)
{
    bool names_rows = false, has_years = false;
    for (size_t i = 0; i < row->count; i++) {
        table_field field = field_of(book, row->cells[i].text);
        names_rows |= field == FIELD_FUEL || field == FIELD_FLOW;
        has_years |= label_in(book, row->cells[i].text) == FIELD_YEAR;
    }
    return names_rows && (has_years || score > 2 * FILE_MOST_COLUMNS);
}

/* R's write.table gives its row numbers no cell in the header. */
static void make_room_for_row_numbers(file_table *table, file_position body, file_row *header)
{
    file_book *book = table->sheet->book;
    file_row row;
    if (table->sheet->name || !sheet_next(table->sheet, &body, &book->scout, &row) ||
        row.count != header->fields + 1 || strcmp(row.cells[0].text, "1") != 0)
        return;
    file_cell *cells = rc_alloc(&book->arena, (header->count + 1) * sizeof *cells);
    cells[0] = empty_cell;
    memcpy(cells + 1, header->cells, header->count * sizeof *cells);
    header->cells = cells;
    header->count++;
    header->fields++;
}

bool table_open(file_table *table, file_sheet *sheet, rc_log *log)
{
    *table = (file_table){.sheet = sheet, .log = log, .across = FIELD_NONE};
    file_position position = {0}, before = {0}, best = {0};
    file_row row;
    size_t best_score = 0;
    bool is_sure = false;
    for (int i = 0; i < MOST_TITLES && best_score < 4 * FILE_MOST_COLUMNS &&
                    sheet_next(sheet, &position, &sheet->book->scratch, &row);
         i++, before = position) {
        row_fill_down(sheet, &row);
        bool is_body = has_figure(sheet->book, &row);
        if (is_body && is_sure)
            break;
        size_t score = header_score(sheet->book, &row);
        if (score > best_score && (score > FILE_MOST_COLUMNS || best_score < 3)) {
            best_score = score;
            best = before;
            is_sure = !is_body && is_sure_header(sheet->book, &row, score);
        }
    }
    if (!sheet_next(sheet, &best, &sheet->book->scratch, &row))
        return false;
    row_fill_down(sheet, &row);
    make_room_for_row_numbers(table, best, &row);
    read_header(table, &row);
    name_corner(table);
    table->body = best;
    table->kind = kind_of(table);
    return true;
}
