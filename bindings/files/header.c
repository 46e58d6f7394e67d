/* Finds a table's header among titles, and tells from it which table this is, long or wide. */
#include "files.h"

#include <string.h>

const char *const table_field_names[] = {
    "country", "year",   "fuel",        "flow",   "value",           "unit",
    "basis",   "detail", "uncertainty", "source", "inventory_basis", "factor",
    "lower",   "upper",  "notice",      "name",   "group",           "kind",
    "aliases", "co2_kt", "energy_tj",   NULL};
const char *const table_kind_names[] = {"other", "data", "factors", "fuels", "sectoral", NULL};

#define BIT(field) (1U << (field))
enum {
    PLACED = BIT(FIELD_COUNTRY) | BIT(FIELD_YEAR),
    FIGURE =
        BIT(FIELD_FUEL) | BIT(FIELD_VALUE) | BIT(FIELD_FLOW) | BIT(FIELD_UNIT) | BIT(FIELD_BASIS),
    ANCHORS = BIT(FIELD_FUEL) | BIT(FIELD_FLOW) | BIT(FIELD_FACTOR) | BIT(FIELD_GROUP) |
              BIT(FIELD_VALUE) | BIT(FIELD_CO2_KT),
    NUMERIC = BIT(FIELD_UNCERTAINTY) | BIT(FIELD_LOWER) | BIT(FIELD_UPPER) | BIT(FIELD_ENERGY_TJ),
    MOST_TITLES = 50
};

static const struct layout {
    unsigned needed, known;
    const char *header;
} layouts[] = {
    [TABLE_OTHER] = {0, 0, ""},
    [TABLE_DATA] = {BIT(FIELD_FUEL) | BIT(FIELD_FLOW) | BIT(FIELD_VALUE),
                    PLACED | FIGURE | BIT(FIELD_DETAIL) | BIT(FIELD_UNCERTAINTY),
                    "country,year,fuel,flow,value,unit"},
    [TABLE_FACTORS] = {BIT(FIELD_FUEL) | BIT(FIELD_FACTOR) | BIT(FIELD_VALUE),
                       PLACED | FIGURE | BIT(FIELD_FACTOR) | BIT(FIELD_LOWER) | BIT(FIELD_UPPER),
                       "fuel,factor,value,unit"},
    [TABLE_FUELS] = {BIT(FIELD_FUEL) | BIT(FIELD_GROUP) | BIT(FIELD_KIND),
                     BIT(FIELD_NAME) | BIT(FIELD_ALIASES), "fuel,name,group,kind"},
    [TABLE_SECTORAL] = {BIT(FIELD_GROUP) | BIT(FIELD_CO2_KT), PLACED | BIT(FIELD_ENERGY_TJ),
                        "country,year,group,co2_kt"},
};

static table_field field_named(const char *heading)
{
    rc_text key, known;
    fold_name(&key, heading, true);
    for (table_field field = 0; field < FIELDS; field++) {
        rc_fold_ascii(&known, table_field_names[field], false);
        size_t length = strlen(known.text);
        if (strncmp(key.text, known.text, length) == 0 &&
            (!key.text[length] || (field <= FIELD_UNIT && strcmp(key.text + length, "s") == 0)))
            return field;
    }
    return FIELD_NONE;
}

static bool names_flow(const char *heading)
{
    rc_text key;
    fold_name(&key, heading, true);
    return rc_is_flow(key.text);
}

static bool names_year(const char *heading)
{
    int first, last;
    return years_parse(heading, &first, &last);
}

/* Parts "Imports (kt)" into its name and its unit, if it has one. */
static bool split_unit(const file_cell *cell, rc_text *name, rc_text *unit)
{
    *name = rc_say("%s", cell->text);
    size_t length = strlen(name->text), open = length - 1;
    if (length == 0 || !strchr(")]", name->text[length - 1]) ||
        field_named(name->text) != FIELD_NONE)
        return false;
    while (open > 0 && !strchr("([", name->text[open]))
        open--;
    if (open == 0)
        return false;
    *unit = rc_say("%.*s", (int)(length - open - 2), name->text + open + 1);
    rc_unit parsed;
    rc_text problem;
    bool is_unit = rc_unit_parse(&parsed, unit->text, NULL, &problem)
                       ? *parsed.name != '\0'
                       : strstr(problem.text, "ambiguous") != NULL;
    if (is_unit)
        name->text[open - (name->text[open - 1] == ' ')] = '\0';
    return is_unit;
}

/* A header names a column that only a table has, or two flows; the more names, the likelier. */
static size_t header_score(const file_row *row)
{
    size_t fields = 0, flows = 0, filled = 0;
    unsigned seen = 0;
    for (size_t i = 0; i < row->count; i++) {
        if (row->cells[i].length == 0)
            continue;
        rc_text name, unit;
        split_unit(&row->cells[i], &name, &unit);
        table_field field = field_named(name.text);
        filled++;
        fields += field != FIELD_NONE;
        flows += field == FIELD_NONE && filled < 8 && names_flow(name.text);
        seen |= field == FIELD_NONE ? 0 : BIT(field);
    }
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
    table->width = row->count;
    table->fields = row->fields;
    table->header_line = row->line;
    table->columns = rc_alloc(arena, row->count * sizeof *table->columns);
    for (table_field field = 0; field < FIELDS; field++)
        table->column_of[field] = NO_COLUMN;
    for (size_t i = row->count; i-- > 0;) {
        table_column *column = &table->columns[i];
        rc_text name, unit;
        column->unit =
            split_unit(&row->cells[i], &name, &unit) ? keep(arena, unit.text) : empty_cell;
        column->heading = keep(arena, name.text);
        column->field = field_named(name.text);
        if (column->field == FIELD_NONE) /* "CO2 (kt)" */
            column->field = field_named(rc_say("%s %s", name.text, column->unit.text).text);
        if (column->field != FIELD_NONE)
            table->column_of[column->field] = i;
    }
}

static bool has(const file_table *table, table_field field)
{
    return table->column_of[field] != NO_COLUMN;
}

static size_t count_headings(const file_table *table, bool (*test)(const char *))
{
    size_t count = 0;
    for (size_t i = 0; i < table->width; i++)
        count += table->columns[i].field == FIELD_NONE && test(table->columns[i].heading.text);
    return count;
}

static table_kind kind_of(const file_table *table)
{
    bool has_figures =
        has(table, FIELD_VALUE) || has(table, FIELD_FLOW) || count_headings(table, names_flow) > 0;
    if (has(table, FIELD_FACTOR))
        return TABLE_FACTORS;
    if (has(table, FIELD_KIND) && has(table, FIELD_GROUP) && !has_figures)
        return TABLE_FUELS;
    if (has(table, FIELD_CO2_KT) ||
        (has(table, FIELD_GROUP) && !has(table, FIELD_FUEL) && !has_figures))
        return TABLE_SECTORAL;
    return has_figures || has(table, FIELD_FUEL) ? TABLE_DATA : TABLE_OTHER;
}

/* In a table of flows across, the corner above the fuels is often left empty. */
static void name_corner(file_table *table)
{
    size_t first = 0;
    while (table->columns[first].heading.length == 0)
        first++;
    if (first > 0 && !has(table, FIELD_FUEL) && count_headings(table, names_flow) > 1) {
        table->columns[first - 1].field = FIELD_FUEL;
        table->column_of[FIELD_FUEL] = first - 1;
    }
}

bool table_open(file_table *table, file_sheet *sheet, rc_log *log)
{
    *table = (file_table){.sheet = sheet, .log = log, .across = FIELD_NONE};
    file_position position = {0}, before = {0}, best = {0};
    file_row row;
    size_t best_score = 0;
    for (int i = 0; i < MOST_TITLES && best_score < 4 * FILE_MOST_COLUMNS &&
                    sheet_next(sheet, &position, &sheet->book->scratch, &row);
         i++, before = position) {
        size_t score = header_score(&row);
        if (score > best_score && (score > FILE_MOST_COLUMNS || best_score < 3)) {
            best_score = score;
            best = before;
        }
    }
    if (!sheet_next(sheet, &best, &sheet->book->scratch, &row))
        return false;
    read_header(table, &row);
    name_corner(table);
    table->body = best;
    table->kind = kind_of(table);
    return true;
}

static table_field find_across(const file_table *table, table_kind kind, table_field wish)
{
    if (has(table, table->value) || kind == TABLE_FUELS)
        return FIELD_NONE;
    if (!has(table, FIELD_YEAR) && count_headings(table, names_year) > 0)
        return FIELD_YEAR;
    if (wish != FIELD_NONE)
        return wish;
    if (kind == TABLE_SECTORAL)
        return has(table, FIELD_GROUP) ? FIELD_NONE : FIELD_GROUP;
    if (!has(table, FIELD_FUEL))
        return kind == TABLE_OTHER ? FIELD_NONE : FIELD_FUEL;
    bool may_be_flows = count_headings(table, names_flow) > 0 || kind == TABLE_DATA;
    return !has(table, FIELD_FLOW) && may_be_flows ? FIELD_FLOW : FIELD_NONE;
}

static bool is_remark_column(const char *heading)
{
    static const char *const names[] = {"id",       "no",     "nr",      "code",   "row",
                                        "index",    "page",   "note",    "notes",  "comment",
                                        "comments", "remark", "remarks", "reason", "unnamed0"};
    rc_text key;
    fold_name(&key, heading, true);
    for (size_t i = 0; i < COUNT(names); i++)
        if (strcmp(key.text, names[i]) == 0)
            return true;
    return false;
}

/* Marks the spare columns that hold a figure, or what was meant to be one. */
static void find_figures(file_table *table, bool *figures)
{
    file_position position = table->body;
    file_row row;
    while (sheet_next(table->sheet, &position, &table->sheet->book->scratch, &row))
        for (size_t i = 0; i < row.count && i < table->width; i++) {
            const file_cell *cell = &row.cells[i];
            if (!figures[i] && cell->length > 0 && table->columns[i].field == FIELD_NONE)
                figures[i] =
                    (cell->type != CELL_TEXT || (*cell->text >= '0' && *cell->text <= '9') ||
                     number_parse(cell).kind != NUMBER_BAD) &&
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
        if (column->field != FIELD_NONE || is_remark_column(heading) || !after_labels)
            continue;
        if (table->across == FIELD_YEAR)
            column->is_value = names_year(heading);
        else
            column->is_value = *heading && (figures[i] || names_flow(heading));
        rc_origin origin = sheet_origin(table->sheet, table->header_line, i);
        if (figures[i] && !column->is_value && table->kind != TABLE_OTHER)
            rc_notice(table->log, "column_left_out", &origin,
                      "the column \"%s\" holds figures and is left out, as its heading is no %s",
                      heading, table_field_names[table->across]);
    }
}

static const table_column *near_column(const file_table *table, table_field field,
                                       size_t most_edits)
{
    for (size_t i = 0; i < table->width; i++) {
        const table_column *column = &table->columns[i];
        rc_guess guess = {.name = column->heading.text};
        if (column->field == FIELD_NONE && !is_remark_column(guess.name))
            rc_guess_try(&guess, table_field_names[field]);
        if (guess.best && guess.distance / 2 <= most_edits)
            return column;
    }
    return NULL;
}

static bool check_columns(file_table *table)
{
    const struct layout *layout = &layouts[table->kind];
    file_book *book = table->sheet->book;
    rc_origin origin = sheet_origin(table->sheet, table->header_line, NO_COLUMN);
    for (size_t i = 0; i < table->width; i++) {
        table_field field = table->columns[i].field;
        if (field != FIELD_NONE && table->column_of[field] != i)
            return book_fail(book, &origin, "two columns are named \"%s\"; rename or remove one",
                             table_field_names[field]);
    }
    if (table->kind == TABLE_DATA && (has(table, FIELD_LOWER) || has(table, FIELD_UPPER)))
        rc_notice(table->log, "column_left_out", &origin,
                  "\"lower\" and \"upper\" are left out of a data table; give \"uncertainty\", in "
                  "percent");
    for (table_field field = 0; field < FIELDS; field++) {
        if (has(table, field) || field == table->across)
            continue;
        bool is_needed = layout->needed & BIT(field);
        const table_column *near = (layout->known | layout->needed) & BIT(field)
                                       ? near_column(table, field, is_needed ? 3 : 2)
                                       : NULL;
        if (is_needed && (field != table->value || table->across == FIELD_NONE || near))
            return book_fail(book, &origin,
                             "no column is named \"%s\"%s; a %s table has the header %s",
                             table_field_names[field],
                             near ? rc_say(" (is \"%s\" meant?)", near->heading.text).text : "",
                             table_kind_names[table->kind], layout->header);
        if (near && !near->is_value)
            rc_notice(table->log, "column_left_out", &origin,
                      "the column \"%s\" is left out; did you mean \"%s\"?", near->heading.text,
                      table_field_names[field]);
    }
    return true;
}

bool table_begin(file_table *table, table_kind kind, table_field across)
{
    table->kind = kind;
    table->value = kind == TABLE_SECTORAL ? FIELD_CO2_KT : FIELD_VALUE;
    table->across = find_across(table, kind, across);
    table->position = table->body;
    table->next_column = NO_COLUMN;
    if (table->across != FIELD_NONE)
        choose_value_columns(table);
    else if (has(table, table->value))
        table->columns[table->column_of[table->value]].is_value = true;

    bool *numeric = rc_alloc(&table->sheet->book->arena, table->width);
    for (size_t i = 0; i < table->width; i++) {
        const table_column *column = &table->columns[i];
        numeric[i] =
            column->is_value ||
            (column->field == FIELD_NONE ? kind == TABLE_OTHER : NUMERIC & BIT(column->field));
    }
    sheet_limit_evidence(table->sheet, table->body, numeric, table->width);
    return check_columns(table) && !table->sheet->book->failed;
}
