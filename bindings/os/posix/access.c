/* Owners, modes and, on Linux, extended attributes. */
#define _GNU_SOURCE
#include "os/os.h"

#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <linux/limits.h>
#include <sys/xattr.h>
#endif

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
