/* Factor rows that are read when a run first needs them. By then its library is finished. */
#include "balance/balance.h"
#include "lua/core/dataset.h"

#define ANNEX "refcarbon.annex"

/* Its user value is the dataset, whose library has its names. */
typedef struct lua_annex {
    rc_arena arena;
    const rc_library *library;
    rc_annex rows;
    const char *set;
    int layer;
} lua_annex;

static lua_annex *check_annex(lua_State *L, int index)
{
    host_of(L);
    return luaL_checkudata(L, index, ANNEX);
}

/* dataset:annex() */
static int new_annex(lua_State *L)
{
    const rc_library *library = check_dataset(L, 1)->store->library;
    lua_annex *self = new_object(L, ANNEX, sizeof *self, 1);
    self->arena.memory = &host_of(L)->counted;
    self->library = library;
    lua_pushvalue(L, 1);
    lua_setiuservalue(L, -2, 1);
    return 1;
}

static int collect(lua_State *L)
{
    rc_arena_free(&((lua_annex *)lua_touserdata(L, 1))->arena);
    return 0;
}

/* annex:begin_set(name, layer): the layer is the one that the set has in the library. */
static int begin_set(lua_State *L)
{
    lua_annex *self = check_annex(L, 1);
    self->set = rc_format(&self->arena, "%s", luaL_checkstring(L, 2));
    self->layer = (int)luaL_checkinteger(L, 3);
    return 0;
}

/* annex:add_factor(row, units, set), as for a library. */
static int add_factor(lua_State *L)
{
    lua_annex *self = check_annex(L, 1);
    rc_log log = {.arena = &self->arena};
    rc_factor_row given;
    rc_row *row =
        read_factor(L, &log, &given) ? rc_new_row(self->library, NULL, &log, &given) : NULL;
    if (row && !row->activity && !row->technology) {
        rc_error(&log, &given.origin,
                 "a row in this folder needs an activity or a technology; move it up");
    } else if (row) {
        row->public.set = self->set;
        row->public.layer = self->layer;
        rc_annex_add(&self->rows, &self->arena, row);
    }
    return log.first && push_messages(L, &log);
}

/* balance:attach(annex): its country keeps it. */
static int attach(lua_State *L)
{
    rc_attach_annex(check_balance(L, 1)->balance, &check_annex(L, 2)->rows);
    lua_getiuservalue(L, 1, 1);
    lua_getiuservalue(L, -1, 1);
    lua_pushvalue(L, 2);
    lua_rawsetp(L, -2, lua_touserdata(L, 2));
    return 0;
}

void open_annex(lua_State *L)
{
    new_class(L, ANNEX,
              (luaL_Reg[]){{"add_factor", add_factor}, {"begin_set", begin_set}, {NULL, NULL}},
              collect);
    new_class(L, DATASET_CLASS, (luaL_Reg[]){{"annex", new_annex}, {NULL, NULL}}, NULL);
    new_class(L, BALANCE_CLASS, (luaL_Reg[]){{"attach", attach}, {NULL, NULL}}, NULL);
}
