/* POSIX threads, which MinGW has too. */
#include "os/os.h"

#include <pthread.h>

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
