/* The linker puts these in place of the C library's. They take our paths, and act as POSIX's. */
#include "os/windows/native.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <string.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
char *__real_strerror(int number);

char *__wrap_strerror(int number)
{
    return number == EBUSY    ? "Another program has the file open"
           : number == EILSEQ ? "Windows does not allow that name"
                              : __real_strerror(number);
}

/* Every file is binary, and none is opened to append. */
FILE *__wrap_fopen(const char *path, const char *mode)
{
    native_path native;
    const bool writes = *mode == 'w';
    const DWORD creation = !writes ? OPEN_EXISTING : strchr(mode, 'x') ? CREATE_NEW : CREATE_ALWAYS;
    errno = EINVAL;
    if (!(writes || (*mode == 'r' && !strchr(mode, '+'))) || !to_native(path, &native))
        return NULL;
    HANDLE handle =
        open_shared(native.text, GENERIC_READ | (writes ? GENERIC_WRITE : 0), creation, 0);
    if (handle == INVALID_HANDLE_VALUE)
        return NULL;
    const int file = _open_osfhandle((intptr_t)handle, writes ? _O_RDWR : _O_RDONLY);
    FILE *stream = file >= 0 ? _fdopen(file, writes ? "w+b" : "rb") : NULL;
    if (!stream)
        (void)(file >= 0 ? _close(file) : CloseHandle(handle));
    return stream;
}

static bool is_folder(const wchar_t *path)
{
    const DWORD attributes = GetFileAttributesW(path);
    return attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY);
}

static BOOL remove_any(const wchar_t *path, const wchar_t *unused)
{
    (void)unused;
    return is_folder(path) ? RemoveDirectoryW(path) : DeleteFileW(path);
}

int __wrap_remove(const char *path)
{
    native_path native;
    return to_native(path, &native) && patiently(remove_any, native.text, NULL) ? 0 : -1;
}

/* A file replaces a file, and a folder an empty folder. */
static BOOL replace(const wchar_t *from, const wchar_t *to)
{
    if (is_folder(from) && is_folder(to) && !RemoveDirectoryW(to))
        return FALSE;
    return MoveFileExW(from, to, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH);
}

int __wrap_rename(const char *from, const char *to)
{
    native_path source, target;
    return to_native(from, &source) && to_native(to, &target) &&
                   patiently(replace, source.text, target.text)
               ? 0
               : -1;
}
/* NOLINTEND(bugprone-reserved-identifier) */
