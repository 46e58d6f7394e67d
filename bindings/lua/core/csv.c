/* Writes the cells and rows of CSV. */
#include "lua/core/core.h"

void add_csv_text(luaL_Buffer *out, const char *text, char end)
{
    char *cell = luaL_prepbuffsize(out, CSV_CELL_SIZE(strlen(text)) + 1);
    size_t length = csv_write_text(cell, text);
    cell[length] = end;
    luaL_addsize(out, length + 1);
}

void add_csv_number(luaL_Buffer *out, double value, char end)
{
    char *cell = luaL_prepbuffsize(out, RC_NUMBER_SIZE + 1);
    size_t length = rc_write_number(cell, value);
    cell[length] = end;
    luaL_addsize(out, length + 1);
}

enum { COLUMNS = 1, ROWS, PREFIX, ROW, CELL };

/* The buffer needs the top of the stack, so the row and the cell have slots below it. */
static void add_cell(lua_State *L, luaL_Buffer *out, lua_Integer column, char end)
{
    lua_rawgeti(L, COLUMNS, column);
    int type = lua_rawget(L, ROW);
    if (type != LUA_TNIL && type != LUA_TNUMBER && type != LUA_TSTRING) {
        luaL_tolstring(L, -1, NULL);
        lua_remove(L, -2);
    }
    lua_replace(L, CELL);
    if (type == LUA_TNIL)
        luaL_addchar(out, end);
    else if (type == LUA_TNUMBER)
        add_csv_number(out, lua_tonumber(L, CELL), end);
    else
        add_csv_text(out, lua_tostring(L, CELL), end);
}

/* core.csv(columns, rows, prefix) gives a line for each row, which begins with the prefix. */
static int csv(lua_State *L)
{
    size_t length = 0;
    const char *prefix = luaL_optlstring(L, PREFIX, "", &length);
    const lua_Integer columns = luaL_len(L, COLUMNS), rows = luaL_len(L, ROWS);
    lua_settop(L, CELL);
    luaL_Buffer out;
    luaL_buffinit(L, &out);
    for (lua_Integer row = 1; row <= rows; row++) {
        lua_rawgeti(L, ROWS, row);
        lua_replace(L, ROW);
        luaL_checktype(L, ROW, LUA_TTABLE);
        luaL_addlstring(&out, prefix, length);
        for (lua_Integer column = 1; column <= columns; column++)
            add_cell(L, &out, column, column < columns ? ',' : '\n');
    }
    luaL_pushresult(&out);
    return 1;
}

/* core.csv_prefix(country, year) gives the two cells that begin a line. */
static int csv_prefix(lua_State *L)
{
    const char *country = luaL_checkstring(L, 1);
    double year = luaL_checknumber(L, 2);
    luaL_Buffer out;
    luaL_buffinit(L, &out);
    add_csv_text(&out, country, ',');
    add_csv_number(&out, year, ',');
    luaL_pushresult(&out);
    return 1;
}

void open_csv(lua_State *L)
{
    luaL_setfuncs(L, (luaL_Reg[]){{"csv", csv}, {"csv_prefix", csv_prefix}, {NULL, NULL}}, 0);
}
