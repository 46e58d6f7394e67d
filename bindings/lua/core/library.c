/* The library of fuels and factors, filled from Lua a row at a time. */
#include "lua/core/core.h"

#define LIBRARY "refcarbon.library"

lua_library *check_library(lua_State *L, int index)
{
    host_of(L);
    return luaL_checkudata(L, index, LIBRARY);
}

static int new_library(lua_State *L)
{
    lua_library *self = new_object(L, LIBRARY, sizeof *self, 1);
    self->arena.memory = &host_of(L)->counted;
    self->library = rc_library_new(&self->arena, normalise_name);
    self->library->vocabulary = host_of(L)->vocabulary;
    return 1;
}

static int collect(lua_State *L)
{
    rc_arena_free(&((lua_library *)lua_touserdata(L, 1))->arena);
    return 0;
}

static int begin_set(lua_State *L)
{
    lua_library *self = check_library(L, 1);
    rc_library_begin_set(self->library, rc_format(&self->arena, "%s", luaL_checkstring(L, 2)));
    return 0;
}

rc_fuel read_fuel(lua_State *L, int table, rc_arena *arena)
{
    return (rc_fuel){.id = get_string(L, table, "fuel", arena),
                     .name = get_string(L, table, "name", arena),
                     .group = (rc_group)get_option(L, table, "group", rc_group_names),
                     .kind = (rc_kind)get_option(L, table, "kind", rc_kind_names),
                     .aliases = get_string(L, table, "aliases", arena),
                     .origin = get_origin(L, table)};
}

/* Each of the two gives the messages about its row, if there are any. */
static int give_messages(lua_State *L, const lua_library *self)
{
    rc_log *log = rc_library_log(self->library);
    return log->first && push_messages(L, log);
}

static int add_fuel(lua_State *L)
{
    lua_library *self = check_library(L, 1);
    rc_fuel fuel = read_fuel(L, 2, &self->arena);
    rc_library_add_fuel(self->library, &fuel);
    return give_messages(L, self);
}

/* library:add_factor(row, units, is_optional, country_is_implied) */
static int add_factor(lua_State *L)
{
    lua_library *self = check_library(L, 1);
    rc_arena *arena = &self->arena;
    rc_input *input = rc_alloc(arena, sizeof *input);
    rc_text problem;
    input->kind = RC_FACTOR;
    if (!read_input(L, 2, check_units(L, 3), input, &problem)) {
        rc_error(rc_library_log(self->library), &input->origin, "%s", problem.text);
        return give_messages(L, self);
    }
    input->source = get_string(L, 2, "source", arena);
    bool optional = lua_toboolean(L, 4);
    double first = 0, last = 0;
    get_number(L, 2, "year", &first);
    rc_factor_row row = {.fuel = get_string(L, 2, "fuel", arena),
                         .factor = (rc_factor)get_option(L, 2, "factor", rc_factor_names),
                         .value = &input->quantity,
                         .flow = get_string(L, 2, "flow", arena),
                         .country = get_string(L, 2, "country", arena),
                         .first_year = (int)first,
                         .last_year = (int)(get_number(L, 2, "last_year", &last) ? last : first),
                         .notice = get_string(L, 2, "notice", arena),
                         .origin = input->origin,
                         .optional = optional,
                         .country_is_implied = lua_toboolean(L, 5)};
    input->what = rc_factor_names[row.factor];
    rc_library_add_factor(self->library, &row);
    return give_messages(L, self);
}

static int set_default_limits(lua_State *L)
{
    rc_library_set_default_limits(check_library(L, 1)->library, check_library(L, 2)->library,
                                  luaL_checknumber(L, 3));
    lua_settop(L, 2);
    lua_setiuservalue(L, 1, 1);
    return 0;
}

void open_library(lua_State *L)
{
    static const luaL_Reg methods[] = {{"add_factor", add_factor},
                                       {"add_fuel", add_fuel},
                                       {"begin_set", begin_set},
                                       {"set_default_limits", set_default_limits},
                                       {NULL, NULL}};
    new_class(L, LIBRARY, methods, collect);
    lua_pushcfunction(L, new_library);
    lua_setfield(L, -2, "library");
}
