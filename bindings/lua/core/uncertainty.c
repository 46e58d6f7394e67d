/* The raw tape, on which uncertainty.lua runs the two approaches. */
#include "uncertainty/uncertainty.h"
#include "lua/core/core.h"

#define TAPE "refcarbon.tape"

enum { SAMPLE_SIZE = 100000, BINS = 40 };

/* Its user value is a balance, which keeps its inputs alive. */
typedef struct lua_tape {
    rc_arena arena;
    rc_log log;
    rc_tape *tape;
} lua_tape;

static lua_tape *self_of(lua_State *L)
{
    host_of(L);
    return luaL_checkudata(L, 1, TAPE);
}

static int close_tape(lua_State *L)
{
    rc_arena_free(&self_of(L)->arena);
    return 0;
}

/* core.tape(balance, usual uncertainty of data). The caller keeps alive what it asks about. */
static int new_tape(lua_State *L)
{
    lua_tape *self = new_object(L, TAPE, sizeof *self, 1);
    self->arena.memory = &host_of(L)->counted;
    self->log.arena = &self->arena;
    self->tape = rc_tape_new(&self->log, luaL_checknumber(L, 2));
    lua_pushvalue(L, 1);
    lua_setiuservalue(L, -2, 1);
    return 1;
}

/* tape:assume(input, percent) */
static int assume(lua_State *L)
{
    rc_tape_assume(self_of(L)->tape, check_quantity(L, 2), luaL_checknumber(L, 3));
    return 0;
}

static int has_assumed(lua_State *L)
{
    lua_pushboolean(L, rc_assumed(self_of(L)->tape, check_quantity(L, 2)) != NULL);
    return 1;
}

static int is_uncertain(lua_State *L)
{
    lua_pushboolean(L, rc_is_uncertain(self_of(L)->tape, check_quantity(L, 2)));
    return 1;
}

static int has(lua_State *L)
{
    lua_pushboolean(L, rc_tape_has(self_of(L)->tape, check_quantity(L, 2)));
    return 1;
}

static int messages(lua_State *L)
{
    return push_messages(L, &self_of(L)->log);
}

static rc_interval *read_figures(lua_State *L, lua_tape *self, size_t *count)
{
    *count = (size_t)lua_rawlen(L, 2);
    rc_interval *intervals = rc_alloc(&self->arena, *count * sizeof *intervals);
    for (size_t i = 0; i < *count; i++, lua_pop(L, 1)) {
        lua_rawgeti(L, 2, (lua_Integer)i + 1);
        intervals[i].figure = check_quantity(L, -1);
    }
    return intervals;
}

static void push_intervals(lua_State *L, const rc_interval *intervals, size_t count)
{
    lua_newtable(L);
    for (size_t i = 0; i < count; i++) {
        lua_createtable(L, 0, 2);
        set_number(L, "lower", intervals[i].lower);
        set_number(L, "upper", intervals[i].upper);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
}

/* tape:propagate(figures) lists {lower, upper}, or gives nothing and leaves messages. */
static int propagate(lua_State *L)
{
    lua_tape *self = self_of(L);
    size_t count;
    rc_interval *intervals = read_figures(L, self, &count);
    if (!rc_propagate(self->tape, intervals, count))
        return 0;
    push_intervals(L, intervals, count);
    return 1;
}

/* tape:propagate_apart(figures) lists the half-widths {activity, factors}. */
static int propagate_apart(lua_State *L)
{
    lua_tape *self = self_of(L);
    size_t count;
    const rc_interval *intervals = read_figures(L, self, &count);
    rc_half_widths *parts = rc_alloc(&self->arena, count * sizeof *parts);
    rc_propagate_apart(self->tape, intervals, count, parts);
    lua_newtable(L);
    for (size_t i = 0; i < count; i++) {
        lua_createtable(L, 0, 2);
        set_number(L, "activity", parts[i].activity);
        set_number(L, "factors", parts[i].factors);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 1;
}

/* The bins span twice the interval: for a normal, nearly four standard deviations a side. */
static void push_histogram(lua_State *L, const rc_interval *interval, const rc_simulation *how)
{
    const double width = 2 * (interval->upper - interval->lower) / BINS;
    const double start = interval->lower - width * BINS / 4;
    double counts[BINS] = {0};
    for (size_t i = 0; width > 0 && i < how->sample_size; i++) {
        double bin = (how->sample[i] - start) / width;
        if (bin >= 0 && bin < BINS)
            counts[(size_t)bin]++;
    }
    lua_newtable(L);
    for (int i = 0; width > 0 && i < BINS; i++) {
        lua_createtable(L, 0, 3);
        set_number(L, "lower_kt", start + i * width);
        set_number(L, "upper_kt", start + (i + 1) * width);
        set_number(L, "share_pct", 100 * counts[i] / (double)how->sample_size);
        lua_rawseti(L, -2, i + 1);
    }
}

/* An error, from the function or from a limit on the script, is how the work is stopped. */
static bool report_progress(void *L, double done)
{
    lua_pushvalue(L, 6);
    lua_pushnumber(L, done);
    lua_call(L, 1, 0);
    host_of(L);
    return true;
}

/* tape:simulate(figures, draws, seed, threads, progress) also gives the first one's histogram. */
static int simulate(lua_State *L)
{
    lua_tape *self = self_of(L);
    size_t count;
    rc_interval *intervals = read_figures(L, self, &count);
    rc_simulation how = {.draws = (size_t)luaL_checkinteger(L, 3),
                         .seed = (uint64_t)luaL_checkinteger(L, 4),
                         .threads = (size_t)luaL_checkinteger(L, 5),
                         .progress = report_progress,
                         .context = L};
    how.sample_size = how.draws < SAMPLE_SIZE ? how.draws : SAMPLE_SIZE;
    how.sample = rc_alloc(&self->arena, how.sample_size * sizeof *how.sample);
    if (!rc_simulate(self->tape, intervals, count, &how))
        return 0;
    push_intervals(L, intervals, count);
    push_histogram(L, intervals, &how);
    return 2;
}

/* tape:rank(figure, larger_side) lists {value, reason, half_width, share}. */
static int rank(lua_State *L)
{
    size_t count;
    const rc_share *shares =
        rc_rank(self_of(L)->tape, check_quantity(L, 2), lua_toboolean(L, 3), &count);
    lua_settop(L, 1);
    lua_getiuservalue(L, 1, 1);
    lua_newtable(L);
    for (size_t i = 0; i < count; i++) {
        lua_createtable(L, 0, 4);
        set_quantity(L, "value", &shares[i].input->quantity, 2);
        set_string(L, "reason", shares[i].entry ? shares[i].entry->what : NULL);
        set_number(L, "half_width", shares[i].half_width);
        set_number(L, "share", shares[i].share);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 1;
}

void open_uncertainty(lua_State *L)
{
    static const luaL_Reg methods[] = {{"assume", assume},
                                       {"has", has},
                                       {"has_assumed", has_assumed},
                                       {"is_uncertain", is_uncertain},
                                       {"messages", messages},
                                       {"propagate", propagate},
                                       {"propagate_apart", propagate_apart},
                                       {"rank", rank},
                                       {"simulate", simulate},
                                       {NULL, NULL}};
    luaL_setfuncs(L, (luaL_Reg[]){{"tape", new_tape}, {NULL, NULL}}, 0);
    set_integer(L, "least_draws", RC_LEAST_DRAWS);
    set_integer(L, "most_draws", RC_MOST_DRAWS);
    new_class(L, TAPE, methods, close_tape);
    luaL_getmetatable(L, TAPE);
    luaL_setfuncs(L, (luaL_Reg[]){{"__close", close_tape}, {NULL, NULL}}, 0);
    lua_pop(L, 1);
}
