/* The C of a run. */
#ifndef REFCARBON_RUN_H
#define REFCARBON_RUN_H

#include "lua/core/core.h"

/* Pushes plain data as a string, from which any Lua state of this process can make it again. */
void push_packed(lua_State *L, int index);
char *packed(lua_State *L, int index, size_t *size); /* the same bytes, for the caller to free */
void push_unpacked(lua_State *L, const char *bytes);

core_part open_factor_tables, open_pack, open_workers;

#endif
