/* The file system and the clock, for the bindings' own Lua. No script sees these. */
#include "binding.h"
#include "os.h"

#include <sha2.h>
#include <signal.h>

static int kind_of(lua_State *L)
{
    static const char *const names[] = {NULL, "file", "folder", "link", "stream"};
    lua_pushstring(L, names[os_kind_of(luaL_checkstring(L, 1), !lua_toboolean(L, 2))]);
    return 1;
}

static int real_path(lua_State *L)
{
    char real[OS_PATH_SIZE];
    lua_pushstring(L, os_real_path(luaL_checkstring(L, 1), real) ? real : NULL);
    return 1;
}

static int own_path(lua_State *L)
{
    char path[OS_PATH_SIZE];
    lua_pushstring(L, os_own_path(path, host_of(L)->is_command) ? path : NULL);
    return 1;
}

static int close_listing(lua_State *L)
{
    os_listing **listing = lua_touserdata(L, 1);
    if (*listing)
        os_list_close(*listing);
    *listing = NULL;
    return 0;
}

/* core.list(folder) gives its names in no order, or nil and the reason. */
static int list(lua_State *L)
{
    const char *folder = luaL_checkstring(L, 1);
    os_listing **listing = new_object(L, "refcarbon.listing", sizeof(os_listing *), 0);
    *listing = os_list(folder);
    if (!*listing)
        return luaL_fileresult(L, false, NULL);
    lua_newtable(L);
    for (const char *name; (name = os_list_next(*listing));) {
        lua_pushstring(L, name);
        lua_rawseti(L, -2, luaL_len(L, -2) + 1);
    }
    os_list_close(*listing);
    *listing = NULL;
    return 1;
}

static int make_folder(lua_State *L)
{
    return luaL_fileresult(L, os_make_folder(luaL_checkstring(L, 1)), NULL);
}

static int sync_path(lua_State *L)
{
    return luaL_fileresult(L, os_sync(luaL_checkstring(L, 1)), NULL);
}

/* core.file_sha256(path) gives nil for anything but a plain file that can be read. */
static int file_sha256(lua_State *L)
{
    const char *path = luaL_checkstring(L, 1);
    char digest[SHA256_DIGEST_STRING_LENGTH];
    lua_pushstring(L, os_kind_of(path, true) == OS_FILE ? SHA256File(path, digest) : NULL);
    return 1;
}

static int on_two_paths(lua_State *L)
{
    static bool (*const calls[])(const char *, const char *) = {os_link, os_exchange, os_copy_mode,
                                                                os_same_device};
    bool done = calls[lua_tointeger(L, lua_upvalueindex(1))](luaL_checkstring(L, 1),
                                                             luaL_checkstring(L, 2));
    return luaL_fileresult(L, done, NULL);
}

static int process_id(lua_State *L)
{
    lua_pushinteger(L, os_process_id());
    return 1;
}

static int is_running(lua_State *L)
{
    lua_pushboolean(L, os_is_running((long)luaL_checkinteger(L, 1)));
    return 1;
}

static int is_terminal(lua_State *L)
{
    lua_pushboolean(L, os_is_terminal((int)luaL_checkinteger(L, 1)));
    return 1;
}

static int seconds(lua_State *L)
{
    lua_pushnumber(L, os_seconds());
    return 1;
}

static volatile sig_atomic_t was_interrupted;

static void note_interrupt(int signal)
{
    (void)signal;
    was_interrupted = 1;
    os_on_interrupt(NULL);
}

/* From core.catch_interrupt() on, core.interrupted() tells of Ctrl-C. A second ends the process. */
static int catch_interrupt(lua_State *L)
{
    (void)L;
    if (!was_interrupted)
        os_on_interrupt(note_interrupt);
    return 0;
}

static int interrupted(lua_State *L)
{
    lua_pushboolean(L, was_interrupted);
    return 1;
}

void open_system(lua_State *L)
{
    static const luaL_Reg functions[] = {{"catch_interrupt", catch_interrupt},
                                         {"file_sha256", file_sha256},
                                         {"interrupted", interrupted},
                                         {"is_running", is_running},
                                         {"is_terminal", is_terminal},
                                         {"kind_of", kind_of},
                                         {"list", list},
                                         {"make_folder", make_folder},
                                         {"own_path", own_path},
                                         {"process_id", process_id},
                                         {"real_path", real_path},
                                         {"seconds", seconds},
                                         {"sync", sync_path},
                                         {NULL, NULL}};
    static const char *const two_paths[] = {"link", "exchange", "copy_mode", "same_device"};
    luaL_setfuncs(L, functions, 0);
    for (size_t i = 0; i < COUNT(two_paths); i++) {
        lua_pushinteger(L, (lua_Integer)i);
        lua_pushcclosure(L, on_two_paths, 1);
        lua_setfield(L, -2, two_paths[i]);
    }
    new_class(L, "refcarbon.listing", (luaL_Reg[]){{NULL, NULL}}, close_listing);
}
