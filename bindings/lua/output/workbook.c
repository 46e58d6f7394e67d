/* Checks and writes a workbook's cells, a row at a time, for workbook.lua. */
#include "files/xlsx_write.h"
#include "lua/output/output.h"

#include <stdlib.h>
#include <string.h>

#define WORKBOOK "refcarbon.workbook"

enum { MOST_SPANNED = 256 };

/* The last merged cell that reached into a column. Rows and columns count from 0. */
typedef struct merged {
    lxw_row_t row, rows_end;
    lxw_col_t column;
} merged;

typedef struct lua_workbook {
    lxw_workbook *book;
    char *bytes;
    lxw_worksheet *sheet; /* the last that was added, and the cell that is being written */
    lxw_row_t row;
    lxw_col_t column;
    size_t merged_columns;
    merged merges[LXW_COL_MAX];
    lxw_col_t columns[LXW_COL_MAX]; /* those of the row */
} lua_workbook;

/* The stack of workbook:row. A cell's fields have a slot each. */
enum { SELF = 1, ROW, CELLS, STYLES, NEW_STYLE, PLAIN_CELL, VALUE, FORMULA, STYLE, ACROSS, DOWN };

static lua_workbook *check_workbook(lua_State *L)
{
    lua_workbook *self = luaL_checkudata(L, SELF, WORKBOOK);
    luaL_argcheck(L, self->book, SELF, "it has been saved");
    return self;
}

static int check(lua_State *L, lxw_error status)
{
    return status == LXW_NO_ERROR ? 0 : luaL_error(L, "%s", lxw_strerror(status));
}

static void *made(lua_State *L, void *object)
{
    check(L, object ? LXW_NO_ERROR : LXW_ERROR_MEMORY_MALLOC_FAILED);
    return object;
}

static lxw_row_t row_at(lua_State *L, int index)
{
    return (lxw_row_t)(luaL_checkinteger(L, index) - 1);
}

static lxw_col_t column_at(lua_State *L, int index)
{
    return (lxw_col_t)(luaL_checkinteger(L, index) - 1);
}

/* The text at `index`, as XML can hold it. Where that differs, a copy takes its slot. */
static const char *text_at(lua_State *L, int index)
{
    size_t length = 0, plain = 0;
    const char *text = luaL_checklstring(L, index, &length);
    while (text[plain] >= ' ' && text[plain] <= '~')
        plain++;
    if (plain == length)
        return text;
    char *copy = memcpy(lua_newuserdatauv(L, length + 1, 0), text, length);
    xlsx_clean_text(copy, length);
    lua_replace(L, index);
    return copy;
}

static int release(lua_State *L)
{
    lua_workbook *self = luaL_checkudata(L, SELF, WORKBOOK);
    lxw_workbook_free(self->book);
    free(self->bytes);
    self->book = NULL;
    self->bytes = NULL;
    return 0;
}

static int new_workbook(lua_State *L)
{
    lua_workbook *self = new_object(L, WORKBOOK, sizeof *self, 0);
    self->book = made(L, workbook_new(NULL));
    return 1;
}

/* workbook:sheet(name, first row that scrolls, first column) */
static int add_sheet(lua_State *L)
{
    lua_workbook *self = check_workbook(L);
    const char *name = text_at(L, 2), *problem = xlsx_name_problem(self->book, name);
    if (problem)
        script_error(L, "\"%.80s\" cannot name a sheet; %s", name, problem);
    self->sheet = made(L, workbook_add_worksheet(self->book, name));
    memset(self->merges, 0, self->merged_columns * sizeof *self->merges);
    self->merged_columns = 0;
    if (row_at(L, 3) || column_at(L, 4))
        worksheet_freeze_panes(self->sheet, row_at(L, 3), column_at(L, 4));
    worksheet_set_landscape(self->sheet);
    worksheet_fit_to_pages(self->sheet, 1, 0);
    return 0;
}

static bool has(lua_State *L, const char *field)
{
    lua_settop(L, 2);
    lua_getfield(L, 2, field);
    return lua_toboolean(L, -1);
}

static lxw_color_t colour(lua_State *L)
{
    lua_Integer rgb = lua_tointeger(L, -1);
    return rgb ? (lxw_color_t)rgb : LXW_COLOR_BLACK;
}

/* workbook:style(fields) gives a style for the cells. */
static int add_style(lua_State *L)
{
    static const char *const sides[] = {"left", "center", "right", NULL};
    lxw_format *style = made(L, workbook_add_format(check_workbook(L)->book));
    format_set_align(style, LXW_ALIGN_VERTICAL_CENTER);
    if (has(L, "align"))
        format_set_align(style, (uint8_t)(LXW_ALIGN_LEFT + luaL_checkoption(L, -1, NULL, sides)));
    if (has(L, "bold"))
        format_set_bold(style);
    if (has(L, "indent"))
        format_set_indent(style, (uint8_t)lua_tointeger(L, -1));
    if (has(L, "wrap"))
        format_set_text_wrap(style);
    if (has(L, "format"))
        format_set_num_format(style, text_at(L, 3));
    if (has(L, "color"))
        format_set_font_color(style, colour(L));
    if (has(L, "fill"))
        format_set_bg_color(style, colour(L));
    if (has(L, "border")) {
        format_set_border(style, LXW_BORDER_THIN);
        format_set_border_color(style, colour(L));
    }
    lua_pushlightuserdata(L, style);
    return 1;
}

static rc_text address(lxw_row_t row, lxw_col_t column)
{
    rc_text text;
    lxw_rowcol_to_cell(text.text, row, column);
    return text;
}

static rc_text cell_place(const lua_workbook *self)
{
    return rc_say("sheet \"%s\", cell %s", self->sheet->name,
                  address(self->row, self->column).text);
}

static void refuse_if(lua_State *L, const lua_workbook *self, const char *problem)
{
    if (problem)
        script_error(L, "%s: %s", cell_place(self).text, problem);
}

/* Replaces the value on top by what the function at `function` makes of it and the cell's place. */
static void ask(lua_State *L, const lua_workbook *self, int function)
{
    lua_pushvalue(L, function);
    lua_insert(L, -2);
    lua_pushstring(L, cell_place(self).text);
    lua_call(L, 2, 1);
}

/* The slot for the key and value on top; 0 if a cell has no such field. */
static int field_slot(lua_State *L)
{
    const char *key = lua_type(L, -2) == LUA_TSTRING ? lua_tostring(L, -2) : "";
    switch (lua_type(L, -1)) {
    case LUA_TSTRING:
        return strcmp(key, "value") == 0 ? VALUE : strcmp(key, "formula") == 0 ? FORMULA : 0;
    case LUA_TTABLE:
        return strcmp(key, "style") == 0 ? STYLE : 0;
    case LUA_TNUMBER:
        if (strcmp(key, "value") == 0)
            return VALUE;
        return strcmp(key, "across") == 0 ? ACROSS : strcmp(key, "down") == 0 ? DOWN : 0;
    default:
        return 0;
    }
}

/* Puts the fields of the cell on top into their slots. False unless it is plain and sound. */
static bool read_fields(lua_State *L)
{
    if (lua_isstring(L, -1)) {
        lua_copy(L, -1, VALUE);
        return true;
    }
    if (!lua_istable(L, -1) || lua_getmetatable(L, -1))
        return false;
    for (lua_pushnil(L); lua_next(L, -2);) {
        int slot = field_slot(L);
        if (!slot)
            return false;
        lua_replace(L, slot);
    }
    return true;
}

static lxw_format *cell_style(lua_State *L, const lua_workbook *self)
{
    if (lua_isnil(L, STYLE))
        return NULL;
    lua_pushvalue(L, STYLE);
    if (lua_rawget(L, STYLES) == LUA_TNIL) {
        lua_pushvalue(L, STYLE);
        ask(L, self, NEW_STYLE);
    }
    return lua_touserdata(L, -1);
}

static uint32_t span(lua_State *L, const lua_workbook *self, int slot, uint32_t room)
{
    lua_Integer count = lua_isnil(L, slot) ? 1 : lua_tointeger(L, slot);
    if (count < 1 || count > MOST_SPANNED)
        refuse_if(L, self, "\"across\" and \"down\" are whole numbers from 1 to 256; correct them");
    if (count > room)
        refuse_if(L, self, "it reaches past the edge of the sheet; make it span less");
    return (uint32_t)count;
}

/* Rows come in order, so only the last merge in each column can overlap this one. */
static void merge(lua_State *L, lua_workbook *self, lxw_format *style)
{
    const lxw_row_t rows_end = self->row + span(L, self, DOWN, LXW_ROW_MAX - self->row);
    const uint32_t end = self->column + span(L, self, ACROSS, LXW_COL_MAX - (uint32_t)self->column);
    if (rows_end == self->row + 1 && end == self->column + 1U)
        return;
    for (merged *last = self->merges + self->column; last < self->merges + end; last++) {
        if (last->rows_end > self->row)
            script_error(L, "%s: it spans cells that %s spans too; make one of them span less",
                         cell_place(self).text, address(last->row, last->column).text);
        *last = (merged){self->row, rows_end, self->column};
    }
    if (end > self->merged_columns)
        self->merged_columns = end;
    check(L, worksheet_merge_range(self->sheet, self->row, self->column, rows_end - 1,
                                   (lxw_col_t)(end - 1), "", style));
}

static lxw_error write_value(lua_State *L, const lua_workbook *self, lxw_format *style)
{
    const char *formula = lua_isnil(L, FORMULA) ? NULL : text_at(L, FORMULA);
    if (formula && lua_isnil(L, VALUE))
        refuse_if(L, self, "the formula has no value; give it, for programs that do not calculate");
    if (formula)
        refuse_if(L, self, xlsx_formula_problem(formula));
    if (lua_type(L, VALUE) == LUA_TNUMBER) {
        double number = lua_tonumber(L, VALUE);
        refuse_if(L, self, xlsx_number_problem(number));
        if (formula)
            return worksheet_write_formula_num(self->sheet, self->row, self->column, formula, style,
                                               number);
        return worksheet_write_number(self->sheet, self->row, self->column, number, style);
    }
    const char *text = lua_isnil(L, VALUE) ? "" : text_at(L, VALUE);
    refuse_if(L, self, xlsx_text_problem(text));
    if (formula)
        return worksheet_write_formula_str(self->sheet, self->row, self->column, formula, style,
                                           text);
    return worksheet_write_string(self->sheet, self->row, self->column, text, style);
}

static void write_cell(lua_State *L, lua_workbook *self)
{
    lua_settop(L, PLAIN_CELL);
    lua_settop(L, DOWN);
    lua_rawgeti(L, CELLS, self->column + 1);
    if (!lua_toboolean(L, -1))
        return;
    if (!read_fields(L)) {
        lua_settop(L, DOWN + 1);
        ask(L, self, PLAIN_CELL);
        if (!read_fields(L))
            refuse_if(L, self, "its fields change as they are read; give a plain table");
    }
    lxw_format *style = cell_style(L, self);
    merge(L, self, style);
    check(L, write_value(L, self, style));
}

static int compare_columns(const void *a, const void *b)
{
    return *(const lxw_col_t *)a - *(const lxw_col_t *)b;
}

/*
 * workbook:row(row, cells, styles, new_style, plain_cell) writes a row below those so far. It gives
 * false, and writes nothing, if a key of `cells` is no column. `new_style` is called for a style
 * that is not in `styles`, and `plain_cell` for a cell that has a metatable or a wrong field.
 */
static int write_row(lua_State *L)
{
    lua_workbook *self = check_workbook(L);
    size_t count = 0;
    self->row = row_at(L, ROW);
    for (lua_pushnil(L); lua_next(L, CELLS); lua_pop(L, 1)) {
        lua_Integer column = lua_isinteger(L, -2) ? lua_tointeger(L, -2) : 0;
        if (column < 1 || column > LXW_COL_MAX) {
            lua_pushboolean(L, false);
            return 1;
        }
        self->columns[count++] = (lxw_col_t)(column - 1);
    }
    qsort(self->columns, count, sizeof *self->columns, compare_columns);
    for (size_t i = 0; i < count; i++) {
        self->column = self->columns[i];
        write_cell(L, self);
    }
    lua_pushboolean(L, true);
    return 1;
}

static int set_width(lua_State *L)
{
    return check(L, worksheet_set_column(check_workbook(L)->sheet, column_at(L, 2), column_at(L, 2),
                                         luaL_checknumber(L, 3), NULL));
}

static int set_height(lua_State *L)
{
    return check(
        L, worksheet_set_row(check_workbook(L)->sheet, row_at(L, 2), luaL_checknumber(L, 3), NULL));
}

/* workbook:save(scratch) gives the bytes, or nil and the reason. */
static int save(lua_State *L)
{
    lua_workbook *self = check_workbook(L);
    size_t size = 0;
    self->bytes = xlsx_pack(self->book, luaL_checkstring(L, 2), &size);
    int results = 1;
    if (self->bytes)
        lua_pushlstring(L, self->bytes, size);
    else
        results = luaL_fileresult(L, 0, NULL);
    release(L);
    return results;
}

void open_workbook(lua_State *L)
{
    static const luaL_Reg methods[] = {
        {"sheet", add_sheet},   {"style", add_style}, {"row", write_row}, {"width", set_width},
        {"height", set_height}, {"save", save},       {NULL, NULL}};
    luaL_setfuncs(L, (luaL_Reg[]){{"workbook", new_workbook}, {NULL, NULL}}, 0);
    new_class(L, WORKBOOK, methods, release);
}
