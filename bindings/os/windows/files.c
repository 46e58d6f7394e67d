/* Files and folders on Windows. */
#include "os/windows/native.h"

#include <aclapi.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

struct os_listing {
    HANDLE search;
    WIN32_FIND_DATAW found;
    bool has_more;
    char name[3 * MAX_PATH];
};

os_listing *os_list(const char *folder)
{
    native_path native;
    wchar_t pattern[OS_PATH_SIZE + 2];
    os_listing *listing = to_native(folder, &native) ? malloc(sizeof *listing) : NULL;
    if (!listing)
        return NULL;
    wcscat(wcscpy(pattern, native.text), native.text[native.root] ? L"\\*" : L"*");
    listing->search = FindFirstFileW(pattern, &listing->found);
    listing->has_more = listing->search != INVALID_HANDLE_VALUE;
    if (succeeded(listing->has_more || GetLastError() == ERROR_FILE_NOT_FOUND)) /* an empty disk */
        return listing;
    free(listing);
    return NULL;
}

const char *os_list_next(os_listing *listing)
{
    char *name = listing->name;
    while (listing->has_more) {
        WideCharToMultiByte(CP_UTF8, 0, listing->found.cFileName, -1, name, sizeof listing->name,
                            NULL, NULL);
        listing->has_more = FindNextFileW(listing->search, &listing->found);
        if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0)
            return name;
    }
    return NULL;
}

void os_list_close(os_listing *listing)
{
    if (listing->search != INVALID_HANDLE_VALUE)
        FindClose(listing->search);
    free(listing);
}

bool os_make_folder(const char *path)
{
    native_path native;
    return to_native(path, &native) && succeeded(CreateDirectoryW(native.text, NULL));
}

/* Only hidden: the files that are made in it would keep any narrower rights when they leave it. */
bool os_make_private(const char *folder)
{
    native_path native;
    return to_native(folder, &native) &&
           succeeded(SetFileAttributesW(native.text, FILE_ATTRIBUTE_HIDDEN));
}

bool os_make_private_folder(const char *path)
{
    if (!os_make_folder(path))
        return false;
    (void)os_make_private(path);
    return true;
}

/* A folder's mark of "read-only" only tells Explorer how to show it. */
bool os_may_change(const char *path)
{
    native_path native;
    if (!to_native(path, &native))
        return false;
    const DWORD attributes = GetFileAttributesW(native.text);
    if (!succeeded(attributes != INVALID_FILE_ATTRIBUTES))
        return false;
    errno = EACCES;
    if (!(attributes & FILE_ATTRIBUTE_DIRECTORY))
        return !(attributes & FILE_ATTRIBUTE_READONLY);
    HANDLE folder =
        open_shared(native.text, FILE_ADD_FILE, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
    return folder != INVALID_HANDLE_VALUE ? CloseHandle(folder) : errno != EACCES;
}

static BOOL open_alone(const wchar_t *path, const wchar_t *unused)
{
    (void)unused;
    HANDLE file = CreateFileW(path, DELETE, 0, NULL, OPEN_EXISTING, 0, NULL);
    return file != INVALID_HANDLE_VALUE && CloseHandle(file);
}

bool os_is_held(const char *path)
{
    native_path native;
    return to_native(path, &native) && !patiently(open_alone, native.text, NULL) && errno == EBUSY;
}

/* ---- Rights. What is made in a folder inherits them, so only a file's own need copying. ------ */

typedef struct rights {
    PSECURITY_DESCRIPTOR descriptor;
    ACL *list; /* NULL on a disk that keeps none */
} rights;

static rights rights_of(const native_path *path)
{
    rights found = {NULL, NULL};
    if (GetNamedSecurityInfoW(path->text, SE_FILE_OBJECT, DACL_SECURITY_INFORMATION, NULL, NULL,
                              &found.list, NULL, &found.descriptor) != ERROR_SUCCESS)
        return (rights){NULL, NULL};
    return found;
}

static bool is_protected(rights of)
{
    SECURITY_DESCRIPTOR_CONTROL control = 0;
    DWORD revision = 0;
    return GetSecurityDescriptorControl(of.descriptor, &control, &revision) &&
           (control & SE_DACL_PROTECTED);
}

static bool has_own_rights(rights of)
{
    void *entry = NULL;
    for (DWORD i = 0; i < of.list->AceCount; i++)
        if (GetAce(of.list, i, &entry) && !(((ACE_HEADER *)entry)->AceFlags & INHERITED_ACE))
            return true;
    return is_protected(of);
}

static bool are_same(const ACL *a, const ACL *b)
{
    return b && a->AclSize == b->AclSize && memcmp(a, b, a->AclSize) == 0;
}

bool os_copy_file_access(const char *from, const char *to)
{
    native_path source, target;
    if (!to_native(from, &source) || !to_native(to, &target))
        return false;
    const rights old = rights_of(&source), given = rights_of(&target);
    DWORD error = ERROR_SUCCESS;
    if (old.list && !are_same(old.list, given.list) && has_own_rights(old)) {
        const DWORD protection = is_protected(old) ? PROTECTED_DACL_SECURITY_INFORMATION : 0;
        error = SetNamedSecurityInfoW(target.text, SE_FILE_OBJECT,
                                      DACL_SECURITY_INFORMATION | protection, NULL, NULL, old.list,
                                      NULL);
    }
    LocalFree(old.descriptor);
    LocalFree(given.descriptor);
    SetLastError(error);
    return succeeded(error == ERROR_SUCCESS);
}

/* ---- No two folders change places in one step, so files are replaced one by one. ------------- */

static bool cannot(const char *a, const char *b)
{
    (void)a, (void)b;
    errno = ENOSYS;
    return false;
}

bool os_exchange(const char *a, const char *b) __attribute__((alias("cannot")));
bool os_same_device(const char *a, const char *b) __attribute__((alias("cannot")));
bool os_copy_folder_access(const char *from, const char *to) __attribute__((alias("cannot")));

bool os_link(const char *from, const char *to)
{
    native_path source, target;
    return to_native(from, &source) && to_native(to, &target) &&
           succeeded(CreateHardLinkW(target.text, source.text, NULL));
}

void os_start_sync(const char *path)
{
    (void)path;
}

bool os_sync(const char *path)
{
    native_path native;
    if (os_kind_of(path, true) == OS_FOLDER)
        return true; /* each rename has waited for the disk */
    if (!to_native(path, &native))
        return false;
    HANDLE file = open_shared(native.text, GENERIC_WRITE, OPEN_EXISTING, 0);
    if (file == INVALID_HANDLE_VALUE)
        return false;
    const bool synced = succeeded(FlushFileBuffers(file));
    return CloseHandle(file) && synced;
}
