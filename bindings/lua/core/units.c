/* Units by their spelling. Each is parsed once, and lives as long as the Lua state. */
#include "lua/core/core.h"

struct lua_units {
    const rc_reading *readings;
    rc_map parsed;
};

static lua_units *units_named(lua_host *host, const char *key, size_t length)
{
    void **slot = rc_map_at(&host->units, &host->arena, key, length);
    if (!*slot)
        *slot = rc_alloc(&host->arena, sizeof(lua_units));
    return *slot;
}

lua_units *check_units(lua_State *L, int index)
{
    return lua_islightuserdata(L, index) ? lua_touserdata(L, index)
                                         : units_named(host_of(L), "", 0);
}

const rc_unit *find_unit(lua_host *host, lua_units *units, const char *text, size_t length,
                         rc_text *problem)
{
    rc_unit *unit = rc_map_get(&units->parsed, text, length), parsed;
    if (unit)
        return unit;
    if (!rc_unit_read(&parsed, host_intern(host, text, length), units->readings, host->vocabulary,
                      problem))
        return NULL;
    unit = rc_alloc(&host->arena, sizeof *unit);
    *unit = parsed;
    return *rc_map_at(&units->parsed, &host->arena, text, length) = unit;
}

const char *base_unit_name(lua_host *host, rc_dimension dimension)
{
    void **slot = rc_map_at(&host->base_units, &host->arena, &dimension, sizeof dimension);
    if (!*slot)
        *slot = rc_format(&host->arena, "%s", rc_base_unit(dimension).text);
    return *slot;
}

/* core.units(key, {{spelling, meaning}...}). The same key stands for the same meanings. */
static int new_units(lua_State *L)
{
    lua_host *host = host_of(L);
    size_t length = 0;
    const char *key = luaL_checklstring(L, 1, &length);
    lua_units *units = units_named(host, key, length);
    const rc_reading *readings = units->readings;
    for (lua_Integer i = 1; !units->readings && lua_geti(L, 2, i) != LUA_TNIL; i++) {
        rc_reading *reading = rc_alloc(&host->arena, sizeof *reading);
        *reading = (rc_reading){.next = readings,
                                .spelling = get_string(L, -1, "spelling", &host->arena),
                                .meaning = get_string(L, -1, "meaning", &host->arena)};
        readings = reading;
        lua_pop(L, 1);
    }
    units->readings = readings;
    lua_pushlightuserdata(L, units);
    return 1;
}

static int is_ambiguous(lua_State *L)
{
    lua_pushboolean(L, rc_unit_is_ambiguous(luaL_checkstring(L, 1)));
    return 1;
}

void open_units(lua_State *L)
{
    luaL_setfuncs(
        L, (luaL_Reg[]){{"units", new_units}, {"is_ambiguous", is_ambiguous}, {NULL, NULL}}, 0);
}
