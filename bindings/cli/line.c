/* Reads the REPL's lines, and asks Lua to complete their words. */
#include "cli/cli.h"
#include "os/os.h"

#include <stdlib.h>
#include <string.h>

enum { COMPLETE = 2, CANDIDATES };

/* A completer takes no context. Its stack holds the arguments of cli_read_line. */
static lua_State *reader;

static char *next_candidate(const char *word, int index)
{
    if (index == 0) {
        lua_settop(reader, COMPLETE);
        lua_pushvalue(reader, COMPLETE);
        lua_pushstring(reader, word);
        if (lua_pcall(reader, 1, 1, 0) != LUA_OK || !lua_istable(reader, CANDIDATES))
            return NULL;
    }
    size_t length = 0;
    lua_rawgeti(reader, CANDIDATES, index + 1);
    const char *candidate = lua_tolstring(reader, -1, &length);
    char *copy = candidate ? malloc(length + 1) : NULL;
    if (copy)
        memcpy(copy, candidate, length + 1);
    lua_pop(reader, 1);
    return copy;
}

int cli_read_line(lua_State *L)
{
    reader = L;
    char *line = os_edit_line(luaL_checkstring(L, 1), next_candidate);
    if (!line)
        return 0;
    lua_pushstring(L, line);
    free(line);
    return 1;
}
