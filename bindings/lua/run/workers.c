/*
 * Threads that do numbered tasks, each in a Lua state of its own. They take the tasks in order, and
 * their answers are handed on in that order, however they finish.
 */
#include "lua/run/run.h"
#include "lua/sandbox/guard.h"

#include <lualib.h>
#include <stdlib.h>

#define WORKERS "refcarbon.workers"

/* No worker takes another task while the answers that wait are larger than this. */
enum { MOST_WAITING_BYTES = 4 << 20 };

typedef struct answer {
    char *bytes;
    size_t size;
} answer;

/* Its user values keep `module`, `setup`, `answers` and `threads`. */
typedef struct workers {
    const char *module, *setup;
    core_part *const *parts;
    script_limits limits;
    os_thread *threads;
    size_t thread_count, task_count;
    cancellation cancel;
    os_monitor monitor;
    bool is_open;
    /* The monitor guards the rest. */
    answer *answers;
    size_t started, handed_on, waiting_bytes;
    rc_text problem; /* of a worker that could not go on */
} workers;

static bool next_task(workers *self, size_t *task)
{
    os_lock(&self->monitor);
    while (self->waiting_bytes > MOST_WAITING_BYTES && !atomic_load(&self->cancel.is_set))
        os_wait(&self->monitor);
    bool found = self->started < self->task_count && !atomic_load(&self->cancel.is_set);
    *task = self->started;
    self->started += found;
    os_unlock(&self->monitor);
    return found;
}

static void leave_answer(lua_State *L, workers *self, size_t task)
{
    answer made;
    made.bytes = packed(L, -1, &made.size);
    os_lock(&self->monitor);
    self->answers[task] = made;
    self->waiting_bytes += made.size;
    os_wake_all(&self->monitor);
    os_unlock(&self->monitor);
}

/* The module's `serve(setup)` gives the function that does a task. */
static int serve(lua_State *L)
{
    workers *self = lua_touserdata(L, 1);
    luaL_openlibs(L);
    guard_set_limits(L, self->limits);
    core_require(L, self->parts, true, self->module);
    lua_getfield(L, -1, "serve");
    push_unpacked(L, self->setup);
    lua_call(L, 1, 1);
    for (size_t task = 0; next_task(self, &task); lua_pop(L, 1)) {
        lua_pushvalue(L, -1);
        lua_pushinteger(L, (lua_Integer)task + 1);
        lua_call(L, 1, 1);
        leave_answer(L, self, task);
    }
    return 0;
}

static void give_up(workers *self, const char *problem)
{
    os_lock(&self->monitor);
    self->problem = rc_say("%s", problem ? problem : "a worker could not start");
    os_wake_all(&self->monitor);
    os_unlock(&self->monitor);
}

static void work(void *argument)
{
    workers *self = argument;
    lua_guard guard = {.cancel = &self->cancel};
    lua_State *L = guard_new_state(&guard);
    if (!L) {
        give_up(self, "not enough memory");
        return;
    }
    lua_pushcfunction(L, serve);
    lua_pushlightuserdata(L, self);
    if (lua_pcall(L, 1, 0, 0) != LUA_OK)
        give_up(self, lua_type(L, -1) == LUA_TSTRING ? lua_tostring(L, -1) : NULL);
    guard_close_state(&guard, L);
}

/* A worker that is stuck in a C function ends the process, with the error that closed them. */
static int close_workers(lua_State *L)
{
    workers *self = luaL_checkudata(L, 1, WORKERS);
    if (!self->is_open)
        return 0;
    if (lua_type(L, 2) == LUA_TSTRING || is_failure(L, 2))
        self->cancel.reason = rc_say("%s", luaL_tolstring(L, 2, NULL));
    os_lock(&self->monitor);
    atomic_store(&self->cancel.is_set, true);
    os_wake_all(&self->monitor);
    os_unlock(&self->monitor);
    for (size_t i = 0; i < self->thread_count; i++)
        os_join_thread(&self->threads[i]);
    for (size_t i = self->handed_on; i < self->started; i++)
        free(self->answers[i].bytes);
    os_close_monitor(&self->monitor);
    self->is_open = false;
    return 0;
}

static void *kept_block(lua_State *L, size_t size, int slot)
{
    void *block = memset(lua_newuserdatauv(L, size, 0), 0, size);
    lua_setiuservalue(L, -2, slot);
    return block;
}

/* core.workers(module, setup, tasks, threads) gives nothing if no thread can be started. */
static int new_workers(lua_State *L)
{
    const size_t tasks = (size_t)luaL_checkinteger(L, 3), threads = (size_t)luaL_checkinteger(L, 4);
    workers *self = new_object(L, WORKERS, sizeof *self, 4);
    self->module = lua_pushstring(L, luaL_checkstring(L, 1));
    lua_setiuservalue(L, -2, 1);
    push_packed(L, 2);
    self->setup = lua_tostring(L, -1);
    lua_setiuservalue(L, -2, 2);
    self->answers = kept_block(L, tasks * sizeof(answer), 3);
    self->threads = kept_block(L, threads * sizeof(os_thread), 4);
    self->task_count = tasks;
    self->parts = host_of(L)->parts;
    self->limits = guard_of(L)->limits;
    self->is_open = os_open_monitor(&self->monitor);
    while (self->is_open && self->thread_count < threads &&
           os_start_thread(&self->threads[self->thread_count], work, self))
        self->thread_count++;
    return self->thread_count > 0;
}

/* workers:next() waits for the answer to the next task. */
static int next_answer(lua_State *L)
{
    workers *self = luaL_checkudata(L, 1, WORKERS);
    answer *next = &self->answers[self->handed_on];
    os_lock(&self->monitor);
    while (!next->bytes && !*self->problem.text)
        os_wait(&self->monitor);
    const answer ready = *next;
    const rc_text problem = self->problem;
    os_unlock(&self->monitor);
    if (!ready.bytes) {
        lua_pushstring(L, problem.text);
        return lua_error(L);
    }
    push_unpacked(L, ready.bytes);
    free(ready.bytes);
    os_lock(&self->monitor);
    self->handed_on++;
    self->waiting_bytes -= ready.size;
    os_wake_all(&self->monitor);
    os_unlock(&self->monitor);
    return 1;
}

static int processors(lua_State *L)
{
    lua_pushinteger(L, os_processors());
    return 1;
}

void open_workers(lua_State *L)
{
    luaL_setfuncs(
        L, (luaL_Reg[]){{"workers", new_workers}, {"processors", processors}, {NULL, NULL}}, 0);
    new_class(L, WORKERS, (luaL_Reg[]){{"next", next_answer}, {NULL, NULL}}, close_workers);
    luaL_getmetatable(L, WORKERS);
    luaL_setfuncs(L, (luaL_Reg[]){{"__close", close_workers}, {NULL, NULL}}, 0);
    lua_pop(L, 1);
}
