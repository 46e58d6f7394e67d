/* The command's C half, which starts Lua and edits lines. The commands are the Lua beside it. */
#ifndef REFCARBON_CLI_H
#define REFCARBON_CLI_H

#include "lua/core/core.h"

int cli_main(int argc, char **argv);
/* read_line(prompt, complete) gives a line from the terminal, or nil at its end. */
int cli_read_line(lua_State *L);

#endif
