/* Line editing, history and completion, by libedit. Only the command has it. */
#include "os/os.h"

#include <editline/readline.h>
#include <fcntl.h>
#include <locale.h>

static os_completer *completer; /* libedit's callbacks take no context */

static char **complete(const char *word, int start, int end)
{
    (void)start, (void)end;
    rl_attempted_completion_over = 1;
    rl_completion_append_character = '\0';
    return rl_completion_matches(word, completer);
}

char *os_edit_line(const char *prompt, os_completer *candidate)
{
    static char word_breaks[] = " \t\n(){}[],;=+-*/<>~#%^";
    int flags = fcntl(OS_INPUT, F_GETFL);
    if (flags >= 0)
        (void)fcntl(OS_INPUT, F_SETFL, flags & ~O_NONBLOCK); /* libedit would not wait */
    completer = candidate;
    rl_attempted_completion_function = complete;
    rl_basic_word_break_characters = rl_completer_word_break_characters = word_breaks;
    (void)setlocale(LC_CTYPE, "");
    char *line = readline(prompt);
    (void)setlocale(LC_CTYPE, "C");
    if (line && *line)
        add_history(line);
    return line;
}
