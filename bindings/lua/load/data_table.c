/* Reads a data table straight into the dataset. */
#include "lua/load/load.h"

#include <string.h>

enum { MOST_ERRORS = 200, ROWS_BETWEEN_REPORTS = 1 << 15 };
enum { DATASET = 1, SHEET, DEFAULTS_FOR, PROGRESS, ERRORS };

/* What a column has held. A default may fill its blanks only if it names nothing else. */
typedef struct column_use {
    uintptr_t first;
    bool is_mixed;
    rc_origin blank;
} column_use;

typedef struct loader {
    lua_State *L;
    lua_dataset *dataset;
    file_table table;
    rc_log log;
    file_cell defaults[FIELDS];
    const char *file, *sheet;
    data_year *year; /* of the present row, once that is known */
    rc_text last_country, last_year;
    uint32_t last_lengths; /* tells a blank from the default spelt out */
    column_use countries, years;
    repeats known;
    uint32_t total_line; /* the last that was left out as a sum */
    lua_Integer messages;
} loader;

static const file_cell *cell_or_default(const loader *l, const table_record *record,
                                        table_field field)
{
    return record->field[field]->length > 0 ? record->field[field] : &l->defaults[field];
}

/* A column that is missing altogether fails the table once, not each of its rows. */
static bool has_source(const loader *l, table_field field)
{
    const file_table *table = &l->table;
    const char *name = table_field_names[field];
    rc_origin header = sheet_origin(table->sheet, table->header_line, NO_COLUMN);
    if (table_has(table, field) || table->across == field)
        return true;
    table->sheet->book->asks = name;
    return book_fail(
        table->sheet->book, &header,
        "the table has no %s; give it in a \"%s\" column, in the inventory or with --%s", name,
        name, name);
}

static void observe(column_use *use, const table_record *record, table_field field, uintptr_t value)
{
    use->first = use->first ? use->first : value;
    use->is_mixed |= value != use->first;
    if (record->field[field]->length == 0 && !use->blank.line)
        use->blank = record->origin;
}

static void check_blanks(file_book *book, const column_use *use, const char *name)
{
    if (use->is_mixed && use->blank.line)
        book_fail(book, &use->blank,
                  "the row has no %s, and other rows have several; fill in every row's own", name);
}

static bool find_year(loader *l, const table_record *record)
{
    const file_cell *country = cell_or_default(l, record, FIELD_COUNTRY);
    const file_cell *year = cell_or_default(l, record, FIELD_YEAR);
    if (l->year &&
        record->field[FIELD_YEAR]->length + record->field[FIELD_COUNTRY]->length ==
            l->last_lengths &&
        strcmp(year->text, l->last_year.text) == 0 &&
        strcmp(country->text, l->last_country.text) == 0)
        return true;
    int first = 0, last = 0;
    l->year = NULL;
    if (country->length == 0 || year->length == 0) {
        if (!has_source(l, country->length ? FIELD_YEAR : FIELD_COUNTRY))
            return false;
        return rc_error(&l->log, &record->origin, "the row has no %s; fill in every row's own",
                        country->length ? "year" : "country");
    }
    if (country->type >= CELL_ERROR || country->length >= RC_TEXT_SIZE)
        return rc_error(&l->log, &record->origin, "\"%.40s\" is no country; give its code or name",
                        country->text);
    if (year->length >= RC_TEXT_SIZE || !years_parse(year->text, &first, &last) || first != last)
        return rc_error(&l->log, &record->origin, "%s", why_no_year(year->text).text);
    l->year = dataset_year(l->L, l->dataset, country, first);
    observe(&l->countries, record, FIELD_COUNTRY, (uintptr_t)l->year->country);
    observe(&l->years, record, FIELD_YEAR, (uintptr_t)first);
    l->last_lengths = record->field[FIELD_YEAR]->length + record->field[FIELD_COUNTRY]->length;
    memcpy(l->last_country.text, country->text, country->length + 1);
    memcpy(l->last_year.text, year->text, year->length + 1);
    return true;
}

static const char *text_of(const table_record *record, table_field field)
{
    return record->field[field]->length ? record->field[field]->text : NULL;
}

static bool read_extras(loader *l, const table_record *record, data_row *row)
{
    data_extras extras = {.detail = text_of(record, FIELD_DETAIL),
                          .source = text_of(record, FIELD_SOURCE),
                          .category = text_of(record, FIELD_CATEGORY),
                          .technology = text_of(record, FIELD_TECHNOLOGY)};
    if (record->field[FIELD_UNCERTAINTY]->length > 0) {
        file_number number;
        if (!table_number(&l->table, record, l->table.column_of[FIELD_UNCERTAINTY], &number))
            return false;
        extras.uncertainty = number.value;
        extras.has_uncertainty = number.kind == NUMBER_VALUE;
    }
    row->extras = dataset_extras(l->dataset, &extras);
    return true;
}

static bool append(loader *l, const data_row *row)
{
    const char *fault = dataset_append(l->dataset, l->year, row);
    return !fault ||
           rc_error(&l->log, &(rc_origin){l->file, l->sheet, row->line, row->column}, "%s", fault);
}

/* A sum of amounts in several units has none of its own. */
static bool is_left_out_as_total(loader *l, const table_record *record)
{
    const file_book *book = l->table.sheet->book;
    const char *fuel = record->field[FIELD_FUEL]->text, *flow = record->field[FIELD_FLOW]->text;
    const char *total = is_total_label(book, fuel)   ? fuel
                        : is_total_label(book, flow) ? flow
                                                     : NULL;
    if (total && l->total_line != record->origin.line)
        rc_tell_total_left_out(&l->log, &record->origin, total);
    l->total_line = total ? record->origin.line : l->total_line;
    return total != NULL;
}

static bool load_record(loader *l, const table_record *record, data_row *row)
{
    file_number number;
    rc_text problem;
    if (!find_year(l, record) || !table_number(&l->table, record, record->value_column, &number))
        return false;
    if (number.kind == NUMBER_EMPTY)
        return rc_error(&l->log, &record->origin,
                        "the value is empty; give a number, or a notation key such as NO or NE");
    data_texts texts = {record->field[FIELD_FUEL], record->field[FIELD_FLOW],
                        cell_or_default(l, record, FIELD_UNIT),
                        cell_or_default(l, record, FIELD_BASIS)};
    if (texts.unit->length == 0 && number.value != 0 &&
        (is_left_out_as_total(l, record) || !has_source(l, FIELD_UNIT)))
        return false;
    *row = (data_row){.value = number.value,
                      .labels = dataset_labels(l->dataset, &texts,
                                               &(rc_origin){.file = l->file, .sheet = l->sheet},
                                               number.value != 0, &problem),
                      .line = record->origin.line,
                      .column = (uint16_t)record->origin.column,
                      .keys = (uint8_t)number.keys};
    if (!row->labels) {
        rc_error(&l->log, &record->origin, "%s", problem.text);
        if (rc_unit_is_ambiguous(texts.unit->text))
            rc_log_ask(&l->log, "units", texts.unit->text);
        return false;
    }
    if (!read_extras(l, record, row))
        return false;
    const file_cell *basis = record->field[FIELD_INVENTORY_BASIS];
    if (basis->length > 0 && !dataset_basis(l->year, basis->text, &problem))
        return rc_error(&l->log, &record->origin, "%s", problem.text);
    return append(l, row);
}

/* Passes on the log's messages. An error fails its own country and year, or with none, all. */
static void take_messages(loader *l)
{
    lua_State *L = l->L;
    for (const rc_message *message = rc_log_take(&l->log); message; message = message->next) {
        if (!message->kind && l->year)
            l->year->failed = true;
        if (l->messages >= MOST_ERRORS && (message->kind || l->year))
            continue;
        push_message(L, message);
        if (!message->kind && l->year) {
            set_string(L, "country", l->year->country);
            set_integer(L, "year", l->year->year);
        }
        lua_rawseti(L, ERRORS, ++l->messages);
    }
}

static void report_progress(loader *l)
{
    bytes_window_end(&l->table.sheet->book->bytes, l->table.position.offset);
    lua_pushvalue(l->L, PROGRESS);
    lua_pushnumber(l->L,
                   (double)l->table.position.offset / (double)l->table.sheet->book->bytes.size);
    lua_call(l->L, 1, 0);
    host_of(l->L);
}

/* Takes the next row into the dataset, or logs why not. False at the end of the table. */
static bool load_next(loader *l, table_record *record)
{
    data_row row;
    if (repeats_next(&l->known, &row)) {
        append(l, &row);
        return true;
    }
    if (!table_next(&l->table, record))
        return false;
    bool is_loaded = load_record(l, record, &row);
    repeats_learn(&l->known, is_loaded && !l->log.first ? &row : NULL);
    return true;
}

static const table_field defaulted[] = {FIELD_COUNTRY, FIELD_YEAR, FIELD_UNIT, FIELD_BASIS};

static bool gives(const file_table *table, table_field field)
{
    bool all_have_units = field == FIELD_UNIT;
    for (size_t i = 0; i < table->width; i++)
        all_have_units &= !table->columns[i].is_value || table->columns[i].unit.length > 0;
    return table_has(table, field) || table->across == field || all_have_units;
}

/* Pushes where some notes start, the line that ends them, and the fields that the columns lack. */
static void push_titles(const loader *l, file_position start, lua_Integer end)
{
    lua_State *L = l->L;
    lua_createtable(L, 0, 4);
    set_integer(L, "offset", (lua_Integer)start.offset);
    set_integer(L, "first_line", start.line);
    set_integer(L, "line", end);
    lua_newtable(L);
    for (size_t i = 0; i < COUNT(defaulted); i++)
        if (!gives(&l->table, defaulted[i])) {
            lua_pushstring(L, table_field_names[defaulted[i]]);
            append_to_list(L);
        }
    lua_setfield(L, -2, "lacks");
}

/* Asks Lua for the defaults of the block whose titles start here. True if they were all of use. */
static bool take_titles(loader *l, file_position start, uint32_t line)
{
    lua_State *L = l->L;
    lua_pushvalue(L, DEFAULTS_FOR);
    bool has_header = line == l->table.header_line;
    push_titles(l, start, line);
    lua_pushboolean(L, has_header);
    lua_setfield(L, -2, "has_header");
    lua_call(L, 1, 2);
    host_of(L);
    for (size_t i = 0; i < COUNT(defaulted); i++) {
        const char *text = get_string(L, lua_gettop(L) - 1, table_field_names[defaulted[i]],
                                      &l->table.sheet->book->arena);
        l->defaults[defaulted[i]] =
            text ? (file_cell){.text = text, .length = (uint32_t)strlen(text)} : empty_cell;
    }
    bool are_used = lua_toboolean(L, -1);
    lua_pop(L, 2);
    repeats_begin(&l->known, &l->table);
    return are_used;
}

/* What a column has held is judged over all blocks. What titles give may differ between them. */
static bool begin_block(void *reader)
{
    loader *l = reader;
    l->year = NULL;
    if (!gives(&l->table, FIELD_COUNTRY))
        l->countries = (column_use){0};
    if (!gives(&l->table, FIELD_YEAR))
        l->years = (column_use){0};
    return take_titles(l, l->table.note.line ? l->table.before_note : l->table.position,
                       l->table.row.line);
}

/*
 * dataset:load(sheet, defaults_for, progress) gives the messages, the count of rows, the columns
 * that are not read, and where the notes below the table are, if it has any.
 */
static int load(lua_State *L)
{
    file_sheet *sheet = check_sheet(L, SHEET);
    file_book *book = sheet->book;
    loader l = {.L = L, .dataset = check_dataset(L, DATASET), .log = {.arena = &book->arena}};
    l.file = host_intern(l.dataset->host, book->name, strlen(book->name));
    l.sheet = sheet->name ? host_intern(l.dataset->host, sheet->name, strlen(sheet->name)) : NULL;
    lua_settop(L, PROGRESS);
    lua_newtable(L);

    lua_Integer rows = 0;
    table_record record = {0};
    if (table_open(&l.table, sheet, &l.log) && table_begin(&l.table, TABLE_DATA, FIELD_NONE)) {
        l.table.begin_block = begin_block;
        l.table.reader = &l;
        take_titles(&l, (file_position){0}, l.table.header_line);
        while (l.messages <= MOST_ERRORS && load_next(&l, &record)) {
            if (l.log.first)
                take_messages(&l);
            if (++rows % ROWS_BETWEEN_REPORTS == 0 && !sheet->name)
                report_progress(&l);
        }
    }
    check_blanks(book, &l.countries, "country");
    check_blanks(book, &l.years, "year");
    check_book_sound(L, book);
    take_messages(&l);
    lua_pushinteger(L, rows);
    push_spare_columns(L, &l.table);
    if (!l.table.note.line)
        return 3;
    push_titles(&l, l.table.before_note, LUA_MAXINTEGER);
    return 4;
}

void open_data_table(lua_State *L)
{
    new_class(L, DATASET_CLASS, (luaL_Reg[]){{"load", load}, {NULL, NULL}}, NULL);
}
