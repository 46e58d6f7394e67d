/* Starts Lua under the guard's allocator, and hands it the arguments. */
#include "cli/cli.h"
#include "lua/module/module.h"
#include "lua/sandbox/guard.h"

#include <lualib.h>
#include <stdio.h>

enum { START_KB = 2500 };

static int run(lua_State *L)
{
    char **argv = lua_touserdata(L, 1);
    lua_gc(L, LUA_GCSTEP, -START_KB); /* a short run never collects */
    luaL_openlibs(L);
    core_require(L, module_parts, true, "cli.main");
    lua_newtable(L);
    for (lua_Integer i = 1; argv[0] && argv[i]; i++) {
        lua_pushstring(L, argv[i]);
        lua_rawseti(L, -2, i);
    }
    lua_pushcfunction(L, cli_read_line);
    lua_call(L, 2, 1);
    return 1;
}

int cli_main(int argc, char **argv)
{
    (void)argc;
    lua_guard guard = {0};
    lua_State *L = guard_new_state(&guard);
    if (!L) {
        (void)fputs("refcarbon: not enough memory\n", stderr);
        return 1;
    }
    os_prepare_process();
    os_prepare_output();
    lua_pushcfunction(L, run);
    lua_pushlightuserdata(L, argv);
    int status = 1;
    if (lua_pcall(L, 1, 1, 0) == LUA_OK)
        status = (int)lua_tointeger(L, -1);
    else
        (void)fprintf(stderr, "refcarbon: %s\n",
                      lua_type(L, -1) == LUA_TSTRING ? lua_tostring(L, -1) : "failed");
    guard_close_state(&guard, L);
    return status;
}
