/* Open files and the standard streams on Windows. */
#include "os/windows/native.h"

#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_AT_ONCE = 1 << 24, LONGEST_LINE = 8192 };

static HANDLE handle_of(int file)
{
    return (HANDLE)_get_osfhandle(file); /* NOLINT(performance-no-int-to-ptr): as Windows has it */
}

static DWORD at_once(size_t size)
{
    return size < MOST_AT_ONCE ? (DWORD)size : MOST_AT_ONCE;
}

int os_open(const char *path, size_t *size)
{
    native_path native;
    LARGE_INTEGER length;
    *size = 0;
    if (!path)
        return _dup(OS_INPUT);
    if (!to_native(path, &native))
        return -1;
    HANDLE handle = open_shared(native.text, GENERIC_READ, OPEN_EXISTING, 0);
    if (handle == INVALID_HANDLE_VALUE)
        return -1;
    if (GetFileSizeEx(handle, &length))
        *size = (size_t)length.QuadPart;
    const int file = _open_osfhandle((intptr_t)handle, _O_RDONLY);
    if (file < 0)
        CloseHandle(handle);
    return file;
}

ptrdiff_t os_read(int file, void *buffer, size_t size)
{
    HANDLE handle = handle_of(file);
    DWORD got = 0;
    if (is_console(handle))
        return read_console(handle, buffer, size);
    const BOOL is_read = ReadFile(handle, buffer, at_once(size), &got, NULL);
    return succeeded(is_read || GetLastError() == ERROR_BROKEN_PIPE) ? (ptrdiff_t)got : -1;
}

void os_close(int file)
{
    (void)_close(file);
}

bool os_write_all(int stream, const char *bytes, size_t size)
{
    HANDLE handle = handle_of(stream);
    if (is_console(handle))
        return write_console(handle, bytes, size);
    for (DWORD written = 0; size > 0; bytes += written, size -= written)
        if (!succeeded(WriteFile(handle, bytes, at_once(size), &written, NULL)))
            return false;
    return true;
}

bool os_is_terminal(int stream)
{
    return is_console(handle_of(stream));
}

/* The console has its own editing and history, and no completion. */
char *os_edit_line(const char *prompt, os_completer *candidate)
{
    (void)candidate;
    char line[LONGEST_LINE];
    (void)os_flush();
    (void)os_write_all(OS_OUTPUT, prompt, strlen(prompt));
    const ptrdiff_t size = os_read(OS_INPUT, line, sizeof line - 1);
    if (size <= 0)
        return NULL;
    line[size] = '\0';
    line[strcspn(line, "\r\n")] = '\0';
    return _strdup(line);
}

/* The progress line needs a console that takes escape sequences. */
void os_prepare_process(void)
{
    DWORD mode = 0;
    if (GetConsoleMode(handle_of(OS_ERROR), &mode))
        SetConsoleMode(handle_of(OS_ERROR), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    SetErrorMode(SEM_FAILCRITICALERRORS); /* no dialogue for a drive that has no disk in it */
}

_Noreturn void os_die(const char *const *words, int status)
{
    while (*words && os_write_all(OS_ERROR, *words, strlen(*words)))
        words++;
    TerminateProcess(GetCurrentProcess(), (UINT)status);
    abort();
}
