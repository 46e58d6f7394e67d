/* A country owns the nodes of all its years. A data row is one node in every balance with it. */
#include "dataset.h"

#define COUNTRY "refcarbon.country"

static int new_country(lua_State *L)
{
    lua_country *self = new_object(L, COUNTRY, sizeof *self, 1);
    self->arena.memory = &host_of(L)->counted;
    lua_newtable(L);
    lua_setiuservalue(L, -2, 1);
    return 1;
}

static int collect(lua_State *L)
{
    rc_arena_free(&((lua_country *)lua_touserdata(L, 1))->arena);
    return 0;
}

/* country:release() frees it at once, unless Lua holds its nodes, and gives the size left. */
static int release(lua_State *L)
{
    lua_country *self = luaL_checkudata(L, 1, COUNTRY);
    self->is_released = !self->has_shown_nodes;
    if (self->is_released)
        rc_arena_free(&self->arena);
    lua_pushinteger(L, (lua_Integer)self->arena.size);
    return 1;
}

void check_country(lua_State *L, const lua_country *country)
{
    if (country->is_released)
        script_error(L,
                     "this balance is gone, since its country has been written; keep no balance");
}

/* dataset:balance(country, year, basis, owner) enters the year's rows in a new balance. */
int dataset_balance(lua_State *L)
{
    const data_year *year = check_year(L);
    lua_country *country = luaL_checkudata(L, 5, COUNTRY);
    rc_arena *arena = &country->arena;
    check_country(L, country);
    lua_getiuservalue(L, 5, 1);
    lua_pushvalue(L, 1);
    lua_setfield(L, -2, "dataset");

    rc_balance *made =
        rc_balance_new(arena, check_dataset(L, 1)->library, year->country, year->year,
                       (rc_basis)luaL_checkoption(L, 4, NULL, rc_basis_names));
    void **inputs = rc_map_at(&country->inputs, arena, &year->year, sizeof year->year);
    bool is_new = !*inputs;
    rc_input *input = *inputs = is_new ? rc_alloc(arena, year->count * sizeof *input) : *inputs;
    for (const data_chunk *chunk = year->first; chunk; chunk = chunk->next)
        for (const data_row *row = chunk->rows; row < chunk->rows + chunk->count; row++, input++) {
            if (is_new)
                dataset_input(input, row);
            rc_balance_enter(made, row->labels->fuel, row->labels->flow, input,
                             row->extras ? row->extras->detail : NULL);
        }
    lua_balance *self = new_object(L, BALANCE_CLASS, sizeof *self, 1);
    *self = (lua_balance){made, arena, country};
    lua_pushvalue(L, 5);
    lua_setiuservalue(L, -2, 1);
    return 1;
}

void open_country(lua_State *L)
{
    new_class(L, COUNTRY, (luaL_Reg[]){{"release", release}, {NULL, NULL}}, collect);
    lua_pushcfunction(L, new_country);
    lua_setfield(L, -2, "country");
}
