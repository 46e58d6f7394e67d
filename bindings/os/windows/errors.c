/* Windows' errors as errno's, and the calls that most often meet another program's open file. */
#include "os/windows/native.h"

#include <errno.h>

static const struct {
    DWORD error;
    int number;
} reasons[] = {
    {ERROR_ACCESS_DENIED, EACCES},
    {ERROR_ALREADY_EXISTS, EEXIST},
    {ERROR_BAD_NETPATH, ENOENT},
    {ERROR_BAD_NET_NAME, ENOENT},
    {ERROR_BROKEN_PIPE, EPIPE},
    {ERROR_DIRECTORY, ENOTDIR},
    {ERROR_DIR_NOT_EMPTY, ENOTEMPTY},
    {ERROR_DISK_FULL, ENOSPC},
    {ERROR_FILENAME_EXCED_RANGE, ENAMETOOLONG},
    {ERROR_FILE_EXISTS, EEXIST},
    {ERROR_FILE_NOT_FOUND, ENOENT},
    {ERROR_HANDLE_DISK_FULL, ENOSPC},
    {ERROR_INSUFFICIENT_BUFFER, ENAMETOOLONG},
    {ERROR_INVALID_HANDLE, EBADF},
    {ERROR_INVALID_NAME, EILSEQ},
    {ERROR_LOCK_VIOLATION, EBUSY},
    {ERROR_NOT_ENOUGH_MEMORY, ENOMEM},
    {ERROR_NO_DATA, EPIPE},
    {ERROR_NO_UNICODE_TRANSLATION, EILSEQ},
    {ERROR_PATH_NOT_FOUND, ENOENT},
    {ERROR_PIPE_NOT_CONNECTED, EPIPE},
    {ERROR_SHARING_VIOLATION, EBUSY},
    {ERROR_WRITE_PROTECT, EROFS},
};

bool succeeded(BOOL result)
{
    if (result)
        return true;
    const DWORD error = GetLastError();
    errno = EIO;
    for (size_t i = 0; i < sizeof reasons / sizeof *reasons; i++)
        if (reasons[i].error == error)
            errno = reasons[i].number;
    return false;
}

HANDLE open_shared(const wchar_t *path, DWORD access, DWORD creation, DWORD flags)
{
    const DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
    HANDLE file = CreateFileW(path, access, sharing, NULL, creation, flags, NULL);
    (void)succeeded(file != INVALID_HANDLE_VALUE);
    return file;
}

/* To replace a file that is open is "denied". */
bool patiently(BOOL (*call)(const wchar_t *, const wchar_t *), const wchar_t *a, const wchar_t *b)
{
    for (DWORD milliseconds = 1; !succeeded(call(a, b)); milliseconds *= 2) {
        if ((errno != EBUSY && errno != EACCES) || milliseconds > 1024)
            return false;
        Sleep(milliseconds);
    }
    return true;
}
