/* A console speaks UTF-16, whatever its code page. Files and pipes get UTF-8. */
#include "os/windows/native.h"

#include <string.h>

enum { STRETCH = 2048, CTRL_Z = 26 };

bool is_console(HANDLE handle)
{
    DWORD mode = 0;
    return GetConsoleMode(handle, &mode);
}

bool write_console(HANDLE console, const char *bytes, size_t size)
{
    while (size > 0) {
        wchar_t text[STRETCH];
        size_t taken = size < STRETCH ? size : STRETCH;
        while (taken < size && taken > STRETCH - 3 && (bytes[taken] & 0xC0) == 0x80)
            taken--; /* so that a character stays whole */
        const int length = MultiByteToWideChar(CP_UTF8, 0, bytes, (int)taken, text, STRETCH);
        DWORD written = 0;
        if (!succeeded(WriteConsoleW(console, text, (DWORD)length, &written, NULL)))
            return false;
        bytes += taken;
        size -= taken;
    }
    return true;
}

/* What has been typed and not yet asked for. Only the main thread reads. */
static struct {
    char bytes[3 * STRETCH];
    size_t next, end;
} typed;

/* Ctrl-Z ends the input. Ctrl-C gives an empty line. */
static bool read_stretch(HANDLE console)
{
    wchar_t text[STRETCH];
    DWORD length = 0;
    typed.next = typed.end = 0;
    if (!succeeded(ReadConsoleW(console, text, STRETCH, &length, NULL)))
        return false;
    if (length == 0 && GetLastError() == ERROR_OPERATION_ABORTED)
        text[length++] = '\n';
    if (length > 0 && *text != CTRL_Z)
        typed.end = (size_t)WideCharToMultiByte(CP_UTF8, 0, text, (int)length, typed.bytes,
                                                sizeof typed.bytes, NULL, NULL);
    return true;
}

ptrdiff_t read_console(HANDLE console, char *buffer, size_t size)
{
    SetLastError(ERROR_SUCCESS);
    if (typed.next == typed.end && !read_stretch(console))
        return -1;
    const size_t left = typed.end - typed.next, taken = size < left ? size : left;
    memcpy(buffer, typed.bytes + typed.next, taken);
    typed.next += taken;
    return (ptrdiff_t)taken;
}
