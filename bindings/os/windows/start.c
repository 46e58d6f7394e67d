/* Where Windows starts the program. It hands main its words in UTF-8. */
#include "os/windows/native.h"

#include <shellapi.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

int main(int argc, char **argv);

int _dowildcard = 0; /* NOLINT(bugprone-reserved-identifier): MinGW would expand even a quoted * */

static char *in_utf8(const wchar_t *word)
{
    const int size = WideCharToMultiByte(CP_UTF8, 0, word, -1, NULL, 0, NULL, NULL);
    char *text = malloc((size_t)size);
    if (!text)
        os_die((const char *[]){"refcarbon: not enough memory\n", NULL}, 1);
    WideCharToMultiByte(CP_UTF8, 0, word, -1, text, size, NULL, NULL);
    return text;
}

/* A double click, or a file dropped on the program: the window is ours, and would close with us. */
static bool is_from_explorer(int count, wchar_t **words)
{
    DWORD process = 0;
    return GetConsoleProcessList(&process, 1) == 1 && os_is_terminal(OS_INPUT) &&
           os_is_terminal(OS_OUTPUT) && (count == 1 || wcschr(words[1], '\\'));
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

int wmain(int count, wchar_t **words)
{
    static char **arguments; /* they last as long as the process */
    if (is_from_explorer(count, words)) {
        point_to_page();
        return 2;
    }
    arguments = calloc((size_t)count + 1, sizeof *arguments);
    for (int i = 0; arguments && i < count; i++) {
        arguments[i] = in_utf8(words[i]);
        admit_shares(arguments[i]);
    }
    return arguments ? main(count, arguments) : 1;
}
