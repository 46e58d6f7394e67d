/* Writes a workbook cell by cell, for cli/workbook.lua, which has checked every value. */
#include "binding.h"

#include <xlsxwriter.h>

#define WORKBOOK "refcarbon.workbook"

enum { CREATED = 946684800 }; /* 2000-01-01: the time of the run would change the bytes */

typedef struct lua_workbook {
    lxw_workbook *book;
    lxw_worksheet *sheet; /* the last that was added */
} lua_workbook;

static lua_workbook *check_workbook(lua_State *L)
{
    return luaL_checkudata(L, 1, WORKBOOK);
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

static int release(lua_State *L)
{
    lua_workbook *self = check_workbook(L);
    lxw_workbook_free(self->book);
    self->book = NULL;
    return 0;
}

/* core.workbook(path, folder): the library keeps each part in a file of that folder meanwhile. */
static int new_workbook(lua_State *L)
{
    const char *path = luaL_checkstring(L, 1);
    lxw_workbook_options options = {.tmpdir = (char *)luaL_checkstring(L, 2)};
    lua_workbook *self = new_object(L, WORKBOOK, sizeof *self, 0);
    self->book = made(L, workbook_new_opt(path, &options));
    check(L, workbook_set_properties(self->book, &(lxw_doc_properties){.created = CREATED}));
    return 1;
}

/* workbook:sheet(name, frozen rows, frozen columns) */
static int add_sheet(lua_State *L)
{
    lua_workbook *self = check_workbook(L);
    const char *name = luaL_checkstring(L, 2);
    lxw_row_t rows = row_at(L, 3) + 1;
    lxw_col_t columns = (lxw_col_t)(column_at(L, 4) + 1);
    check(L, workbook_validate_sheet_name(self->book, name));
    self->sheet = made(L, workbook_add_worksheet(self->book, name));
    if (rows || columns)
        worksheet_freeze_panes(self->sheet, rows, columns);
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

/* workbook:style(fields) gives what workbook:write takes. */
static int add_style(lua_State *L)
{
    static const char *const sides[] = {"left", "center", "right", NULL};
    lxw_format *style = made(L, workbook_add_format(check_workbook(L)->book));
    format_set_align(style, LXW_ALIGN_VERTICAL_CENTER);
    if (has(L, "align"))
        format_set_align(style, (uint8_t)(LXW_ALIGN_LEFT + luaL_checkoption(L, -1, NULL, sides)));
    if (has(L, "bold"))
        format_set_bold(style);
    if (has(L, "wrap"))
        format_set_text_wrap(style);
    if (has(L, "format"))
        format_set_num_format(style, lua_tostring(L, -1));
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

/* workbook:write(row, column, style, value, formula) */
static int write_cell(lua_State *L)
{
    lxw_worksheet *sheet = check_workbook(L)->sheet;
    lxw_row_t row = row_at(L, 2);
    lxw_col_t column = column_at(L, 3);
    lxw_format *style = lua_touserdata(L, 4);
    const char *formula = lua_tostring(L, 6);
    if (lua_type(L, 5) == LUA_TNUMBER) {
        double value = lua_tonumber(L, 5);
        return check(L, formula
                            ? worksheet_write_formula_num(sheet, row, column, formula, style, value)
                            : worksheet_write_number(sheet, row, column, value, style));
    }
    const char *text = luaL_checkstring(L, 5);
    return check(L, formula ? worksheet_write_formula_str(sheet, row, column, formula, style, text)
                            : worksheet_write_string(sheet, row, column, text, style));
}

/* workbook:merge(row, column, style, last row, last column) */
static int merge(lua_State *L)
{
    return check(L, worksheet_merge_range(check_workbook(L)->sheet, row_at(L, 2), column_at(L, 3),
                                          row_at(L, 5), column_at(L, 6), "", lua_touserdata(L, 4)));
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

/* workbook:save(path) tells whether the file is there, and whole. */
static int save(lua_State *L)
{
    lua_workbook *self = check_workbook(L);
    const char *path = luaL_checkstring(L, 2);
    lxw_error status = workbook_close(self->book);
    self->book = NULL;
    lua_pushboolean(L, status == LXW_NO_ERROR && xlsx_is_whole(path));
    return 1;
}

void open_workbook(lua_State *L)
{
    static const luaL_Reg methods[] = {
        {"sheet", add_sheet}, {"style", add_style},   {"write", write_cell}, {"merge", merge},
        {"width", set_width}, {"height", set_height}, {"save", save},        {NULL, NULL}};
    luaL_setfuncs(L, (luaL_Reg[]){{"workbook", new_workbook}, {NULL, NULL}}, 0);
    new_class(L, WORKBOOK, methods, release);
}
