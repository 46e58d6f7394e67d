/* Finds each country and year in a table that --out wrote, without holding the file in memory. */
#include "lua/output/output.h"

#include <stdio.h>

typedef struct scan {
    lua_Integer line_start, line_count;
    size_t commas, key_length, last_length;
    bool is_quoted;
    char key[2 * RC_TEXT_SIZE + 32], last[2 * RC_TEXT_SIZE + 32]; /* a line's first two cells */
} scan;

static void end_line(lua_State *L, scan *s, lua_Integer end)
{
    if (s->line_count++ < 2 || s->key_length != s->last_length ||
        memcmp(s->key, s->last, s->key_length) != 0) {
        lua_createtable(L, 0, 2);
        set_integer(L, "start", s->line_start);
        set_integer(L, "first_length", end - s->line_start);
        append_to_list(L);
        memcpy(s->last, s->key, s->last_length = s->key_length);
    }
    s->line_start = end;
    s->commas = s->key_length = 0;
}

/*
 * core.find_blocks(file) lists {start, first_length}, in bytes, for the header and for each block
 * of lines that begin with the same two cells.
 */
static int find_blocks(lua_State *L)
{
    FILE *file = ((luaL_Stream *)luaL_checkudata(L, 1, LUA_FILEHANDLE))->f;
    scan s = {0};
    char bytes[1 << 14];
    lua_Integer offset = 0;
    lua_newtable(L);
    for (size_t size; (size = fread(bytes, 1, sizeof bytes, file)) > 0; offset += (lua_Integer)size)
        for (size_t i = 0; i < size; i++) {
            s.is_quoted ^= bytes[i] == '"';
            if (bytes[i] == '\n' && !s.is_quoted) {
                end_line(L, &s, offset + (lua_Integer)i + 1);
            } else if (s.commas < 2 && s.key_length < sizeof s.key) {
                s.key[s.key_length++] = bytes[i];
                s.commas += bytes[i] == ',' && !s.is_quoted;
            }
        }
    return ferror(file) ? luaL_fileresult(L, false, NULL) : 1;
}

void open_stored(lua_State *L)
{
    luaL_setfuncs(L, (luaL_Reg[]){{"find_blocks", find_blocks}, {NULL, NULL}}, 0);
}
