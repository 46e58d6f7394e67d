/* Where Windows starts the program. It hands main its words in UTF-8. */
#include "os/windows/native.h"

#include <shellapi.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

int main(int argc, char **argv);

static char *in_utf8(const wchar_t *word)
{
    const int size = WideCharToMultiByte(CP_UTF8, 0, word, -1, NULL, 0, NULL, NULL);
    char *text = malloc((size_t)size);
    if (!text)
        os_die((const char *[]){"refcarbon: not enough memory\n", NULL}, 1);
    WideCharToMultiByte(CP_UTF8, 0, word, -1, text, size, NULL, NULL);
    return text;
}

/*
 * PowerShell completes a folder as ".\My data\", and by Windows' rule that last quote is a letter
 * of the word. No path has one, so here it closes the word.
 */
static bool closes_path(const char *quote, const char *word, const char *end)
{
    return !quote[1] || (quote[1] == ' ' && memchr(word, '\\', (size_t)(end - word)));
}

/* Cuts a word off the line, in place. Backslashes count in pairs before a quote, and only there. */
static char *next_word(char **line)
{
    char *c = *line + strspn(*line, " \t"), *word = c, *end = c;
    if (!*c)
        return NULL;
    for (bool is_quoted = false; *c && (is_quoted || !strchr(" \t", *c)); c++) {
        const size_t slashes = strspn(c, "\\");
        if (c[slashes] != '"') {
            *end++ = *c;
            continue;
        }
        c += slashes;
        const bool is_doubled = slashes % 2 == 0 && is_quoted && c[1] == '"';
        const bool ends_path = slashes % 2 == 1 && is_quoted && closes_path(c, word, end);
        const size_t kept = ends_path ? slashes : slashes / 2;
        end = (char *)memset(end, '\\', kept) + kept;
        if (is_doubled || (slashes % 2 == 1 && !ends_path))
            *end++ = '"';
        else
            is_quoted = !is_quoted;
        c += is_doubled;
    }
    *line = *c ? c + 1 : c;
    *end = '\0';
    return word;
}

/* A double click, or a file dropped on the program: the window is ours, and would close with us. */
static bool is_from_explorer(int count, char **words)
{
    DWORD process = 0;
    return GetConsoleProcessList(&process, 1) == 1 && os_is_terminal(OS_INPUT) &&
           os_is_terminal(OS_OUTPUT) && (count == 1 || strchr(words[1], '\\'));
}

static void say(const char *text)
{
    (void)os_write_all(OS_OUTPUT, text, strlen(text));
}

/* The shell's library is loaded only here, as it takes longer to load than a run takes. */
static bool open_in_browser(const wchar_t *path)
{
    HMODULE shell = LoadLibraryExW(L"shell32.dll", NULL, LOAD_LIBRARY_SEARCH_SYSTEM32);
    void (*found)(void) = shell ? (void (*)(void))GetProcAddress(shell, "ShellExecuteW") : NULL;
    __typeof__(ShellExecuteW) *execute = (__typeof__(ShellExecuteW) *)found;
    return execute && (INT_PTR)execute(NULL, L"open", path, NULL, NULL, SW_SHOWNORMAL) > 32;
}

static bool open_page(void)
{
    static const wchar_t name[] = L"refcarbon.html";
    wchar_t path[OS_PATH_SIZE + sizeof name];
    wchar_t *folder_end = GetModuleFileNameW(NULL, path, OS_PATH_SIZE) ? wcsrchr(path, '\\') : NULL;
    if (!folder_end)
        return false;
    wcscpy(folder_end + 1, name);
    return GetFileAttributesW(path) != INVALID_FILE_ATTRIBUTES && open_in_browser(path);
}

static void point_to_page(void)
{
    say("This is refcarbon's command, which is for a terminal.\n\n"
        "To work with the mouse, open refcarbon.html, in the same folder as this program.\n"
        "It runs in your browser, and nothing leaves your computer.\n\n"
        "To use the command, open a terminal in that folder and type:  .\\refcarbon --help\n\n");
    char *answer = os_edit_line("Press Enter to open the page, or close this window. ", NULL);
    if (answer && !open_page())
        free(os_edit_line("\nThe page did not open. Unpack the whole zip file, and double-click "
                          "refcarbon.html. ",
                          NULL));
    free(answer);
}

int wmain(void)
{
    static char *line, **words; /* they last as long as the process */
    line = in_utf8(GetCommandLineW());
    words = calloc(strlen(line) + 1, sizeof *words);
    if (!words)
        return 1;
    int count = 0;
    for (char *rest = line; (words[count] = next_word(&rest)); count++)
        admit_shares(words[count]);
    if (!is_from_explorer(count, words))
        return main(count, words);
    point_to_page();
    return 2;
}
