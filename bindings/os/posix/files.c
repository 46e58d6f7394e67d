/* Files and folders on POSIX, with Linux's atomic exchange where it has it. */
#define _GNU_SOURCE
#include "os/os.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *os_plain_path(const char *typed, char room[OS_PATH_SIZE])
{
    (void)room;
    return typed;
}

const char *os_spelling(const char *path, char room[OS_PATH_SIZE])
{
    (void)room;
    return path;
}

bool os_allows_name(const char *path)
{
    (void)path;
    return true;
}

const char *os_temporary_folder(char room[OS_PATH_SIZE])
{
    (void)room;
    const char *folder = getenv("TMPDIR");
    return folder ? folder : "/tmp";
}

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

bool os_write_all(int file, const char *bytes, size_t size)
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

bool os_is_held(const char *path)
{
    (void)path;
    return false;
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
#ifdef __linux__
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

_Noreturn void os_die(const char *const *words, int status)
{
    while (*words && write(STDERR_FILENO, *words, strlen(*words)) >= 0)
        words++;
    _exit(status);
}
