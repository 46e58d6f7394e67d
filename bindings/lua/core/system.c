/* The file system, the standard streams and the clock, for the bindings' own Lua. No script sees
 * these. */
#include "lua/core/core.h"
#include "os/os.h"

#include <errno.h>
#include <sha2.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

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

static int plain_path(lua_State *L)
{
    char room[OS_PATH_SIZE];
    lua_settop(L, 1);
    if (os_plain_path(luaL_checkstring(L, 1), room) == room)
        lua_pushstring(L, room);
    return 1;
}

static int spelling(lua_State *L)
{
    char room[OS_PATH_SIZE];
    lua_settop(L, 1);
    if (os_spelling(luaL_checkstring(L, 1), room) == room)
        lua_pushstring(L, room);
    return 1;
}

static int temporary_folder(lua_State *L)
{
    char room[OS_PATH_SIZE];
    lua_pushstring(L, os_temporary_folder(room));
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

/* Each of these gives true, or nil and the reason. */
static const struct {
    const char *name;
    bool (*on_one)(const char *);
    bool (*on_two)(const char *, const char *);
} path_calls[] = {
    {"allows_name", .on_one = os_allows_name},
    {"copy_file_access", .on_two = os_copy_file_access},
    {"copy_folder_access", .on_two = os_copy_folder_access},
    {"exchange", .on_two = os_exchange},
    {"is_held", .on_one = os_is_held},
    {"link", .on_two = os_link},
    {"make_folder", .on_one = os_make_folder},
    {"make_private", .on_one = os_make_private},
    {"make_private_folder", .on_one = os_make_private_folder},
    {"may_change", .on_one = os_may_change},
    {"same_device", .on_two = os_same_device},
    {"sync", .on_one = os_sync},
};

static int call_on_paths(lua_State *L)
{
    lua_Integer i = lua_tointeger(L, lua_upvalueindex(1));
    const char *path = luaL_checkstring(L, 1);
    if (path_calls[i].on_one)
        return luaL_fileresult(L, path_calls[i].on_one(path), NULL);
    return luaL_fileresult(L, path_calls[i].on_two(path, luaL_checkstring(L, 2)), NULL);
}

static int start_sync(lua_State *L)
{
    os_start_sync(luaL_checkstring(L, 1));
    return 0;
}

/* core.file_sha256(path) gives nil for anything but a plain file that can be read. */
static int file_sha256(lua_State *L)
{
    const char *path = luaL_checkstring(L, 1);
    char digest[SHA256_DIGEST_STRING_LENGTH];
    uint8_t bytes[1 << 15];
    size_t size = 0;
    const int file = os_kind_of(path, true) == OS_FILE ? os_open(path, &size) : -1;
    ptrdiff_t got = file;
    SHA2_CTX hash;
    SHA256Init(&hash);
    while (file >= 0 && (got = os_read(file, bytes, sizeof bytes)) > 0)
        SHA256Update(&hash, bytes, (size_t)got);
    if (file >= 0)
        os_close(file);
    lua_pushstring(L, got == 0 ? SHA256End(&hash, digest) : NULL);
    return 1;
}

/* True; or nil, the reason, and whether it is that the reader has closed the pipe. */
static int write_result(lua_State *L, bool is_written)
{
    int reason = errno;
    if (is_written) {
        lua_pushboolean(L, true);
        return 1;
    }
    lua_pushnil(L);
    lua_pushstring(L, strerror(reason));
    lua_pushboolean(L, reason == EPIPE);
    return 3;
}

/* core.write(stream, ...) writes texts and numbers, as io.write would, to stream 1 or 2. */
static int write_stream(lua_State *L)
{
    lua_Integer stream = luaL_checkinteger(L, 1);
    luaL_argcheck(L, stream == OS_OUTPUT || stream == OS_ERROR, 1, "1 or 2 expected");
    lua_remove(L, 1); /* so that an error counts the arguments as a script's io.write does */
    for (int i = 1; i <= lua_gettop(L); i++) {
        if (lua_type(L, i) == LUA_TNUMBER && !lua_isinteger(L, i)) {
            char digits[32];
            (void)snprintf(digits, sizeof digits, LUA_NUMBER_FMT, lua_tonumber(L, i));
            lua_pushstring(L, digits);
            lua_replace(L, i);
        }
        (void)luaL_checkstring(L, i);
    }
    if (stream == OS_ERROR)
        lua_concat(L, lua_gettop(L)); /* one write, so that a line stays whole */
    bool is_written = true;
    for (int i = 1; is_written && i <= lua_gettop(L); i++) {
        size_t size = 0;
        const char *text = lua_tolstring(L, i, &size);
        is_written = os_write((int)stream, text, size);
    }
    return write_result(L, is_written);
}

static int flush_output(lua_State *L)
{
    return write_result(L, os_flush());
}

/* core.read_line() gives a line of standard input without its end; nil after the last; or nil and
 * the reason. */
static int read_line(lua_State *L)
{
    luaL_Buffer line;
    luaL_buffinit(L, &line);
    char byte = 0;
    ptrdiff_t got = 0;
    while ((got = os_read(OS_INPUT, &byte, 1)) > 0 && byte != '\n')
        luaL_addchar(&line, byte);
    if (got < 0)
        return luaL_fileresult(L, false, NULL);
    if (got == 0 && luaL_bufflen(&line) == 0)
        lua_pushnil(L);
    else
        luaL_pushresult(&line);
    return 1;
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
                                         {"flush", flush_output},
                                         {"interrupted", interrupted},
                                         {"is_running", is_running},
                                         {"is_terminal", is_terminal},
                                         {"kind_of", kind_of},
                                         {"list", list},
                                         {"own_path", own_path},
                                         {"plain_path", plain_path},
                                         {"process_id", process_id},
                                         {"read_line", read_line},
                                         {"real_path", real_path},
                                         {"seconds", seconds},
                                         {"spelling", spelling},
                                         {"start_sync", start_sync},
                                         {"temporary_folder", temporary_folder},
                                         {"write", write_stream},
                                         {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
    for (size_t i = 0; i < COUNT(path_calls); i++) {
        lua_pushinteger(L, (lua_Integer)i);
        lua_pushcclosure(L, call_on_paths, 1);
        lua_setfield(L, -2, path_calls[i].name);
    }
    new_class(L, "refcarbon.listing", (luaL_Reg[]){{NULL, NULL}}, close_listing);
}
