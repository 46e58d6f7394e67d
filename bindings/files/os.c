/* POSIX, with Linux's atomic exchange where there is one. */
#define _GNU_SOURCE
#include "os.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

os_kind os_kind_of(const char *path, bool follow_links)
{
    struct stat status;
    if ((follow_links ? stat(path, &status) : lstat(path, &status)) != 0)
        return OS_NOTHING;
    mode_t mode = status.st_mode;
    return S_ISREG(mode)   ? OS_FILE
           : S_ISDIR(mode) ? OS_FOLDER
           : S_ISLNK(mode) ? OS_LINK
                           : OS_STREAM;
}

bool os_same_device(const char *a, const char *b)
{
    struct stat first, second;
    return lstat(a, &first) == 0 && lstat(b, &second) == 0 && first.st_dev == second.st_dev;
}

bool os_real_path(const char *path, char real[OS_PATH_SIZE])
{
    return realpath(path, real) != NULL;
}

bool os_own_path(char path[OS_PATH_SIZE], bool is_command)
{
    static const char landmark = 0;
    Dl_info info;
    return (is_command && os_real_path("/proc/self/exe", path)) ||
           (dladdr(&landmark, &info) && os_real_path(info.dli_fname, path));
}

int os_open(const char *path, size_t *size)
{
    struct stat status;
    int file = path ? open(path, O_RDONLY | O_CLOEXEC) : dup(STDIN_FILENO);
    *size = file >= 0 && fstat(file, &status) == 0 && S_ISREG(status.st_mode)
                ? (size_t)status.st_size
                : 0;
    return file;
}

ptrdiff_t os_read(int file, void *buffer, size_t size)
{
    return read(file, buffer, size);
}

void os_close(int file)
{
    (void)close(file);
}

os_listing *os_list(const char *folder)
{
    return (os_listing *)opendir(folder);
}

const char *os_list_next(os_listing *listing)
{
    const struct dirent *entry = readdir((DIR *)listing);
    while (entry && (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0))
        entry = readdir((DIR *)listing);
    return entry ? entry->d_name : NULL;
}

void os_list_close(os_listing *listing)
{
    (void)closedir((DIR *)listing);
}

bool os_make_folder(const char *path)
{
    return mkdir(path, 0777) == 0;
}

bool os_copy_mode(const char *from, const char *to)
{
    struct stat status;
    return stat(from, &status) == 0 && chown(to, status.st_uid, status.st_gid) == 0 &&
           chmod(to, status.st_mode & 07777) == 0;
}

bool os_link(const char *from, const char *to)
{
    return linkat(AT_FDCWD, from, AT_FDCWD, to, 0) == 0;
}

bool os_exchange(const char *a, const char *b)
{
#ifdef RENAME_EXCHANGE
    return renameat2(AT_FDCWD, a, AT_FDCWD, b, RENAME_EXCHANGE) == 0;
#else
    (void)a, (void)b;
    errno = ENOSYS;
    return false;
#endif
}

bool os_sync(const char *path)
{
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    bool synced = fsync(file) == 0 || errno == EINVAL;
    return close(file) == 0 && synced;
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
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (int)count : 1;
}

static void handle(int signal, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    (void)sigaction(signal, &action, NULL);
}

void os_start_ticks(void (*tick)(int), int milliseconds)
{
    struct timeval interval = {.tv_usec = 1000L * milliseconds};
    if (tick)
        handle(SIGALRM, tick);
    (void)setitimer(ITIMER_REAL, &(struct itimerval){interval, interval}, NULL);
}

void os_on_interrupt(void (*interrupt)(int))
{
    handle(SIGINT, interrupt ? interrupt : SIG_DFL);
}

void os_prepare_process(void)
{
    handle(SIGXFSZ, SIG_IGN);
#ifdef __GLIBC__
    (void)mallopt(M_TRIM_THRESHOLD, 32 << 20); /* one country's memory serves the next */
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

_Noreturn void os_die(const char *const *words, int status)
{
    while (*words && write(STDERR_FILENO, *words, strlen(*words)) >= 0)
        words++;
    _exit(status);
}
