/* POSIX, with Linux's atomic exchange and extended attributes where it has them. */
#define _GNU_SOURCE
#include "os/os.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <poll.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif
#ifdef __linux__
#include <linux/limits.h>
#include <sys/xattr.h>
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

/* After a read or write has failed: waits if the stream was only not ready. */
static bool should_retry(int file, short event)
{
    if (errno == EAGAIN || errno == EWOULDBLOCK)
        return poll(&(struct pollfd){.fd = file, .events = event}, 1, -1) >= 0 || errno == EINTR;
    return errno == EINTR;
}

ptrdiff_t os_read(int file, void *buffer, size_t size)
{
    ptrdiff_t got = read(file, buffer, size);
    while (got < 0 && should_retry(file, POLLIN))
        got = read(file, buffer, size);
    return got;
}

void os_close(int file)
{
    (void)close(file);
}

static bool write_all(int file, const char *bytes, size_t size)
{
    while (size > 0) {
        ptrdiff_t written = write(file, bytes, size);
        if (written >= 0) {
            bytes += written;
            size -= (size_t)written;
        } else if (!should_retry(file, POLLOUT)) {
            return false;
        }
    }
    return true;
}

/* Not stdio's buffer, which drops its bytes when a non-blocking stream is full. */
static struct {
    char bytes[4096];
    size_t size;
    int error;
    bool is_terminal;
} output;

static bool write_output(const char *bytes, size_t size)
{
    if (!output.error && !write_all(STDOUT_FILENO, bytes, size))
        output.error = errno;
    errno = output.error;
    return !output.error;
}

bool os_flush(void)
{
    size_t size = output.size;
    output.size = 0;
    return write_output(output.bytes, size);
}

bool os_write(int stream, const char *bytes, size_t size)
{
    if (stream == OS_ERROR)
        return write_all(STDERR_FILENO, bytes, size);
    if (output.error || size > sizeof output.bytes - output.size) {
        if (!os_flush())
            return false;
        if (size > sizeof output.bytes)
            return write_output(bytes, size);
    }
    memcpy(output.bytes + output.size, bytes, size);
    output.size += size;
    if (output.is_terminal && memchr(bytes, '\n', size))
        return os_flush();
    return true;
}

void os_make_blocking(int stream)
{
    int flags = fcntl(stream, F_GETFL);
    if (flags >= 0)
        (void)fcntl(stream, F_SETFL, flags & ~O_NONBLOCK);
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

bool os_make_private_folder(const char *path)
{
    return mkdir(path, S_IRWXU) == 0;
}

bool os_make_private(const char *folder)
{
    return chmod(folder, S_IRWXU) == 0;
}

bool os_may_change(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return false;
    mode_t write_bits = status.st_uid == geteuid() ? S_IWUSR : S_IWUSR | S_IWGRP | S_IWOTH;
    if (!(status.st_mode & write_bits)) {
        errno = EACCES;
        return false;
    }
    if (S_ISDIR(status.st_mode))
        return access(path, W_OK | X_OK) == 0;
    /* To replace a colleague's file takes the right to write in its folder, not in the file. */
    return access(path, W_OK) == 0 || errno == EACCES;
}

#ifdef __linux__
static const char acl_name[] = "system.posix_acl_access";

static bool has_acl(const char *path)
{
    return getxattr(path, acl_name, NULL, 0) > 0;
}

/* Sets or removes one attribute, so that `to` has it as `from` does. */
static bool copy_attribute(const char *from, const char *to, const char *name)
{
    char wanted[XATTR_SIZE_MAX], present[XATTR_SIZE_MAX];
    ptrdiff_t size = getxattr(from, name, wanted, sizeof wanted);
    if (size < 0)
        return errno == ENODATA && (removexattr(to, name) == 0 || errno == ENODATA);
    if (getxattr(to, name, present, sizeof present) == size &&
        memcmp(wanted, present, (size_t)size) == 0)
        return true;
    return setxattr(to, name, wanted, (size_t)size, 0) == 0;
}

/* These vouch for the old file's bytes, and would be false of the new one's. */
static bool is_about_content(const char *name)
{
    return strcmp(name, "security.capability") == 0 || strcmp(name, "security.ima") == 0 ||
           strcmp(name, "security.evm") == 0;
}

static bool copy_attributes(const char *from, const char *to, bool keeps_acl)
{
    const char *const paths[] = {to, from};
    char names[XATTR_LIST_MAX];
    for (size_t i = 0; i < 2; i++) {
        ptrdiff_t size = listxattr(paths[i], names, sizeof names);
        if (size < 0)
            return errno == ENOTSUP;
        for (const char *name = names; name < names + size; name += strlen(name) + 1) {
            if (is_about_content(name) || (keeps_acl && strcmp(name, acl_name) == 0))
                continue;
            if (!copy_attribute(from, to, name))
                return false;
        }
    }
    return true;
}
#else
static bool has_acl(const char *path)
{
    (void)path;
    return false;
}

static bool copy_attributes(const char *from, const char *to, bool keeps_acl)
{
    (void)from, (void)to, (void)keeps_acl;
    return true;
}
#endif

/* Looks at the result, since chmod may drop the setgid bit and still report success. */
static bool set_mode(const char *path, mode_t mode)
{
    struct stat status;
    (void)chmod(path, mode);
    errno = EPERM;
    return stat(path, &status) == 0 && (status.st_mode & 07777) == mode;
}

bool os_copy_folder_access(const char *from, const char *to)
{
    struct stat old;
    return stat(from, &old) == 0 && chown(to, old.st_uid, old.st_gid) == 0 &&
           copy_attributes(from, to, false) && set_mode(to, old.st_mode & 07777);
}

static bool is_in_setgid_folder(const char *path)
{
    char folder[OS_PATH_SIZE];
    struct stat status;
    (void)snprintf(folder, sizeof folder, "%s", path);
    return stat(dirname(folder), &status) == 0 && (status.st_mode & S_ISGID);
}

bool os_copy_file_access(const char *from, const char *to)
{
    struct stat old, new;
    if (stat(from, &old) != 0 || stat(to, &new) != 0)
        return false;
    mode_t mode = old.st_mode & 0777;
    bool was_public = (mode & 0444) == 0444 && !has_acl(from);
    bool keeps_group = new.st_gid == old.st_gid || (was_public && is_in_setgid_folder(to));
    bool keeps_acl = was_public && has_acl(to);
    if (!keeps_group && chown(to, (uid_t)-1, old.st_gid) != 0) {
        mode_t shared = mode & (mode >> 3) & S_IRWXO; /* what the group and the others both had */
        mode = (mode & S_IRWXU) | (shared << 3) | shared;
    }
    if (!copy_attributes(from, to, keeps_acl) || !(keeps_acl || set_mode(to, mode)))
        return false;
    return new.st_uid == old.st_uid || chown(to, old.st_uid, (gid_t)-1) == 0 || errno == EPERM ||
           errno == EINVAL;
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

void os_start_sync(const char *path)
{
#ifdef SYNC_FILE_RANGE_WRITE
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file >= 0) {
        (void)sync_file_range(file, 0, 0, SYNC_FILE_RANGE_WRITE);
        (void)close(file);
    }
#else
    (void)path;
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
    *timer = (os_timer){tick, context, handle};
    return timer_settime(handle, 0, &(struct itimerspec){interval, interval}, NULL) == 0;
}

void os_stop_timer(os_timer *timer)
{
    if (timer->tick)
        (void)timer_delete(timer->handle);
    timer->tick = NULL;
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

static void flush_at_exit(void)
{
    (void)os_flush();
}

void os_prepare_process(void)
{
    reserve_standard_streams();
    output.is_terminal = isatty(STDOUT_FILENO);
    (void)atexit(flush_at_exit);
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

_Noreturn void os_die(const char *const *words, int status)
{
    while (*words && write(STDERR_FILENO, *words, strlen(*words)) >= 0)
        words++;
    _exit(status);
}
