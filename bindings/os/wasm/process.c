/* The process as WebAssembly: one thread, no signals and no terminal. Its files are posix/'s. */
#define _GNU_SOURCE
#include "os/os.h"
#include "os/wasm/steps.h"

#include <emscripten.h>
#include <signal.h>
#include <stdio.h>

/* The host puts scripts/ and factors/ beside it. */
bool os_own_path(char path[OS_PATH_SIZE], bool is_command)
{
    (void)is_command;
    return snprintf(path, OS_PATH_SIZE, "/refcarbon/refcarbon") > 0;
}

void os_prepare_process(void)
{
}

long os_process_id(void)
{
    return 1;
}

/* It cannot see the host's processes, so it must leave their folders alone. */
bool os_is_running(long process)
{
    (void)process;
    return true;
}

bool os_is_terminal(int stream)
{
    (void)stream;
    return false;
}

char *os_edit_line(const char *prompt, os_completer *candidate)
{
    (void)prompt, (void)candidate;
    return NULL;
}

void os_on_interrupt(void (*interrupt)(int))
{
    (void)interrupt;
}

double os_seconds(void)
{
    return emscripten_get_now() / 1000;
}

/* ---- Time limits ----------------------------------------------------------------------------- */

enum { STEPS_PER_LOOK = 2000 };
static os_timer *current;
static double tick_seconds, last_tick;
int os_steps_left;

/* One tick at most, so that a script is not blamed for the time that a computer slept. */
void os_look_at_clock(void)
{
    const double now = os_seconds();
    os_steps_left = STEPS_PER_LOOK;
    if (current && now - last_tick >= tick_seconds) {
        last_tick = now;
        current->tick(current->context);
    }
}

bool os_start_timer(os_timer *timer, void (*tick)(void *), void *context, int milliseconds)
{
    *timer = (os_timer){.tick = tick, .context = context};
    current = timer;
    tick_seconds = milliseconds / 1000.0;
    last_tick = os_seconds();
    return true;
}

void os_stop_timer(os_timer *timer)
{
    timer->tick = NULL;
    current = NULL;
}

/* ---- No thread starts, so nothing is locked -------------------------------------------------- */

int os_processors(void)
{
    return 1;
}

bool os_start_thread(os_thread *thread, void (*run)(void *), void *argument)
{
    (void)thread, (void)run, (void)argument;
    return false;
}

void os_join_thread(os_thread *thread)
{
    (void)thread;
}

bool os_open_monitor(os_monitor *monitor)
{
    (void)monitor;
    return false;
}

static void do_nothing(os_monitor *monitor)
{
    (void)monitor;
}

void os_close_monitor(os_monitor *monitor) __attribute__((alias("do_nothing")));
void os_lock(os_monitor *monitor) __attribute__((alias("do_nothing")));
void os_unlock(os_monitor *monitor) __attribute__((alias("do_nothing")));
void os_wait(os_monitor *monitor) __attribute__((alias("do_nothing")));
void os_wake_all(os_monitor *monitor) __attribute__((alias("do_nothing")));

/* The engine's simulation calls it, and Emscripten has none. */
int pthread_sigmask(int how, const sigset_t *restrict set, sigset_t *restrict old)
{
    (void)how, (void)set, (void)old;
    return 0;
}
