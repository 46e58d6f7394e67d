/* The C of the workers. */
#ifndef REFCARBON_RUN_H
#define REFCARBON_RUN_H

#include "lua/core/core.h"

/* Pushes plain data as a string, from which any Lua state of this process can make it again. */
void push_packed(lua_State *L, int index);
void push_unpacked(lua_State *L, const char *bytes);

core_part open_pack, open_workers;

#endif
