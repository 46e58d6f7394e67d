/* Loads the Lua half of the bindings from the copy that is built into the program. */
#include "lua/core/core.h"

/* The private modules' `require`. What it has loaded is its upvalue, out of any script's reach. */
static int require_private(lua_State *L)
{
    const char *name = luaL_checkstring(L, 1);
    if (lua_getfield(L, lua_upvalueindex(1), name) != LUA_TNIL)
        return 1;
    const embedded_module *module = embedded_modules;
    while (module->name && strcmp(module->name, name) != 0)
        module++;
    if (!module->name)
        return luaL_error(L, "refcarbon was built without its module %s", name);
    if (luaL_loadbufferx(L, (const char *)module->code, module->size, name, "b") != LUA_OK)
        return lua_error(L);
    lua_pushvalue(L, lua_upvalueindex(2));
    lua_setupvalue(L, -2, 1);
    lua_call(L, 0, 1);
    lua_pushvalue(L, -1);
    lua_setfield(L, lua_upvalueindex(1), name);
    return 1;
}

void core_require(lua_State *L, core_part *const *parts, bool is_command, const char *module)
{
    lua_newtable(L);
    for (size_t i = 0; parts[i]; i++)
        parts[i](L);
    host_of(L)->parts = parts;
    host_of(L)->is_command = is_command;
    lua_pushboolean(L, is_command);
    lua_setfield(L, -2, "is_command");
    set_string(L, "version", RC_VERSION);
    lua_newtable(L);
    for (lua_Integer i = 0; embedded_modules[i].name; i++) {
        lua_pushstring(L, embedded_modules[i].name);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "modules");

    lua_newtable(L); /* the loaded modules */
    lua_insert(L, -2);
    lua_setfield(L, -2, "core");

    lua_newtable(L); /* their globals: `require`, and Lua's own behind it */
    lua_newtable(L);
    lua_pushglobaltable(L);
    lua_setfield(L, -2, "__index");
    lua_setmetatable(L, -2);
    lua_insert(L, -2);
    lua_pushvalue(L, -2);
    lua_pushcclosure(L, require_private, 2);
    lua_pushvalue(L, -1);
    lua_setfield(L, -3, "require");
    lua_remove(L, -2);

    lua_pushstring(L, module);
    lua_call(L, 1, 1);
}
