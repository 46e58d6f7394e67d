/* What the files of the Windows port share. */
#ifndef REFCARBON_NATIVE_H
#define REFCARBON_NATIVE_H

#include "os/os.h"

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

/* A path as Windows takes it at any length and with no rewriting: \\?\C:\data. */
typedef struct native_path {
    wchar_t text[OS_PATH_SIZE];
    size_t root; /* the length of its drive or share, with the backslash after it */
} native_path;

/* False for a device, a stream, a name that Windows forbids, and a share that no one has named. */
bool to_native(const char *path, native_path *native);
/* For a path that comes from Windows itself. Its share, if it has one, may be used from now on. */
bool from_native(const wchar_t *native, char path[OS_PATH_SIZE]);
/* The same leave for each share that a word of the command line names. */
void admit_shares(const char *word);
bool is_top(const char *path); /* "/", which holds the drives, and is no place on Windows */

/* Sets errno from GetLastError if a call has failed. */
bool succeeded(BOOL result);
/* Other programs may go on reading, writing and removing the file. */
HANDLE open_shared(const wchar_t *path, DWORD access, DWORD creation, DWORD flags);
/* Tries again for two seconds while another program holds the file, as a virus scanner may. */
bool patiently(BOOL (*call)(const wchar_t *, const wchar_t *), const wchar_t *a, const wchar_t *b);

bool is_console(HANDLE handle);
ptrdiff_t read_console(HANDLE console, char *buffer, size_t size);
bool write_console(HANDLE console, const char *bytes, size_t size);

#endif
