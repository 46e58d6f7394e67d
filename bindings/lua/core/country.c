/* A country owns the nodes of all its years. A data row is one node in every balance with it. */
#include "balance/balance.h"
#include "lua/core/dataset.h"

#define COUNTRY "refcarbon.country"

/* dataset:country(code) */
static int new_country(lua_State *L)
{
    const data_store *store = check_dataset(L, 1)->store;
    const char *code = luaL_checkstring(L, 2);
    lua_country *self = new_object(L, COUNTRY, sizeof *self, 1);
    self->arena.memory = &host_of(L)->counted;
    self->store = store;
    self->code = host_intern(host_of(L), code, strlen(code));
    self->matches = rc_alloc(&self->arena, store->library->unmatched_count * sizeof(rc_match));
    lua_newtable(L);
    lua_pushvalue(L, 1);
    lua_setfield(L, -2, "dataset");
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

static lua_country *self_of(lua_State *L)
{
    lua_country *self = luaL_checkudata(L, 1, COUNTRY);
    host_of(L);
    check_country(L, self);
    return self;
}

static void enter_rows(lua_country *self, rc_balance *balance, const data_year *year)
{
    void **inputs = rc_map_at(&self->inputs, &self->arena, &year->year, sizeof year->year);
    bool is_new = !*inputs;
    if (is_new)
        *inputs = rc_alloc(&self->arena, year->count * sizeof(rc_input));
    rc_input *input = *inputs;
    for (const data_chunk *chunk = year->first; chunk; chunk = chunk->next)
        for (size_t i = 0; i < chunk->count; i++, input++) {
            if (chunk->dropped >> i & 1)
                continue;
            const data_row row = dataset_row(self->store, chunk, i);
            if (is_new)
                dataset_input(input, &row);
            rc_data_row entered = {.fuel = row.labels->fuel,
                                   .flow = row.labels->flow,
                                   .amount = input,
                                   .is_imported = row.labels->role == ROLE_IMPORTED};
            if (row.extras) {
                entered.category = row.extras->category_name;
                entered.technology = row.extras->technology_name;
                entered.detail = row.extras->detail;
            }
            rc_enter_row(balance, &entered);
        }
    rc_leave_out_parents(balance);
}

/*
 * country:balance(year, basis, earlier) enters the year's rows in a new balance. The words that
 * adjustments took for their own in an earlier one, if that is given, are not translated.
 */
static int new_balance(lua_State *L)
{
    lua_country *self = self_of(L);
    int year = (int)luaL_checkinteger(L, 2);
    rc_basis basis = (rc_basis)luaL_checkoption(L, 3, NULL, rc_basis_names);
    const lua_balance *earlier = luaL_testudata(L, 4, BALANCE_CLASS);
    const rc_own_word *own_words = earlier ? earlier->balance->own_words : NULL;
    rc_balance *balance = rc_balance_open(&self->arena, self->store->library, self->matches,
                                          self->code, year, basis, own_words);
    const data_year *rows = dataset_find(self->store, self->code, year);
    if (rows)
        enter_rows(self, balance, rows);
    *(lua_balance *)new_object(L, BALANCE_CLASS, sizeof(lua_balance), 1) =
        (lua_balance){balance, &self->arena, self};
    lua_pushvalue(L, 1);
    lua_setiuservalue(L, -2, 1);
    return 1;
}

/* country:matches() lists what its balances know of each unmatched row of the library. */
static int matches(lua_State *L)
{
    const lua_country *self = self_of(L);
    lua_newtable(L);
    for (size_t i = 0; i < self->store->library->unmatched_count; i++) {
        lua_pushinteger(L, self->matches[i]);
        append_to_list(L);
    }
    return 1;
}

/* country:check_matches(matches) takes such a list, and gives the errors that it shows. */
static int check_matches(lua_State *L)
{
    lua_country *self = self_of(L);
    const rc_library *library = self->store->library;
    rc_match *given = rc_alloc(&self->arena, library->unmatched_count * sizeof *given);
    for (size_t i = 0; i < library->unmatched_count; i++, lua_pop(L, 1)) {
        lua_geti(L, 2, (lua_Integer)i + 1);
        given[i] = (rc_match)lua_tointeger(L, -1);
    }
    rc_log log = {.arena = &self->arena};
    rc_check_matches(library, given, &log);
    return push_messages(L, &log);
}

void open_country(lua_State *L)
{
    static const luaL_Reg methods[] = {{"balance", new_balance},
                                       {"check_matches", check_matches},
                                       {"matches", matches},
                                       {"release", release},
                                       {NULL, NULL}};
    new_class(L, COUNTRY, methods, collect);
    new_class(L, DATASET_CLASS, (luaL_Reg[]){{"country", new_country}, {NULL, NULL}}, NULL);
    set_integer(L, "row_applies", RC_ROW_APPLIES);
    set_integer(L, "names_defined", RC_FUEL_DEFINED | RC_FLOW_DEFINED);
}
