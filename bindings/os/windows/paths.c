/*
 * Between Windows' paths and plain ones: C:\data is /C:/data, and \\server\share is
 * /UNC:/server/share. No name on Windows has a colon, so neither can be taken for a folder.
 */
#include "os/windows/native.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

static const char unc[] = "/UNC:/";
enum { UNC_LENGTH = sizeof unc - 1, DRIVE_LENGTH = sizeof "/C:" - 1 };

static bool is_share(const char *plain)
{
    return strncmp(plain, unc, UNC_LENGTH) == 0;
}

static bool has_drive(const char *text)
{
    return isalpha((unsigned char)text[0]) && text[1] == ':';
}

static bool is_on_drive(const char *plain)
{
    return *plain == '/' && has_drive(plain + 1) && (!plain[3] || plain[3] == '/');
}

/* The length of "/C:" or "/UNC:/server/share"; 0 if the path has neither. */
static size_t root_length(const char *plain)
{
    const char *share = is_share(plain) ? strchr(plain + UNC_LENGTH, '/') : NULL;
    if (share && share[1])
        return (size_t)(share + 1 - plain) + strcspn(share + 1, "/");
    return is_on_drive(plain) ? DRIVE_LENGTH : 0;
}

static bool join(char path[OS_PATH_SIZE], const char *a, const char *b, const char *c)
{
    errno = ENAMETOOLONG;
    return snprintf(path, OS_PATH_SIZE, "%s%s%s", a, b, c) < OS_PATH_SIZE;
}

/* A drive or share has one spelling, as Windows tells no two apart. */
static void spell_root(char *plain)
{
    if (is_on_drive(plain))
        plain[1] = (char)toupper((unsigned char)plain[1]);
    for (size_t i = UNC_LENGTH, end = is_share(plain) ? root_length(plain) : 0; i < end; i++)
        plain[i] = (char)tolower((unsigned char)plain[i]);
}

static void turn_slashes(char *text)
{
    for (char *c = text; (c = strchr(c, '\\'));)
        *c = '/';
}

/* For a path that names its drive or share, and has its slashes turned. */
static bool from_full(const char *text, char path[OS_PATH_SIZE])
{
    bool fits = _strnicmp(text, "//?/UNC/", 8) == 0 ? join(path, unc, text + 8, "")
                : strncmp(text, "//?/", 4) == 0     ? join(path, "/", text + 4, "")
                : strncmp(text, "//./", 4) == 0     ? join(path, "/device:/", text + 4, "")
                : strncmp(text, "//", 2) == 0       ? join(path, unc, text + 2, "")
                                                    : join(path, "/", text, "");
    spell_root(path);
    return fits;
}

/* ---- Shares. To look at one tells its server who is asking, so a script may not choose it. --- */

static SRWLOCK shares_lock = SRWLOCK_INIT;
static char shares[OS_PATH_SIZE] = "|"; /* each root, and a "|" after it */

static bool is_admitted(const char *plain, bool from_now_on)
{
    char entry[OS_PATH_SIZE + 2];
    (void)snprintf(entry, sizeof entry, "|%.*s|", (int)root_length(plain), plain);
    AcquireSRWLockExclusive(&shares_lock);
    const size_t used = strlen(shares);
    const bool is_known = strstr(shares, entry) != NULL;
    if (!is_known && from_now_on && used + strlen(entry) <= sizeof shares)
        (void)snprintf(shares + used, sizeof shares - used, "%s", entry + 1);
    ReleaseSRWLockExclusive(&shares_lock);
    return is_known;
}

void admit_shares(const char *word)
{
    char room[OS_PATH_SIZE];
    for (; word; word = strchr(word, '=')) {
        word += *word == '=';
        const char *plain = os_plain_path(word, room);
        if (is_share(plain))
            (void)is_admitted(plain, true);
    }
}

bool from_native(const wchar_t *native, char path[OS_PATH_SIZE])
{
    char text[OS_PATH_SIZE];
    if (!succeeded(WideCharToMultiByte(CP_UTF8, 0, native, -1, text, sizeof text, NULL, NULL)))
        return false;
    turn_slashes(text);
    if (!from_full(text, path))
        return false;
    char *last = path + strlen(path) - 1;
    if (*last == '/')
        *last = '\0';
    if (is_share(path))
        (void)is_admitted(path, true);
    return true;
}

/* ---- From what a user types ------------------------------------------------------------------ */

/* The working folder: the process's for ".", or a drive's for "C:". */
static bool working_folder(const wchar_t *of, char path[OS_PATH_SIZE])
{
    wchar_t folder[OS_PATH_SIZE];
    const DWORD length = GetFullPathNameW(of, OS_PATH_SIZE, folder, NULL);
    return succeeded(length > 0 && length < OS_PATH_SIZE) && from_native(folder, path);
}

static bool make_plain(const char *text, char path[OS_PATH_SIZE])
{
    char folder[OS_PATH_SIZE];
    if (strncmp(text, "//", 2) == 0 || (has_drive(text) && text[2] == '/'))
        return from_full(text, path);
    if (has_drive(text))
        return working_folder((wchar_t[]){(wchar_t)*text, ':', 0}, folder) &&
               join(path, folder, "/", text + 2);
    const size_t first = *text == '/' ? strcspn(text + 1, "/") : 0;
    if (*text != '/' || text[first] == ':')
        return join(path, text, "", "");
    if (!working_folder(L".", folder))
        return false;
    folder[root_length(folder)] = '\0';
    return join(path, folder, text, "");
}

const char *os_plain_path(const char *typed, char room[OS_PATH_SIZE])
{
    char text[OS_PATH_SIZE];
    if (!join(text, typed, "", ""))
        return typed;
    turn_slashes(text);
    if (!make_plain(text, room))
        return typed;
    spell_root(room);
    return room;
}

bool is_top(const char *path)
{
    return strcmp(path, "/") == 0;
}

/* ---- To what Windows takes ------------------------------------------------------------------- */

/* Takes out ".", ".." and doubled slashes. Windows, too, does so before it follows a link. */
static void tidy(char *path)
{
    char *end = path;
    for (const char *part = path; *part;) {
        part += strspn(part, "/");
        const size_t length = strcspn(part, "/");
        if (length == 2 && strncmp(part, "..", 2) == 0) {
            while (end > path && *--end != '/')
                continue;
        } else if (length > 1 || (length == 1 && *part != '.')) {
            *end++ = '/';
            end = (char *)memmove(end, part, length) + length;
        }
        part += length;
    }
    *end = '\0';
}

/* CON, and also con.csv and "CON .csv". */
static bool is_device(const char *name)
{
    static const char *const devices[] = {"CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"};
    size_t stem = strcspn(name, "./");
    while (stem > 0 && name[stem - 1] == ' ')
        stem--;
    for (size_t i = 0; i < sizeof devices / sizeof *devices; i++)
        if (stem == strlen(devices[i]) && _strnicmp(name, devices[i], stem) == 0)
            return true;
    const bool has_number = (stem == 4 && isdigit((unsigned char)name[3])) ||
                            (stem == 5 && name[3] == '\xC2' && strchr("\xB9\xB2\xB3", name[4]));
    return has_number && (_strnicmp(name, "COM", 3) == 0 || _strnicmp(name, "LPT", 3) == 0);
}

/* A colon would name a stream, and other programs would drop a last dot or space. */
static bool has_sound_names(const char *path)
{
    for (const char *c = path; *c; c++) {
        const bool is_last = !c[1] || c[1] == '/';
        if ((unsigned char)*c < ' ' || strchr("<>:\"|?*", *c) || (is_last && strchr(". ", *c)) ||
            (*c == '/' && is_device(c + 1)))
            return false;
    }
    return true;
}

static bool make_absolute(const char *path, char full[OS_PATH_SIZE])
{
    char room[OS_PATH_SIZE], folder[OS_PATH_SIZE] = "";
    errno = ENOENT;
    if (!*path || os_plain_path(path, room) != room ||
        (*room != '/' && !working_folder(L".", folder)) || !join(full, folder, "/", room))
        return false;
    tidy(full);
    spell_root(full);
    return true;
}

bool to_native(const char *path, native_path *native)
{
    char full[OS_PATH_SIZE], text[OS_PATH_SIZE];
    if (!make_absolute(path, full))
        return false;
    const size_t root = root_length(full);
    const char *names = full + (is_share(full) ? UNC_LENGTH - 1 : root);
    errno = EILSEQ;
    if (root == 0 || !has_sound_names(names))
        return false;
    errno = EACCES;
    if (is_share(full) && !is_admitted(full, false))
        return false;
    const char drive[] = {'/', '/', '?', '/', full[1], ':', '\0'};
    if (!join(text, is_share(full) ? "//?/UNC" : drive, names, full[root] ? "" : "/"))
        return false;
    for (char *c = text; (c = strchr(c, '/'));)
        *c = '\\';
    const int root_bytes = (int)(strlen(text) - strlen(full + root) + (full[root] ? 1 : 0));
    native->root = (size_t)MultiByteToWideChar(CP_UTF8, 0, text, root_bytes, NULL, 0);
    return succeeded(
        MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, native->text, OS_PATH_SIZE));
}

bool os_allows_name(const char *path)
{
    native_path native;
    return to_native(path, &native) || errno != EILSEQ;
}
