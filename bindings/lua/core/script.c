/* The call into a script that is under way: its context, its line, and its errors. */
#include "lua/core/core.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define FAILURE "refcarbon.failure"
static const char caller_key = 0;

/* A script cannot pass a context to `+` or to rc.read, so they ask for that of its call. */
int push_caller(lua_State *L)
{
    lua_rawgetp(L, LUA_REGISTRYINDEX, &caller_key);
    return 1;
}

void set_caller(lua_State *L)
{
    lua_rawsetp(L, LUA_REGISTRYINDEX, &caller_key);
}

/* Scripts are loaded under "@name", and the bindings' own Lua under "=[name]". */
bool script_place(lua_State *thread, lua_Debug *place)
{
    for (int level = 0; lua_getstack(thread, level, place); level++)
        if (lua_getinfo(thread, "Sl", place) && *place->source == '@' && place->currentline > 0)
            return true;
    return false;
}

rc_origin script_origin(lua_State *L)
{
    lua_Debug place;
    if (!script_place(L, &place))
        return (rc_origin){.file = "(script)"};
    return (rc_origin){.file = host_intern(host_of(L), place.source + 1, place.srclen - 1),
                       .line = (uint32_t)place.currentline};
}

/* core.where() gives the name and line of the script that is running, if one is. */
static int where(lua_State *L)
{
    lua_Debug place;
    if (!script_place(L, &place))
        return 0;
    lua_pushstring(L, place.source + 1);
    lua_pushinteger(L, place.currentline);
    return 2;
}

_Noreturn void script_error(lua_State *L, const char *format, ...)
{
    char cause[4 * RC_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    lua_Debug place;
    if (script_place(L, &place))
        lua_pushfstring(L, "%s:%d: %s", place.source + 1, place.currentline, cause);
    else
        lua_pushstring(L, cause);
    lua_error(L);
    abort();
}

static int call_exposed(lua_State *L)
{
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_insert(L, 1);
    lua_call(L, lua_gettop(L) - 1, LUA_MULTRET);
    return lua_gettop(L);
}

/* core.expose(f) wraps f in C, as a tail call to a Lua function would erase the script's line. */
static int expose(lua_State *L)
{
    lua_settop(L, 1);
    lua_pushcclosure(L, call_exposed, 1);
    return 1;
}

void push_failure(lua_State *L, const char *kind, const char *text)
{
    new_object(L, FAILURE, 0, 1);
    lua_createtable(L, 0, 2);
    set_string(L, "kind", kind);
    set_string(L, "text", text);
    lua_setiuservalue(L, -2, 1);
}

bool is_failure(lua_State *L, int index)
{
    return luaL_testudata(L, index, FAILURE) != NULL;
}

/* core.failure(kind, text). It is no table, so that no script can forge one. */
static int new_failure(lua_State *L)
{
    push_failure(L, luaL_checkstring(L, 1), luaL_checkstring(L, 2));
    return 1;
}

static int failure_field(lua_State *L, const char *name)
{
    lua_getiuservalue(L, 1, 1);
    lua_getfield(L, -1, name);
    return 1;
}

static int failure_text(lua_State *L)
{
    return failure_field(L, "text");
}

/* core.failure_kind(value) gives nothing for an ordinary error. */
static int failure_kind(lua_State *L)
{
    return is_failure(L, 1) ? failure_field(L, "kind") : 0;
}

void open_script(lua_State *L)
{
    static const luaL_Reg functions[] = {{"caller", push_caller},  {"expose", expose},
                                         {"failure", new_failure}, {"failure_kind", failure_kind},
                                         {"where", where},         {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
    new_value_class(L, FAILURE, (luaL_Reg[]){{"__tostring", failure_text}, {NULL, NULL}});
    lua_pushboolean(L, false); /* the slot exists from now on, so setting it needs no memory */
    set_caller(L);
}
