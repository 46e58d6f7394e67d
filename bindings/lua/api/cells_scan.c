/*
 * Reads the cells of a table of any size. The script is asked once about each label, and once about
 * each text that is not a plain number.
 */
#include "lua/api/cells.h"

#include <math.h>
#include <string.h>

#define SCANNER "refcarbon.scanner"
enum { SHEET = 2, LAYOUT, ASK };
enum { ROWS_BETWEEN_REPORTS = 1 << 14, MOST_FLAGS = 4 };

/* What a label says of its cells; 0 where it says nothing. */
typedef struct meaning {
    const char *country;
    int year, product, flow; /* a negative product or flow has no mapping */
    int unit;                /* its index, from 1 */
    enum { TAKE, SKIP, NO_DATA } verdict;
} meaning;

typedef struct known_label {
    meaning meaning;
    const char *text;
    size_t length;
} known_label;

typedef struct label_column {
    size_t column, part;
    bool depends_on_order;
    rc_map known;
    const known_label *last;
} label_column;

typedef struct value_column {
    size_t column, flags[MOST_FLAGS], flag_count;
    meaning meaning;
} value_column;

typedef struct scanner {
    rc_arena arena;
    file_scratch scratch;
    file_bytes key;
    lua_State *L;
    lua_cells *cells;
    file_sheet *sheet;
    file_position start; /* of the present row */
    file_row row;
    label_column *labels;
    value_column *values;
    size_t label_count, value_count;
    rc_map words; /* what texts without a digit stand for */
    meaning fixed;
    double least;
    uint16_t source;
    bool drops_zeros;
} scanner;

static int collect_scanner(lua_State *L)
{
    scanner *s = lua_touserdata(L, 1);
    bytes_free(&s->scratch.text, s->arena.memory);
    bytes_free(&s->scratch.cells, s->arena.memory);
    bytes_free(&s->key, s->arena.memory);
    rc_arena_free(&s->arena);
    return 0;
}

/* Calls ask(question, offset, line, ...) with the arguments on the stack, and leaves the answer. */
static void ask(const scanner *s, const char *question, int arguments)
{
    lua_State *L = s->L;
    lua_pushvalue(L, ASK);
    lua_pushstring(L, question);
    lua_pushinteger(L, (lua_Integer)s->start.offset);
    lua_pushinteger(L, s->start.line);
    lua_rotate(L, -4 - arguments, 4);
    lua_call(L, 3 + arguments, 1);
    host_of(L);
}

static int whole_field(lua_State *L, const char *field, lua_Integer least, size_t most)
{
    lua_getfield(L, -1, field);
    lua_Integer number = lua_tointeger(L, -1);
    lua_pop(L, 1);
    if (number < least || number > (lua_Integer)most)
        script_error(L, "the %s %lld is out of range", field, (long long)number);
    return (int)number;
}

/* Of the table on top of the stack. */
static meaning read_meaning(const scanner *s)
{
    lua_State *L = s->L;
    const char *unit = cells_text(L, -1, "unit");
    meaning read = {.country = cells_text(L, -1, "country")};
    read.year = whole_field(L, "year", 0, 9999);
    read.product = whole_field(L, "product", -INT32_MAX, s->cells->products);
    read.flow = whole_field(L, "flow", -INT32_MAX, s->cells->flows);
    read.unit = unit ? cells_unit(L, s->cells, unit) + 1 : 0;
    return read;
}

static void add_meaning(meaning *to, const meaning *more)
{
    to->country = more->country ? more->country : to->country;
    to->year = more->year ? more->year : to->year;
    to->product = more->product ? more->product : to->product;
    to->flow = more->flow ? more->flow : to->flow;
    to->unit = more->unit ? more->unit : to->unit;
}

/* One of the parts that commas divide a cell into, from 1. */
static file_cell part_of(const file_cell *cell, size_t part)
{
    const char *start = cell->text, *const end = start + cell->length;
    for (; part > 1 && start < end; start++)
        part -= *start == ',';
    const char *comma = memchr(start, ',', (size_t)(end - start));
    return (file_cell){.text = start, .length = (uint32_t)((comma ? comma : end) - start)};
}

static const meaning *meaning_of(scanner *s, size_t index)
{
    static const meaning no_data = {.verdict = NO_DATA};
    label_column *column = &s->labels[index];
    const file_cell *whole = row_cell(&s->row, column->column);
    if (whole->length == 0 && s->sheet->name) {
        const file_cell *merged = sheet_shown(s->sheet, s->row.line, column->column);
        whole = merged ? merged : whole;
    }
    const file_cell cell = column->part ? part_of(whole, column->part) : *whole;
    const known_label *last = column->last;
    if (last && last->length == cell.length && memcmp(last->text, cell.text, cell.length) == 0)
        return &last->meaning;
    known_label *known = rc_map_get(&column->known, cell.text, cell.length);
    if (!known || column->depends_on_order) {
        lua_pushinteger(s->L, (lua_Integer)index + 1);
        lua_pushlstring(s->L, cell.text, cell.length);
        ask(s, "label", 2);
        bool is_data = !lua_isnil(s->L, -1);
        meaning read = lua_istable(s->L, -1) ? read_meaning(s) : (meaning){.verdict = SKIP};
        lua_pop(s->L, 1);
        if (!is_data)
            return &no_data;
        if (!known) {
            known = rc_alloc(&s->arena, sizeof *known);
            known->text = rc_copy(&s->arena, cell.text, cell.length);
            known->length = cell.length;
            *rc_map_at(&column->known, &s->arena, cell.text, cell.length) = known;
        }
        known->meaning = read;
    }
    column->last = known;
    return &known->meaning;
}

static bool has_digit(const char *text)
{
    while (*text && (*text < '0' || *text > '9'))
        text++;
    return *text;
}

static bool read_plain(scanner *s, size_t column, double *value)
{
    file_number number;
    number_read(row_cell(&s->row, column), &number);
    if (number.kind != NUMBER_VALUE)
        return false;
    rc_log log = {.arena = &s->arena};
    if (number.mark && number.value != 0 &&
        !sheet_number(s->sheet, &s->row, column, '.', &number, &log)) {
        check_book_sound(s->L, s->sheet->book);
        return false;
    }
    *value = number.percent ? number.value / 100 : number.value;
    return true;
}

static packed_cell ask_value(scanner *s, const value_column *column)
{
    packed_cell cell = {0};
    lua_pushinteger(s->L, column - s->values + 1);
    ask(s, "value", 1);
    pop_cell_value(s->L, &cell);
    return cell;
}

static packed_cell read_value(scanner *s, const value_column *column)
{
    const file_cell *text = row_cell(&s->row, column->column);
    packed_cell cell = {.is_there = true};
    if (has_digit(text->text))
        return read_plain(s, column->column, &cell.value) ? cell : ask_value(s, column);
    s->key.size = 0;
    bytes_add(&s->key, s->arena.memory, &text->type, 1);
    bytes_add(&s->key, s->arena.memory, text->text, text->length + 1);
    for (size_t i = 0; i < column->flag_count; i++) {
        const file_cell *flag = row_cell(&s->row, column->flags[i]);
        bytes_add(&s->key, s->arena.memory, flag->text, flag->length + 1);
    }
    const packed_cell *known = rc_map_get(&s->words, s->key.data, s->key.size);
    if (known)
        return *known;
    cell = ask_value(s, column);
    void *kept = memcpy(rc_alloc(&s->arena, sizeof cell), &cell, sizeof cell);
    *rc_map_at(&s->words, &s->arena, s->key.data, s->key.size) = kept;
    return cell;
}

/* A label with no mapping matters only where it has an amount. Its other cells may hold anything.
 */
static void tell_unmapped(scanner *s, const meaning *of, size_t column)
{
    const file_cell *text = row_cell(&s->row, column);
    file_number number = number_parse(text);
    const char *digit = text->text + strspn(text->text, "*-+.,0 ");
    if (number.kind == NUMBER_VALUE ? fabs(number.value) <= s->least : *digit < '1' || *digit > '9')
        return;
    lua_pushinteger(s->L, of->flow < 0 ? of->flow : of->product);
    lua_pushstring(s->L, of->country);
    lua_pushinteger(s->L, of->year);
    lua_pushinteger(s->L, (lua_Integer)column + 1);
    ask(s, "unmapped", 4);
    lua_pop(s->L, 1);
}

static void take_cell(scanner *s, meaning of, const value_column *column)
{
    add_meaning(&of, &column->meaning);
    if (!of.country || !of.year || !of.product || !of.flow || !of.unit)
        script_error(s->L, "a layout must give each cell a country, year, product, flow and unit");
    if (of.product > 0 && s->cells->accounts[of.product].needs_only_supply &&
        (of.flow < 0 || !s->cells->tree[of.flow].is_of_supply))
        return;
    if (of.product < 0 || of.flow < 0) {
        tell_unmapped(s, &of, column->column);
        return;
    }
    packed_cell cell = read_value(s, column);
    cell.value = fabs(cell.value) < s->least ? 0 : cell.value;
    cell.line = s->row.line;
    cell.column = (uint16_t)(column->column + 1);
    cell.source = s->source;
    cell.product = (uint16_t)of.product;
    cell.flow = (uint16_t)of.flow;
    cell.unit = (uint16_t)(of.unit - 1);
    cells_keep(s->cells, cells_year(s->cells, of.country, of.year), &cell, s->drops_zeros);
}

/* False if it is no row of data, such as a footnote. */
static bool take_row(scanner *s)
{
    meaning of = s->fixed;
    for (size_t i = 0; i < s->label_count; i++) {
        const meaning *label = meaning_of(s, i);
        if (label->verdict != TAKE)
            return label->verdict == SKIP;
        add_meaning(&of, label);
    }
    for (size_t i = 0; i < s->value_count; i++)
        take_cell(s, of, &s->values[i]);
    return true;
}

/* Pushes a list of the table on top of the stack, and gives its length; nil is an empty one. */
static size_t push_list(lua_State *L, const char *name)
{
    return lua_getfield(L, -1, name) == LUA_TTABLE ? (size_t)lua_rawlen(L, -1) : 0;
}

static size_t push_column(lua_State *L, size_t index)
{
    luaL_argexpected(L, lua_rawgeti(L, -1, (lua_Integer)index + 1) == LUA_TTABLE, LAYOUT, "layout");
    return (size_t)whole_field(L, "index", 1, FILE_MOST_COLUMNS) - 1;
}

/* Of the table on top of the stack. */
static void read_layout(scanner *s)
{
    lua_State *L = s->L;
    s->fixed = read_meaning(s);
    s->least = cells_number(L, -1, "least");
    s->drops_zeros = get_flag(L, -1, "drops_zeros");
    s->label_count = push_list(L, "labels");
    s->labels = rc_alloc(&s->arena, (s->label_count + 1) * sizeof *s->labels);
    for (size_t i = 0; i < s->label_count; i++) {
        s->labels[i].column = push_column(L, i);
        s->labels[i].part = (size_t)whole_field(L, "part", 0, FILE_MOST_COLUMNS);
        s->labels[i].depends_on_order = get_flag(L, -1, "depends_on_order");
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
    s->value_count = push_list(L, "values");
    s->values = rc_alloc(&s->arena, (s->value_count + 1) * sizeof *s->values);
    for (size_t i = 0; i < s->value_count; i++) {
        value_column *column = &s->values[i];
        column->column = push_column(L, i);
        column->meaning = read_meaning(s);
        size_t flags = push_list(L, "flags");
        while (column->flag_count < flags && column->flag_count < MOST_FLAGS) {
            lua_rawgeti(L, -1, (lua_Integer)column->flag_count + 1);
            column->flags[column->flag_count++] = check_item(L, -1, FILE_MOST_COLUMNS) - 1U;
            lua_pop(L, 1);
        }
        lua_pop(L, 2);
    }
    lua_pop(L, 1);
}

/* core.scan(cells, sheet, layout, ask) gives the count of rows of data, and where the last starts.
 */
static int scan(lua_State *L)
{
    lua_cells *cells = check_cells(L);
    file_sheet *sheet = check_sheet(L, SHEET);
    luaL_checktype(L, LAYOUT, LUA_TTABLE);
    lua_settop(L, ASK);
    scanner *s = new_object(L, SCANNER, sizeof *s, 0);
    *s = (scanner){
        .arena.memory = sheet->book->arena.memory, .L = L, .cells = cells, .sheet = sheet};
    rc_origin source = sheet_origin(sheet, 0, NO_COLUMN);
    source = kept_origin(L, &source);
    s->source = cells_source(L, cells, &source);
    lua_pushvalue(L, LAYOUT);
    read_layout(s);
    const uint32_t header = (uint32_t)whole_field(L, "header", 0, INT32_MAX);
    const uint32_t width = (uint32_t)whole_field(L, "width", 0, FILE_MOST_COLUMNS);

    lua_Integer rows = 0, data_rows = 0;
    file_position next = {0}, last = {0};
    for (; sheet_next(sheet, &next, &s->scratch, &s->row); s->start = next) {
        if (s->row.line <= header)
            continue;
        if (s->row.count < width) {
            ask(s, "short", 0);
        } else if (take_row(s)) {
            data_rows++;
            last = s->start;
        }
        if (++rows % ROWS_BETWEEN_REPORTS == 0) {
            bytes_window_end(&sheet->book->bytes, s->start.offset);
            ask(s, "progress", 0);
        }
        lua_settop(L, ASK + 1);
    }
    check_book_sound(L, sheet->book);
    lua_pushinteger(L, data_rows);
    lua_pushinteger(L, (lua_Integer)last.offset);
    lua_pushinteger(L, last.line);
    return 3;
}

void open_cells_scan(lua_State *L)
{
    new_class(L, SCANNER, (luaL_Reg[]){{NULL, NULL}}, collect_scanner);
    lua_pushcfunction(L, scan);
    lua_setfield(L, -2, "scan");
}
