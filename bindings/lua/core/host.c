/* What the bindings share in one Lua state: memory, classes, and the fields of tables. */
#include "lua/core/core.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char host_key = 0;

lua_host *host_of(lua_State *L)
{
    lua_rawgetp(L, LUA_REGISTRYINDEX, &host_key);
    lua_host *host = lua_touserdata(L, -1);
    lua_pop(L, 1);
    host->L = L;
    return host;
}

static void exhausted(void *host)
{
    lua_State *L = ((lua_host *)host)->L;
    lua_pushliteral(L, "not enough memory");
    lua_error(L);
}

typedef struct host_box {
    lua_host host;
    lua_Alloc allocate;
    void *allocator;
} host_box;

static void *resize_counted(void *host, void *block, size_t old_size, size_t size)
{
    const host_box *box = host;
    return box->allocate(box->allocator, block, old_size, size);
}

static void *resize_uncounted(void *host, void *block, size_t old_size, size_t size)
{
    (void)host, (void)old_size;
    if (size > 0)
        return realloc(block, size);
    free(block);
    return NULL;
}

static int close_host(lua_State *L)
{
    rc_arena_free(&((lua_host *)lua_touserdata(L, 1))->arena);
    return 0;
}

const char *host_intern(lua_host *host, const char *text, size_t length)
{
    void **slot = rc_map_at(&host->names, &host->arena, text, length);
    if (!*slot)
        *slot = rc_copy(&host->arena, text, length);
    return *slot;
}

void set_string(lua_State *L, const char *field, const char *value)
{
    if (!value)
        return;
    lua_pushstring(L, value);
    lua_setfield(L, -2, field);
}

void new_class(lua_State *L, const char *name, const luaL_Reg *methods, lua_CFunction collect)
{
    if (luaL_newmetatable(L, name)) {
        lua_newtable(L);
        lua_setfield(L, -2, "__index");
        set_string(L, "__metatable", name);
    }
    lua_getfield(L, -1, "__index");
    luaL_setfuncs(L, methods, 0);
    lua_pop(L, 1);
    if (collect) {
        lua_pushcfunction(L, collect);
        lua_setfield(L, -2, "__gc");
    }
    lua_pop(L, 1);
}

void new_value_class(lua_State *L, const char *name, const luaL_Reg *metamethods)
{
    luaL_newmetatable(L, name);
    luaL_setfuncs(L, metamethods, 0);
    set_string(L, "__metatable", name);
    lua_pop(L, 1);
}

void *new_object(lua_State *L, const char *name, size_t size, int user_values)
{
    void *object = memset(lua_newuserdatauv(L, size, user_values), 0, size);
    luaL_setmetatable(L, name);
    return object;
}

void set_number(lua_State *L, const char *field, double value)
{
    if (isnan(value))
        return;
    lua_pushnumber(L, value + 0.0); /* never -0 */
    lua_setfield(L, -2, field);
}

void set_integer(lua_State *L, const char *field, lua_Integer value)
{
    lua_pushinteger(L, value);
    lua_setfield(L, -2, field);
}

void set_flag(lua_State *L, const char *field, bool value)
{
    lua_pushboolean(L, value);
    lua_setfield(L, -2, field);
}

void append_to_list(lua_State *L)
{
    lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
}

const char *get_string(lua_State *L, int table, const char *field, rc_arena *arena)
{
    size_t length = 0;
    lua_getfield(L, table, field);
    const char *text = lua_tolstring(L, -1, &length);
    text = text ? rc_copy(arena, text, length) : NULL;
    lua_pop(L, 1);
    return text;
}

bool get_number(lua_State *L, int table, const char *field, double *value)
{
    bool is_number = lua_getfield(L, table, field) == LUA_TNUMBER;
    *value = is_number ? lua_tonumber(L, -1) : 0;
    lua_pop(L, 1);
    return is_number;
}

bool get_flag(lua_State *L, int table, const char *field)
{
    lua_getfield(L, table, field);
    bool flag = lua_toboolean(L, -1);
    lua_pop(L, 1);
    return flag;
}

int get_option(lua_State *L, int table, const char *field, const char *const *names)
{
    lua_getfield(L, table, field);
    int option = luaL_checkoption(L, -1, names[0], names);
    lua_pop(L, 1);
    return option;
}

const char *const tier_names[] = {"", "T1", "T2", "T3", NULL};
const char *const method_names[] = {"",      "T1",    "T2",       "T1,T2",   "T3",
                                    "T1,T3", "T2,T3", "T1,T2,T3", "unknown", NULL};

static void set_names(lua_State *L, const char *field, const char *const *names)
{
    lua_newtable(L);
    for (lua_Integer i = 0; names[i]; i++) {
        lua_pushstring(L, names[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, field);
}

void open_host(lua_State *L)
{
    set_names(L, "groups", rc_group_names);
    set_names(L, "kinds", rc_kind_names);
    set_names(L, "bases", rc_basis_names + 1);
    set_names(L, "factors", rc_factor_names);
    set_names(L, "activity_factors", rc_activity_factor_names);
    set_names(L, "tiers", tier_names + 1);
    set_names(L, "methods", method_names + 1);
    set_names(L, "gases", rc_gas_names);
    set_names(L, "causes", rc_cause_names);
    set_names(L, "columns", table_field_names);

    if (lua_rawgetp(L, LUA_REGISTRYINDEX, &host_key) == LUA_TNIL) {
        new_class(L, "refcarbon.host", (luaL_Reg[]){{NULL, NULL}}, close_host);
        host_box *box = new_object(L, "refcarbon.host", sizeof *box, 0);
        box->allocate = lua_getallocf(L, &box->allocator);
        box->host.counted = (rc_memory){resize_counted, exhausted, box};
        box->host.uncounted = (rc_memory){resize_uncounted, exhausted, box};
        box->host.arena.memory = &box->host.counted;
        lua_rawsetp(L, LUA_REGISTRYINDEX, &host_key);
    }
    lua_pop(L, 1);
}
