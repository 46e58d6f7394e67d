/* What a path leads to on Windows: its kind, its spelling on the disk, and its end past links. */
#include "os/windows/native.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <wchar.h>

static bool find(const wchar_t *path, WIN32_FIND_DATAW *found)
{
    HANDLE search = FindFirstFileExW(path, FindExInfoBasic, found, FindExSearchNameMatch, NULL, 0);
    return search != INVALID_HANDLE_VALUE && FindClose(search);
}

/* A symbolic link or a junction. A file that OneDrive keeps has a tag too, and is no link. */
static bool is_link(const WIN32_FIND_DATAW *found)
{
    const DWORD tag = found->dwReserved0;
    return (found->dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) &&
           (tag == 0 || IsReparseTagNameSurrogate(tag));
}

/* A disk that is attached to a folder has no other path. */
static bool is_mounted_disk(const wchar_t *path)
{
    wchar_t folder[OS_PATH_SIZE + 1], volume[MAX_PATH];
    wcscat(wcscpy(folder, path), L"\\");
    return GetVolumeNameForVolumeMountPointW(folder, volume, MAX_PATH);
}

/* Gives each part that exists its name on the disk: PROGRA~1 and "program files" have one. */
static bool spell(const native_path *path, char spelt[OS_PATH_SIZE], bool *has_link)
{
    wchar_t text[OS_PATH_SIZE + MAX_PATH];
    size_t length = path->root;
    wmemcpy(text, path->text, length);
    text[length] = 0;
    for (const wchar_t *part = path->text + path->root; *part;) {
        const size_t size = wcscspn(part, L"\\");
        WIN32_FIND_DATAW found;
        if (length + size >= OS_PATH_SIZE)
            return false;
        wmemcpy(text + length, part, size)[size] = 0;
        if (find(text, &found)) {
            wcscpy(text + length, found.cFileName);
            *has_link |= is_link(&found) && !is_mounted_disk(text);
        }
        length = wcslen(wcscat(text, L"\\"));
        part += size + (part[size] ? 1 : 0);
    }
    return from_native(text, spelt);
}

const char *os_spelling(const char *path, char room[OS_PATH_SIZE])
{
    native_path native;
    bool has_link = false;
    return *path == '/' && to_native(path, &native) && spell(&native, room, &has_link) ? room
                                                                                       : path;
}

/* Some disks cannot give a file's final path. The given one then serves, if it passes no link. */
bool os_real_path(const char *path, char real[OS_PATH_SIZE])
{
    native_path native;
    wchar_t final[OS_PATH_SIZE];
    if (is_top(path))
        return snprintf(real, OS_PATH_SIZE, "/") > 0;
    if (!to_native(path, &native))
        return false;
    HANDLE file = open_shared(native.text, 0, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
    if (file == INVALID_HANDLE_VALUE)
        return false;
    const DWORD length = GetFinalPathNameByHandleW(file, final, OS_PATH_SIZE, 0);
    CloseHandle(file);
    if (length > 0 && length < OS_PATH_SIZE &&
        !(from_native(final, real) && to_native(real, &native)))
        return false;
    bool has_link = false;
    const bool is_spelt = spell(&native, real, &has_link);
    errno = ELOOP;
    return is_spelt && !has_link;
}

os_kind os_kind_of(const char *path, bool follow_links)
{
    native_path native;
    WIN32_FIND_DATAW found;
    if (is_top(path))
        return OS_FOLDER;
    if (!to_native(path, &native))
        return OS_NOTHING;
    const DWORD attributes = GetFileAttributesW(native.text);
    if (!succeeded(attributes != INVALID_FILE_ATTRIBUTES))
        return OS_NOTHING;
    if ((attributes & FILE_ATTRIBUTE_REPARSE_POINT) && find(native.text, &found) &&
        is_link(&found)) {
        if (!follow_links)
            return OS_LINK;
        HANDLE end = open_shared(native.text, 0, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
        if (end == INVALID_HANDLE_VALUE)
            return OS_NOTHING;
        CloseHandle(end);
    }
    return attributes & FILE_ATTRIBUTE_DIRECTORY ? OS_FOLDER : OS_FILE;
}

bool os_own_path(char path[OS_PATH_SIZE], bool is_command)
{
    (void)is_command;
    wchar_t own[OS_PATH_SIZE];
    char plain[OS_PATH_SIZE];
    return succeeded(GetModuleFileNameW(NULL, own, OS_PATH_SIZE) > 0) && from_native(own, plain) &&
           os_real_path(plain, path);
}

const char *os_temporary_folder(char room[OS_PATH_SIZE])
{
    wchar_t folder[MAX_PATH + 1];
    return GetTempPathW(MAX_PATH + 1, folder) > 0 && from_native(folder, room) ? room : ".";
}
