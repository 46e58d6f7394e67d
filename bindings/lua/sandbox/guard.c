/*
 * A timer ticks with the processor time of the state's own thread, and the allocator counts. Past a
 * limit, either sets a hook that raises an error before every instruction, so no pcall can outlast
 * it. No hook runs inside a C function such as string.find, so a script that is still running some
 * ticks later ends the process.
 */
#include "lua/sandbox/guard.h"

#include <limits.h>
#include <stdlib.h>

enum { TICKS_PER_SECOND = 10, GRACE_TICKS = 15, BLOCK_OVERHEAD = 16 };

static const char *breach(const lua_guard *guard)
{
    return guard->is_interrupted    ? "stopped by Ctrl-C"
           : guard->ticks_left <= 0 ? guard->too_slow.text
           : guard->refused         ? guard->too_large.text
                                    : NULL;
}

static void note_place(lua_guard *guard, lua_State *thread)
{
    lua_Debug place;
    if (!*guard->first_place.text && script_place(thread, &place))
        guard->first_place = rc_say("%s:%d: ", place.source + 1, place.currentline);
}

static void stop(lua_State *L, lua_Debug *event)
{
    (void)event;
    lua_guard *guard = guard_of(L);
    if (!breach(guard)) {
        lua_sethook(L, NULL, 0, 0);
        return;
    }
    note_place(guard, L);
    lua_pushliteral(L, "not enough memory"); /* exists already, and calls no message handler */
    lua_error(L);
}

static void arm(const lua_guard *guard)
{
    if (guard->running)
        lua_sethook(guard->running, stop, LUA_MASKCOUNT, 1);
}

/* The thread is deep in a C function and its Lua frames are at rest, so they can be read. */
static void die(const lua_guard *guard)
{
    lua_Debug place;
    char digits[16] = "", *line = digits + sizeof digits - 1;
    if (*guard->first_place.text || !script_place(guard->running, &place))
        os_die((const char *[]){guard->first_place.text, guard->too_slow.text, "\n", NULL}, 1);
    for (int n = place.currentline; n > 0; n /= 10)
        *--line = (char)('0' + n % 10);
    os_die((const char *[]){place.source + 1, ":", line, ": ", guard->too_slow.text, "\n", NULL},
           1);
}

static void tick(void *context)
{
    lua_guard *guard = context;
    guard->ticks++;
    if (guard->cancel && atomic_load(&guard->cancel->is_set)) {
        if (guard->running && ++guard->ticks_since_cancelled > GRACE_TICKS)
            os_die((const char *[]){guard->cancel->reason.text, "\n", NULL}, 1);
        guard->is_interrupted = 1;
        arm(guard);
        return;
    }
    if (guard->ticks_left == INT_MAX || --guard->ticks_left > 0)
        return;
    if (guard->ticks_left < -GRACE_TICKS)
        die(guard);
    arm(guard);
}

static void *allocate(void *context, void *block, size_t old_size, size_t size)
{
    lua_guard *guard = context;
    size_t others = guard->used - (block ? old_size + BLOCK_OVERHEAD : 0);
    if (size == 0) {
        free(block);
        guard->used = others;
        return NULL;
    }
    bool grows = !block || size > old_size;
    if (grows && guard->ceiling != SIZE_MAX &&
        (others > guard->ceiling || size > guard->ceiling - others)) {
        guard->refused = size; /* Lua now collects, and asks again */
        arm(guard);
        return NULL;
    }
    void *resized = realloc(block, size);
    if (resized)
        guard->used = others + size + BLOCK_OVERHEAD;
    if (size == guard->refused)
        guard->refused = 0;
    return resized;
}

lua_State *guard_new_state(lua_guard *guard)
{
    guard->ticks_left = INT_MAX;
    guard->ceiling = SIZE_MAX;
    return lua_newstate(allocate, guard);
}

void guard_close_state(lua_guard *guard, lua_State *L)
{
    os_stop_timer(&guard->timer);
    lua_close(L);
}

lua_guard *guard_of(lua_State *L)
{
    void *guard = NULL;
    return lua_getallocf(L, &guard) == allocate ? guard : NULL;
}

void guard_set_limits(lua_State *L, script_limits limits)
{
    lua_guard *guard = guard_of(L);
    const double seconds = limits.seconds, megabytes = limits.megabytes;
    guard->limits = limits;
    guard->allowed_ticks = seconds < 1e8 ? (int)(seconds * TICKS_PER_SECOND) + 1 : INT_MAX - 1;
    guard->allowed_bytes =
        megabytes < (double)(SIZE_MAX >> 22) ? (size_t)megabytes << 20 : SIZE_MAX / 4;
    guard->too_slow =
        rc_say("the script ran past the time limit of %g s; look for an endless loop, or "
               "raise the limit with --time-limit",
               seconds);
    guard->too_large = rc_say("the script needs more than the memory limit of %g MB; look for an "
                              "endless loop, or raise the limit with --memory-limit",
                              megabytes);
    if (!os_start_timer(&guard->timer, tick, guard, 1000 / TICKS_PER_SECOND))
        luaL_error(L,
                   "cannot start the timer that limits scripts; the system is short of resources");
}

/* core.set_limits(seconds, megabytes) */
static int set_limits(lua_State *L)
{
    guard_set_limits(L, (script_limits){luaL_checknumber(L, 1), luaL_checknumber(L, 2)});
    return 0;
}

static lua_guard *interruptible; /* the handler of Ctrl-C takes no context */

static void interrupt(int signal)
{
    (void)signal;
    interruptible->is_interrupted = 1;
    os_on_interrupt(NULL);
    arm(interruptible);
}

/* After core.stop_at_interrupt(true), Ctrl-C stops a script as a limit does. A second ends all. */
static int stop_at_interrupt(lua_State *L)
{
    interruptible = guard_of(L);
    os_on_interrupt(lua_toboolean(L, 1) ? interrupt : NULL);
    interruptible->is_interrupted = 0;
    return 0;
}

/* Gives an error that has no place the line at which its thread died. */
static void push_error(lua_State *L, lua_State *thread, int status)
{
    if (status != LUA_YIELD && lua_type(thread, -1) == LUA_TUSERDATA) {
        lua_xmove(thread, L, 1);
        if (is_failure(L, -1))
            return;
        lua_xmove(L, thread, 1);
    }
    const char *text = status == LUA_YIELD ? "attempt to yield outside a coroutine"
                       : lua_type(thread, -1) == LUA_TSTRING
                           ? lua_tostring(thread, -1)
                           : "the script raised an error that is not text";
    const char *colon = strchr(text, ':');
    lua_Debug place;
    bool is_placed = colon && *text != '[' && (size_t)(colon - text) < strcspn(text, "\n\"");
    if (!is_placed && script_place(thread, &place))
        lua_pushfstring(L, "%s:%d: %s", place.source + 1, place.currentline, text);
    else
        lua_pushstring(L, text);
}

/* Runs the thread under the limits. Gives the text of the one that stopped it, if any did. */
static const char *resume(lua_guard *guard, lua_State *thread, lua_State *L, int *status,
                          int *count)
{
    if (!guard || !guard->allowed_ticks) {
        *status = lua_resume(thread, L, *count, count);
        return NULL;
    }
    lua_State *outer = guard->running;
    const int outer_left = guard->ticks_left, started = guard->ticks;
    const size_t outer_ceiling = guard->ceiling;
    guard->running = thread;
    guard->ticks_left = outer_left < guard->allowed_ticks ? outer_left : guard->allowed_ticks;
    guard->ceiling = outer ? outer_ceiling : guard->used + guard->allowed_bytes;
    *status = lua_resume(thread, L, *count, count);
    const char *limit = *status == LUA_OK && !guard->refused ? NULL : breach(guard);
    guard->ticks_left = outer_left == INT_MAX ? INT_MAX : outer_left - (guard->ticks - started);
    guard->running = outer;
    guard->ceiling = outer_ceiling;
    guard->refused = 0;
    return limit;
}

/*
 * core.guard(context, f, ...) calls f as pcall does, under the limits. One that stops it gives a
 * failure of the kind "limit". It runs as a thread, whose frames outlive even an error of memory.
 */
static int call(lua_State *L)
{
    lua_guard *guard = guard_of(L);
    int count = lua_gettop(L) - 2, status = LUA_OK;
    lua_State *thread = lua_newthread(L);
    lua_insert(L, 1);
    if (!lua_checkstack(thread, count + 1))
        return luaL_error(L, "not enough memory");
    lua_xmove(L, thread, count + 1);

    push_caller(L);
    lua_insert(L, 2);
    set_caller(L);
    const char *limit = resume(guard, thread, L, &status, &count);
    set_caller(L);

    lua_pushboolean(L, status == LUA_OK && !limit);
    if (limit) {
        note_place(guard, thread);
        rc_text message = rc_say("%s%s", guard->first_place.text, limit);
        *guard->first_place.text = '\0';
        push_failure(L, "limit", message.text);
        return 2;
    }
    if (status != LUA_OK) {
        push_error(L, thread, status);
        return 2;
    }
    luaL_checkstack(L, count, "too many results");
    lua_xmove(thread, L, count);
    return count + 1;
}

/* core.off_the_clock(f, ...) calls f with the present call's clock stopped. */
static int off_the_clock(lua_State *L)
{
    lua_guard *guard = guard_of(L);
    const int left = guard ? guard->ticks_left : 0;
    if (guard)
        guard->ticks_left = INT_MAX;
    int status = lua_pcall(L, lua_gettop(L) - 1, LUA_MULTRET, 0);
    if (guard)
        guard->ticks_left = left;
    return status == LUA_OK ? lua_gettop(L) : lua_error(L);
}

/* core.renew_time() gives the present call its full time again. */
static int renew_time(lua_State *L)
{
    lua_guard *guard = guard_of(L);
    if (guard && guard->ticks_left != INT_MAX && guard->ticks_left > 0)
        guard->ticks_left = guard->allowed_ticks;
    return 0;
}

/* core.in_thread(thread, f, ...) calls f, which runs the thread, with the limits following it. */
static int in_thread(lua_State *L)
{
    lua_guard *guard = guard_of(L);
    lua_State *thread = lua_tothread(L, 1), *outer = guard ? guard->running : NULL;
    if (outer && thread)
        guard->running = thread;
    int status = lua_pcall(L, lua_gettop(L) - 2, LUA_MULTRET, 0);
    if (outer)
        guard->running = outer;
    if (outer && thread && breach(guard)) {
        note_place(guard, thread);
        arm(guard);
    }
    return status == LUA_OK ? lua_gettop(L) - 1 : lua_error(L);
}

void open_guard(lua_State *L)
{
    static const luaL_Reg functions[] = {{"guard", call},
                                         {"in_thread", in_thread},
                                         {"renew_time", renew_time},
                                         {"set_limits", set_limits},
                                         {"stop_at_interrupt", stop_at_interrupt},
                                         {"off_the_clock", off_the_clock},
                                         {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
}
