/* All the C of the bindings together, for the command and for a stock Lua. */
#ifndef REFCARBON_MODULE_H
#define REFCARBON_MODULE_H

#include "lua/core/core.h"

extern core_part *const module_parts[];
int luaopen_refcarbon(lua_State *L);

#endif
