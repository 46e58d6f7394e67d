/* The library of fuels, categories and factors, filled from Lua a row at a time. */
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

/* Each of these gives the messages about its row, if there are any. */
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

rc_category read_category(lua_State *L, int table, rc_arena *arena)
{
    return (rc_category){.code = get_string(L, table, "category", arena),
                         .title = get_string(L, table, "title", arena),
                         .origin = get_origin(L, table),
                         .is_own = true};
}

/* library:add_category(row, is_shipped) */
static int add_category(lua_State *L)
{
    lua_library *self = check_library(L, 1);
    rc_category category = read_category(L, 2, &self->arena);
    category.is_own = !lua_toboolean(L, 3);
    rc_library_add_category(self->library, &category, get_string(L, 2, "parent", &self->arena));
    return give_messages(L, self);
}

rc_factor_row read_factor_labels(lua_State *L, int table, rc_arena *arena)
{
    rc_factor_row row = {.fuel = get_string(L, table, "fuel", arena),
                         .flow = get_string(L, table, "flow", arena),
                         .category = get_string(L, table, "category", arena),
                         .technology = get_string(L, table, "technology", arena),
                         .activity = get_string(L, table, "activity", arena),
                         .tier = get_option(L, table, "method", tier_names),
                         .origin = get_origin(L, table)};
    if (row.activity)
        row.of_activity = get_option(L, table, "factor", rc_activity_factor_names);
    else
        row.factor = (rc_factor)get_option(L, table, "factor", rc_factor_names);
    return row;
}

bool read_factor(lua_State *L, rc_log *log, rc_factor_row *row)
{
    enum { ROW = 2, UNITS, SET };
    rc_input *input = rc_alloc(log->arena, sizeof *input);
    rc_text problem;
    input->kind = RC_FACTOR;
    if (!read_input(L, ROW, check_units(L, UNITS), input, &problem))
        return rc_error(log, &input->origin, "%s", problem.text);
    double first = 0, last = 0;
    get_number(L, ROW, "year", &first);
    *row = read_factor_labels(L, ROW, log->arena);
    row->value = &input->quantity;
    row->country = get_string(L, ROW, "country", log->arena);
    row->first_year = (int)first;
    row->last_year = (int)(get_number(L, ROW, "last_year", &last) ? last : first);
    row->notice = get_string(L, ROW, "notice", log->arena);
    row->is_midpoint = get_flag(L, ROW, "is_midpoint");
    row->country_is_implied = get_flag(L, ROW, "country_is_implied");
    row->optional = get_flag(L, SET, "is_edition");
    row->is_default = get_flag(L, SET, "is_default");
    input->source = get_string(L, ROW, "source", log->arena);
    input->what = rc_factor_name(row);
    return true;
}

/* library:add_factor(row, units, set) */
static int add_factor(lua_State *L)
{
    lua_library *self = check_library(L, 1);
    rc_factor_row row;
    if (read_factor(L, rc_library_log(self->library), &row))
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
    static const luaL_Reg methods[] = {{"add_category", add_category},
                                       {"add_factor", add_factor},
                                       {"add_fuel", add_fuel},
                                       {"begin_set", begin_set},
                                       {"set_default_limits", set_default_limits},
                                       {NULL, NULL}};
    new_class(L, LIBRARY, methods, collect);
    lua_pushcfunction(L, new_library);
    lua_setfield(L, -2, "library");
}
