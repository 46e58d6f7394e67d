/* Line editing, history and completion for the REPL. */
#include "cli/cli.h"
#include "os/os.h"

#include <editline/readline.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

enum { COMPLETE = 2, CANDIDATES };

/* libedit's callbacks take no context. Its stack holds the arguments of cli_read_line. */
static lua_State *reader;

static char *next_candidate(const char *word, int index)
{
    (void)word;
    size_t length = 0;
    lua_rawgeti(reader, CANDIDATES, index + 1);
    const char *candidate = lua_tolstring(reader, -1, &length);
    char *copy = candidate ? malloc(length + 1) : NULL;
    if (copy)
        memcpy(copy, candidate, length + 1);
    lua_pop(reader, 1);
    return copy;
}

static char **complete(const char *word, int start, int end)
{
    (void)start, (void)end;
    rl_attempted_completion_over = 1;
    rl_completion_append_character = '\0';
    lua_settop(reader, COMPLETE);
    lua_pushvalue(reader, COMPLETE);
    lua_pushstring(reader, word);
    if (lua_pcall(reader, 1, 1, 0) != LUA_OK || !lua_istable(reader, CANDIDATES))
        return NULL;
    return rl_completion_matches(word, next_candidate);
}

int cli_read_line(lua_State *L)
{
    static char word_breaks[] = " \t\n(){}[],;=+-*/<>~#%^";
    const char *prompt = luaL_checkstring(L, 1);
    reader = L;
    os_make_blocking(OS_INPUT);
    rl_attempted_completion_function = complete;
    rl_basic_word_break_characters = rl_completer_word_break_characters = word_breaks;
    (void)setlocale(LC_CTYPE, "");
    char *line = readline(prompt);
    (void)setlocale(LC_CTYPE, "C");
    if (!line)
        return 0;
    if (*line)
        add_history(line);
    lua_pushstring(L, line);
    free(line);
    return 1;
}
