/* The process on POSIX: its signals, its clock and its memory. */
#define _GNU_SOURCE
#include "os/os.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

bool os_own_path(char path[OS_PATH_SIZE], bool is_command)
{
    static const char landmark = 0;
    Dl_info info;
    return (is_command && os_real_path("/proc/self/exe", path)) ||
           (dladdr(&landmark, &info) && os_real_path(info.dli_fname, path));
}

long os_process_id(void)
{
    return getpid();
}

bool os_is_running(long process)
{
    if (kill((pid_t)process, 0) != 0)
        return errno != ESRCH;
    /* One that has ended and has not been waited for still takes signals, but has no program. */
    char path[40];
    (void)snprintf(path, sizeof path, "/proc/%ld/exe", process);
    return access("/proc/self/exe", F_OK) != 0 || access(path, F_OK) == 0 || errno != ENOENT;
}

bool os_is_terminal(int stream)
{
    return isatty(stream);
}

double os_seconds(void)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int os_processors(void)
{
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (int)count : 1;
}

static void handle(int signal, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    (void)sigaction(signal, &action, NULL);
}

static void on_shrunk_file(int signal)
{
    (void)signal;
    os_die((const char *[]){"a file changed while the run was reading it; run it again\n", NULL},
           1);
}

char *os_map(int file, size_t size)
{
    const int rights = PROT_READ | PROT_WRITE;
    char *view = mmap(NULL, size + 1, rights, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (view == MAP_FAILED)
        return NULL;
    if (mmap(view, size, rights, MAP_PRIVATE | MAP_FIXED, file, 0) == MAP_FAILED) {
        os_unmap(view, size);
        return NULL;
    }
    handle(SIGBUS, on_shrunk_file);
    return view;
}

void os_let_go(char *view, size_t size)
{
    const size_t page = 1 << 16; /* a multiple of any system's */
    (void)madvise(view, size / page * page, MADV_DONTNEED);
}

void os_unmap(char *view, size_t size)
{
    (void)munmap(view, size + 1);
}

void os_on_interrupt(void (*interrupt)(int))
{
    handle(SIGINT, interrupt ? interrupt : SIG_DFL);
}

/* Each closed one is opened the wrong way round, so that using it still fails. */
static void reserve_standard_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) {
        int direction = stream == STDIN_FILENO ? O_WRONLY : O_RDONLY;
        if (fcntl(stream, F_GETFD) < 0 && open("/dev/null", direction) < 0)
            (void)open("/", O_RDONLY);
    }
}

void os_prepare_process(void)
{
    reserve_standard_streams();
    handle(SIGPIPE, SIG_IGN);
    handle(SIGXFSZ, SIG_IGN);
#ifdef __GLIBC__
    (void)mallopt(M_TRIM_THRESHOLD, 32 << 20); /* one country's memory serves the next */
    (void)mallopt(M_MMAP_THRESHOLD, 2 << 20);
    (void)mallopt(M_TOP_PAD, 1 << 20);
#endif
}

void os_will_fill(void *block, size_t size)
{
#ifdef MADV_HUGEPAGE
    const size_t page = (size_t)2 << 20, skip = -(uintptr_t)block % page;
    if (size > skip + page)
        (void)madvise((char *)block + skip, (size - skip) / page * page, MADV_HUGEPAGE);
#else
    (void)block, (void)size;
#endif
}
