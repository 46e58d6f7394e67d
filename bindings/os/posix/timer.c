/* Linux's timer of one thread's processor time. */
#define _GNU_SOURCE
#include "os/os.h"

#include <signal.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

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
