/* The process on Windows. It has no signals: another thread holds one still, and acts for it. */
#include "os/windows/native.h"

#include <signal.h>
#include <stdlib.h>

long os_process_id(void)
{
    return (long)GetCurrentProcessId();
}

bool os_is_running(long process)
{
    HANDLE handle = OpenProcess(SYNCHRONIZE, FALSE, (DWORD)process);
    if (!handle)
        return GetLastError() == ERROR_ACCESS_DENIED;
    const bool is_running = WaitForSingleObject(handle, 0) == WAIT_TIMEOUT;
    CloseHandle(handle);
    return is_running;
}

double os_seconds(void)
{
    LARGE_INTEGER count, per_second;
    QueryPerformanceCounter(&count);
    QueryPerformanceFrequency(&per_second);
    return (double)count.QuadPart / (double)per_second.QuadPart;
}

int os_processors(void)
{
    DWORD_PTR allowed = 0, all = 0;
    GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all);
    return allowed ? __builtin_popcountll(allowed) : 1;
}

static HANDLE this_thread(void)
{
    const DWORD access = THREAD_SUSPEND_RESUME | THREAD_GET_CONTEXT | THREAD_QUERY_INFORMATION;
    return OpenThread(access, FALSE, GetCurrentThreadId());
}

/* SuspendThread only asks. To read the thread's registers waits until it stands still. */
static void hold(HANDLE thread)
{
    CONTEXT registers = {.ContextFlags = CONTEXT_CONTROL};
    SuspendThread(thread);
    GetThreadContext(thread, &registers);
}

/* ---- Time limits ----------------------------------------------------------------------------- */

typedef struct watch {
    const os_timer *timer;
    HANDLE thread, alarm;
    uint64_t interval, next_tick; /* of processor time, in units of 100 ns */
} watch;

static uint64_t processor_time(HANDLE thread)
{
    FILETIME start, end, system = {0}, user = {0};
    GetThreadTimes(thread, &start, &end, &system, &user);
    return (((uint64_t)system.dwHighDateTime + user.dwHighDateTime) << 32) + system.dwLowDateTime +
           user.dwLowDateTime;
}

static void CALLBACK on_alarm(void *context, BOOLEAN unused)
{
    (void)unused;
    watch *self = context;
    if (processor_time(self->thread) < self->next_tick)
        return;
    self->next_tick += self->interval;
    hold(self->thread);
    self->timer->tick(self->timer->context);
    ResumeThread(self->thread);
}

bool os_start_timer(os_timer *timer, void (*tick)(void *), void *context, int milliseconds)
{
    const DWORD period = (DWORD)milliseconds / 2;
    watch *self = malloc(sizeof *self);
    if (!self)
        return false;
    *self = (watch){timer, this_thread(), NULL, 10000ULL * (DWORD)milliseconds, 0};
    self->next_tick = processor_time(self->thread) + self->interval;
    *timer = (os_timer){tick, context, self};
    return self->thread && CreateTimerQueueTimer(&self->alarm, NULL, on_alarm, self, period, period,
                                                 WT_EXECUTEINTIMERTHREAD);
}

void os_stop_timer(os_timer *timer)
{
    watch *self = timer->handle;
    if (!timer->tick)
        return;
    if (self->alarm)
        DeleteTimerQueueTimer(NULL, self->alarm, INVALID_HANDLE_VALUE); /* waits for on_alarm */
    CloseHandle(self->thread);
    free(self);
    timer->tick = NULL;
}

/* ---- Ctrl-C ---------------------------------------------------------------------------------- */

static HANDLE main_thread;
static void (*volatile interrupt_handler)(int);

static BOOL WINAPI on_control(DWORD event)
{
    void (*const handler)(int) = interrupt_handler;
    if (event != CTRL_C_EVENT || !handler)
        return FALSE;
    hold(main_thread);
    handler(SIGINT);
    ResumeThread(main_thread);
    return TRUE;
}

void os_on_interrupt(void (*interrupt)(int))
{
    if (!main_thread) {
        main_thread = this_thread();
        SetConsoleCtrlHandler(on_control, TRUE);
    }
    interrupt_handler = interrupt;
}
