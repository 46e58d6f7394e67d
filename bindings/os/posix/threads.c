/* POSIX threads, and Linux's timer of one thread's processor time. */
#define _GNU_SOURCE
#include "os/os.h"

#include <pthread.h>
#include <signal.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static void *run_thread(void *argument)
{
    const os_thread *thread = argument;
    thread->run(thread->argument);
    return NULL;
}

/* A thread gets the stack that the first one usually has, whatever the system's default. */
bool os_start_thread(os_thread *thread, void (*run)(void *), void *argument)
{
    _Static_assert(sizeof(pthread_t) <= sizeof thread->handle, "a thread must fit its handle");
    pthread_attr_t attributes;
    *thread = (os_thread){.run = run, .argument = argument};
    if (pthread_attr_init(&attributes) != 0)
        return false;
    (void)pthread_attr_setstacksize(&attributes, 8 << 20);
    int status = pthread_create((pthread_t *)&thread->handle, &attributes, run_thread, thread);
    (void)pthread_attr_destroy(&attributes);
    return status == 0;
}

void os_join_thread(os_thread *thread)
{
    (void)pthread_join(*(pthread_t *)&thread->handle, NULL);
}

typedef struct posix_monitor {
    pthread_mutex_t lock;
    pthread_cond_t changed;
} posix_monitor;
_Static_assert(sizeof(posix_monitor) <= sizeof(os_monitor), "a monitor must fit its handle");
_Static_assert(_Alignof(posix_monitor) <= _Alignof(os_monitor), "and be aligned by it");

static posix_monitor *posix(os_monitor *monitor)
{
    return (posix_monitor *)&monitor->handle;
}

bool os_open_monitor(os_monitor *monitor)
{
    return pthread_mutex_init(&posix(monitor)->lock, NULL) == 0 &&
           pthread_cond_init(&posix(monitor)->changed, NULL) == 0;
}

void os_close_monitor(os_monitor *monitor)
{
    (void)pthread_cond_destroy(&posix(monitor)->changed);
    (void)pthread_mutex_destroy(&posix(monitor)->lock);
}

void os_lock(os_monitor *monitor)
{
    (void)pthread_mutex_lock(&posix(monitor)->lock);
}

void os_unlock(os_monitor *monitor)
{
    (void)pthread_mutex_unlock(&posix(monitor)->lock);
}

void os_wait(os_monitor *monitor)
{
    /* NOLINTNEXTLINE(bugprone-spuriously-wake-up-functions,cert-con36-c,cert-con54-cpp): callers
     * loop */
    (void)pthread_cond_wait(&posix(monitor)->changed, &posix(monitor)->lock);
}

void os_wake_all(os_monitor *monitor)
{
    (void)pthread_cond_broadcast(&posix(monitor)->changed);
}

static void on_timer(int signal, siginfo_t *details, void *unused)
{
    (void)signal, (void)unused;
    const os_timer *timer = details->si_code == SI_TIMER ? details->si_value.sival_ptr : NULL;
    if (timer && timer->tick)
        timer->tick(timer->context);
}

/* The parent process may have left the signal blocked or ignored. */
bool os_start_timer(os_timer *timer, void (*tick)(void *), void *context, int milliseconds)
{
    struct sigaction action = {.sa_sigaction = on_timer, .sa_flags = SA_RESTART | SA_SIGINFO};
    struct sigevent event = {
        .sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGVTALRM, .sigev_value.sival_ptr = timer};
    event._sigev_un._tid = (pid_t)syscall(SYS_gettid);
    const struct timespec interval = {.tv_nsec = 1000000L * milliseconds};
    sigset_t signals;
    timer_t handle;
    if (sigemptyset(&signals) != 0 || sigaddset(&signals, SIGVTALRM) != 0 ||
        sigaction(SIGVTALRM, &action, NULL) != 0 ||
        pthread_sigmask(SIG_UNBLOCK, &signals, NULL) != 0 ||
        timer_create(CLOCK_THREAD_CPUTIME_ID, &event, &handle) != 0)
        return false;
    *timer = (os_timer){.tick = tick, .context = context, .handle = handle};
    return timer_settime(handle, 0, &(struct itimerspec){interval, interval}, NULL) == 0;
}

void os_stop_timer(os_timer *timer)
{
    if (timer->tick)
        (void)timer_delete(timer->handle);
    timer->tick = NULL;
}
