/* A sheet as one of our tables: its header, and its records as Lua tables. */
#include "lua/core/core.h"

#include <string.h>

static bool open_table_of(lua_State *L, file_table *table, rc_log *log)
{
    file_sheet *sheet = check_sheet(L, 1);
    *log = (rc_log){.arena = &sheet->book->arena};
    return table_open(table, sheet, log);
}

/* A spare column's heading as a field's name: "Share (2)" is "share_2". */
static rc_text field_name(const table_column *column)
{
    if (column->field != FIELD_NONE)
        return rc_say("%s", table_field_names[column->field]);
    rc_text name;
    size_t length = 0;
    for (const char *c = column->heading.text; *c && length < RC_TEXT_SIZE - 1; c++) {
        char lower = (char)(*c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c);
        if ((lower >= 'a' && lower <= 'z') || (lower >= '0' && lower <= '9') || (lower & 0x80))
            name.text[length++] = lower;
        else if (length > 0 && name.text[length - 1] != '_')
            name.text[length++] = '_';
    }
    name.text[length - (length > 0 && name.text[length - 1] == '_')] = '\0';
    return name;
}

/* The field of each translated column, by the name that it would have had as a spare one. */
static void set_own_names(lua_State *L, const file_table *table)
{
    lua_newtable(L);
    for (size_t i = 0; i < table->width; i++) {
        const table_column *column = &table->columns[i];
        table_column spare = {.heading = column->heading, .field = FIELD_NONE};
        if (column->is_translated)
            set_string(L, field_name(&spare).text, table_field_names[column->field]);
    }
    lua_setfield(L, -2, "own_names");
}

/* sheet:header() gives {kind, place, line, columns, own_names, remarks, <heading>...}, or nil. */
static int header(lua_State *L)
{
    file_table table;
    rc_log log;
    bool found = open_table_of(L, &table, &log);
    check_book_sound(L, table.sheet->book);
    if (!found)
        return 0;
    rc_origin origin = sheet_origin(table.sheet, table.header_line, NO_COLUMN);
    lua_newtable(L);
    set_string(L, "kind", table_kind_names[table.kind]);
    set_string(L, "place", rc_place(&origin).text);
    set_integer(L, "line", table.header_line);
    lua_newtable(L);
    for (size_t i = 0; i < table.width; i++) {
        lua_pushstring(L, table.columns[i].heading.text);
        lua_pushvalue(L, -1);
        lua_rawseti(L, -4, (lua_Integer)i + 1);
        lua_setfield(L, -2, field_name(&table.columns[i]).text);
    }
    lua_setfield(L, -2, "columns");
    lua_newtable(L);
    for (size_t i = 0; i < table.width; i++)
        if (table_is_harmless(&table, i))
            set_integer(L, field_name(&table.columns[i]).text, 1);
    lua_setfield(L, -2, "remarks");
    set_own_names(L, &table);
    return 1;
}

static void set_figure(lua_State *L, file_table *table, const table_record *record, size_t column,
                       const char *name)
{
    file_number number;
    if (!table_number(table, record, column, &number) || number.kind == NUMBER_EMPTY)
        return;
    if (number.kind == NUMBER_VALUE)
        set_number(L, name, number.value);
    else
        set_string(L, name, rc_show_keys(number.keys).text);
}

static void set_years(lua_State *L, file_table *table, const table_record *record)
{
    const char *text = record->field[FIELD_YEAR]->text;
    int first = 0, last = 0;
    if (!years_parse(text, &first, &last)) {
        rc_error(table->log, &record->origin, "%s", why_no_year(text).text);
        return;
    }
    set_integer(L, "year", first);
    if (last != first)
        set_integer(L, "last_year", last);
}

static void set_spare_columns(lua_State *L, file_table *table, const table_record *record)
{
    for (size_t i = 0; i < table->width; i++) {
        const table_column *column = &table->columns[i];
        const file_cell *cell = row_cell(&table->row, i);
        if (column->field != FIELD_NONE || column->is_value || !column->heading.length ||
            !cell->length)
            continue;
        bool has_digit = strpbrk(cell->text, "0123456789") != NULL;
        if (cell->type >= CELL_ERROR || (has_digit && number_parse(cell).kind == NUMBER_VALUE))
            set_figure(L, table, record, i, field_name(column).text);
        else
            set_string(L, field_name(column).text, cell_as_stored(cell));
    }
}

static void push_record(lua_State *L, file_table *table, const table_record *record)
{
    lua_createtable(L, 0, 16);
    if (table->kind == TABLE_OTHER)
        set_spare_columns(L, table, record);
    for (table_field field = 0; field < FIELDS; field++) {
        const char *name = table_field_names[field];
        if (record->field[field]->length == 0)
            continue;
        if (field == table->value)
            set_figure(L, table, record, record->value_column, name);
        else if (field == FIELD_YEAR)
            set_years(L, table, record);
        else if (field == FIELD_UNCERTAINTY || field == FIELD_LOWER || field == FIELD_UPPER ||
                 field == FIELD_CO2_KT || field == FIELD_ENERGY_TJ)
            set_figure(L, table, record, table->column_of[field], name);
        else
            set_string(L, name, record->field[field]->text);
    }
    rc_origin origin = kept_origin(L, &record->origin);
    push_origin(L, &origin);
    lua_setfield(L, -2, "place");
    set_string(L, "file", origin.file);
    set_string(L, "sheet", origin.sheet);
    set_integer(L, "line", origin.line);
}

int push_spare_columns(lua_State *L, const file_table *table)
{
    lua_newtable(L);
    for (const table_spare *spare = table->first_spare; spare; spare = spare->next) {
        lua_createtable(L, 0, 3);
        set_string(L, "place", rc_place(&spare->origin).text);
        set_string(L, "heading", spare->heading);
        set_string(L, "advice", spare->advice);
        append_to_list(L);
    }
    return 1;
}

/* sheet:records(kind, across) gives the sound records, each with its origin as `place`; the
 * messages about the rest; and the columns that are not read. */
static int records(lua_State *L)
{
    table_kind kind = (table_kind)luaL_checkoption(L, 2, NULL, table_kind_names);
    table_field across = lua_isnoneornil(L, 3)
                             ? FIELD_NONE
                             : (table_field)luaL_checkoption(L, 3, NULL, table_field_names);
    file_table table;
    table_record record = {0};
    rc_log log;
    lua_Integer count = 0;
    lua_newtable(L);
    if (open_table_of(L, &table, &log) && table_begin(&table, kind, across))
        while (table_next(&table, &record)) {
            size_t errors = log.errors;
            push_record(L, &table, &record);
            if (log.errors == errors)
                lua_rawseti(L, -2, ++count);
            else
                lua_pop(L, 1);
        }
    check_book_sound(L, table.sheet->book);
    push_messages(L, &log);
    return 2 + push_spare_columns(L, &table);
}

/* sheet:numbered_countries() lists the labels of the country column, if the first is a number. */
static int numbered_countries(lua_State *L)
{
    file_table table;
    file_row row;
    rc_log log;
    rc_map seen = {0};
    lua_newtable(L);
    if (!open_table_of(L, &table, &log) || !table_has(&table, FIELD_COUNTRY))
        return 1;
    file_book *book = table.sheet->book;
    while (sheet_next(table.sheet, &table.body, &book->scratch, &row)) {
        const file_cell *cell = row_cell(&row, table.column_of[FIELD_COUNTRY]);
        if (cell->length == 0 || rc_map_get(&seen, cell->text, cell->length))
            continue;
        if (seen.count == 0 && !strchr("0123456789", *cell->text))
            break;
        *rc_map_at(&seen, &book->arena, cell->text, cell->length) = book;
        lua_pushstring(L, cell->text);
        append_to_list(L);
    }
    return 1;
}

/* sheet:has_titled_blocks() tells whether a later header of its data has a title of its own. */
static int has_titled_blocks(lua_State *L)
{
    file_table table;
    file_row row;
    rc_log log;
    bool found = false, after_note = false;
    if (open_table_of(L, &table, &log) && table_begin(&table, TABLE_DATA, FIELD_NONE))
        while (!found && sheet_next(table.sheet, &table.body, &table.sheet->book->scratch, &row)) {
            found = after_note && table_is_header(&table, &row);
            after_note = table_is_note(&table, &row);
        }
    lua_pushboolean(L, found);
    return 1;
}

/* core.is_harmless(heading) tells whether it heads remarks, sources or row numbers. */
static int is_harmless(lua_State *L)
{
    const file_book book = {.vocabulary = host_of(L)->vocabulary};
    lua_pushboolean(L, is_harmless_heading(&book, luaL_checkstring(L, 1)));
    return 1;
}

void open_table(lua_State *L)
{
    luaL_setfuncs(L, (luaL_Reg[]){{"is_harmless", is_harmless}, {NULL, NULL}}, 0);
    new_class(L, "refcarbon.sheet",
              (luaL_Reg[]){{"has_titled_blocks", has_titled_blocks},
                           {"header", header},
                           {"numbered_countries", numbered_countries},
                           {"records", records},
                           {NULL, NULL}},
              NULL);
}
