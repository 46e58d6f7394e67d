/*
 * Limits on a script's time and memory.
 *
 * A timer ticks, and the allocator counts. Past a limit, either sets a hook that raises an error
 * before every instruction, so no pcall can outlast it. No hook runs inside a C function such as
 * string.find, so a script that is still running some ticks later ends the process. Only the
 * command sets limits; signals make this state global.
 */
#include "binding.h"
#include "os.h"

#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum { TICKS_PER_SECOND = 10, GRACE_TICKS = 15, BLOCK_OVERHEAD = 16 };

static struct {
    lua_State *volatile running;
    volatile sig_atomic_t ticks_left; /* of the innermost call; INT_MAX while no clock runs */
    volatile sig_atomic_t ticks, interrupted;
    int allowed_ticks;
    size_t used, ceiling, allowed_bytes;
    size_t refused; /* the size of the block that was last refused and not granted since */
    rc_text too_slow, too_large, first_place;
} guard = {.ticks_left = INT_MAX, .ceiling = SIZE_MAX};

static const char *breach(void)
{
    return guard.interrupted       ? "stopped by Ctrl-C"
           : guard.ticks_left <= 0 ? guard.too_slow.text
           : guard.refused         ? guard.too_large.text
                                   : NULL;
}

static void note_place(lua_State *thread)
{
    lua_Debug place;
    if (!*guard.first_place.text && script_place(thread, &place))
        guard.first_place = rc_say("%s:%d: ", place.source + 1, place.currentline);
}

static void stop(lua_State *L, lua_Debug *event)
{
    (void)event;
    if (!breach()) {
        lua_sethook(L, NULL, 0, 0);
        return;
    }
    note_place(L);
    lua_pushliteral(L, "not enough memory"); /* exists already, and calls no message handler */
    lua_error(L);
}

static void arm(void)
{
    if (guard.running)
        lua_sethook(guard.running, stop, LUA_MASKCOUNT, 1);
}

/* The thread is deep in a C function and its Lua frames are at rest, so they can be read. */
static void die(void)
{
    lua_Debug place;
    char digits[16] = "", *line = digits + sizeof digits - 1;
    if (*guard.first_place.text || !script_place(guard.running, &place))
        os_die((const char *[]){guard.first_place.text, guard.too_slow.text, "\n", NULL}, 1);
    for (int n = place.currentline; n > 0; n /= 10)
        *--line = (char)('0' + n % 10);
    os_die((const char *[]){place.source + 1, ":", line, ": ", guard.too_slow.text, "\n", NULL}, 1);
}

static void tick(int signal)
{
    (void)signal;
    guard.ticks++;
    if (guard.ticks_left == INT_MAX || --guard.ticks_left > 0)
        return;
    if (guard.ticks_left < -GRACE_TICKS)
        die();
    arm();
}

void *guard_allocate(void *unused, void *block, size_t old_size, size_t size)
{
    (void)unused;
    size_t others = guard.used - (block ? old_size + BLOCK_OVERHEAD : 0);
    if (size == 0) {
        free(block);
        guard.used = others;
        return NULL;
    }
    bool grows = !block || size > old_size;
    if (grows && guard.ceiling != SIZE_MAX &&
        (others > guard.ceiling || size > guard.ceiling - others)) {
        guard.refused = size; /* Lua now collects, and asks again */
        arm();
        return NULL;
    }
    void *resized = realloc(block, size);
    if (resized)
        guard.used = others + size + BLOCK_OVERHEAD;
    if (size == guard.refused)
        guard.refused = 0;
    return resized;
}

/* core.set_limits(seconds, megabytes) */
static int set_limits(lua_State *L)
{
    double seconds = luaL_checknumber(L, 1), megabytes = luaL_checknumber(L, 2);
    guard.allowed_ticks = seconds < 1e8 ? (int)(seconds * TICKS_PER_SECOND) + 1 : INT_MAX - 1;
    guard.allowed_bytes =
        megabytes < (double)(SIZE_MAX >> 22) ? (size_t)megabytes << 20 : SIZE_MAX / 4;
    guard.too_slow =
        rc_say("the script ran past the time limit of %g s; look for an endless loop, or "
               "raise the limit with --time-limit",
               seconds);
    guard.too_large = rc_say("the script needs more than the memory limit of %g MB; look for an "
                             "endless loop, or raise the limit with --memory-limit",
                             megabytes);
    os_start_ticks(tick, 1000 / TICKS_PER_SECOND);
    return 0;
}

static void interrupt(int signal)
{
    (void)signal;
    guard.interrupted = 1;
    os_on_interrupt(NULL);
    arm();
}

/* After core.stop_at_interrupt(true), Ctrl-C stops the script as a limit does. A second ends all.
 */
static int stop_at_interrupt(lua_State *L)
{
    os_on_interrupt(lua_toboolean(L, 1) ? interrupt : NULL);
    guard.interrupted = 0;
    return 0;
}

/* Gives an error that has no place the line at which its thread died. */
static void push_error(lua_State *L, lua_State *thread, int status)
{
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

/*
 * core.guard(f, ...) calls f as pcall does, under the limits. A third result tells that a limit
 * stopped it. It runs as a thread, whose frames outlive even an error of memory.
 */
static int call(lua_State *L)
{
    int count = lua_gettop(L), results = 0;
    lua_State *thread = lua_newthread(L);
    lua_insert(L, 1);
    if (!lua_checkstack(thread, count))
        return luaL_error(L, "not enough memory");
    lua_xmove(L, thread, count);

    lua_State *outer = guard.running;
    const int outer_left = guard.ticks_left, started = guard.ticks;
    const size_t outer_ceiling = guard.ceiling;
    if (guard.allowed_ticks) {
        guard.running = thread;
        guard.ticks_left = outer_left < guard.allowed_ticks ? outer_left : guard.allowed_ticks;
        guard.ceiling = outer ? outer_ceiling : guard.used + guard.allowed_bytes;
    }
    int status = lua_resume(thread, L, count - 1, &results);
    const char *limit = status == LUA_OK && !guard.refused ? NULL : breach();
    if (guard.allowed_ticks) {
        guard.ticks_left = outer_left == INT_MAX ? INT_MAX : outer_left - (guard.ticks - started);
        guard.running = outer;
        guard.ceiling = outer_ceiling;
        guard.refused = 0;
    }

    lua_pushboolean(L, status == LUA_OK && !limit);
    if (limit) {
        note_place(thread);
        rc_text message = rc_say("%s%s", guard.first_place.text, limit);
        *guard.first_place.text = '\0';
        lua_pushstring(L, message.text);
        lua_pushboolean(L, true);
        return 3;
    }
    if (status != LUA_OK) {
        push_error(L, thread, status);
        return 2;
    }
    luaL_checkstack(L, results, "too many results");
    lua_xmove(thread, L, results);
    return results + 1;
}

/* core.unclocked(f, ...) calls f with the present call's clock stopped. */
static int unclocked(lua_State *L)
{
    const int left = guard.ticks_left;
    if (guard.allowed_ticks)
        guard.ticks_left = INT_MAX;
    int status = lua_pcall(L, lua_gettop(L) - 1, LUA_MULTRET, 0);
    if (guard.allowed_ticks)
        guard.ticks_left = left;
    return status == LUA_OK ? lua_gettop(L) : lua_error(L);
}

/* core.renew() gives the present call its full time again. */
static int renew(lua_State *L)
{
    (void)L;
    if (guard.ticks_left != INT_MAX && guard.ticks_left > 0)
        guard.ticks_left = guard.allowed_ticks;
    return 0;
}

/* core.in_thread(thread, f, ...) calls f, which runs the thread, with the limits following it. */
static int in_thread(lua_State *L)
{
    lua_State *thread = lua_tothread(L, 1), *outer = guard.running;
    if (outer && thread)
        guard.running = thread;
    int status = lua_pcall(L, lua_gettop(L) - 2, LUA_MULTRET, 0);
    if (outer)
        guard.running = outer;
    if (breach() && thread) {
        note_place(thread);
        arm();
    }
    return status == LUA_OK ? lua_gettop(L) - 1 : lua_error(L);
}

void open_guard(lua_State *L)
{
    static const luaL_Reg functions[] = {{"guard", call},
                                         {"in_thread", in_thread},
                                         {"renew", renew},
                                         {"set_limits", set_limits},
                                         {"stop_at_interrupt", stop_at_interrupt},
                                         {"unclocked", unclocked},
                                         {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
}
