/* Origins as Lua values, which show as "supply.csv:14"; and the messages that have one. */
#include "lua/core/core.h"

#define ORIGIN "refcarbon.origin"

void push_origin(lua_State *L, const rc_origin *origin)
{
    *(rc_origin *)new_object(L, ORIGIN, sizeof *origin, 0) = *origin;
}

const rc_origin *test_origin(lua_State *L, int index)
{
    return luaL_testudata(L, index, ORIGIN);
}

rc_origin kept_origin(lua_State *L, const rc_origin *origin)
{
    lua_host *host = host_of(L);
    rc_origin kept = *origin;
    kept.file = host_intern(host, origin->file, strlen(origin->file));
    if (origin->sheet)
        kept.sheet = host_intern(host, origin->sheet, strlen(origin->sheet));
    return kept;
}

rc_origin get_origin(lua_State *L, int table)
{
    lua_getfield(L, table, "place");
    const rc_origin *given = test_origin(L, -1);
    rc_origin origin = given ? *given : script_origin(L);
    lua_pop(L, 1);
    return origin;
}

void set_place(lua_State *L, const rc_origin *origin)
{
    if (!origin->file)
        return;
    set_string(L, "place", rc_place(origin).text);
    set_string(L, "file", origin->file);
    set_string(L, "sheet", origin->sheet);
    if (origin->line)
        set_integer(L, "line", origin->line);
}

void push_message(lua_State *L, const rc_message *message)
{
    lua_createtable(L, 0, 8);
    set_string(L, "kind", message->kind);
    set_string(L, "subject", message->subject);
    set_string(L, "asks", message->asks);
    if (message->size > 0)
        set_number(L, "size", message->size);
    set_string(L, "text", message->text);
    set_place(L, &message->origin);
}

int push_messages(lua_State *L, rc_log *log)
{
    lua_newtable(L);
    for (const rc_message *message = rc_log_take(log); message; message = message->next) {
        push_message(L, message);
        append_to_list(L);
    }
    return 1;
}

/* core.origin(file, sheet, line, column): all but the file may be nil. */
static int new_origin(lua_State *L)
{
    rc_origin origin = {luaL_checkstring(L, 1), luaL_optstring(L, 2, NULL),
                        (uint32_t)luaL_optinteger(L, 3, 0), (uint32_t)luaL_optinteger(L, 4, 0)};
    origin = kept_origin(L, &origin);
    push_origin(L, &origin);
    return 1;
}

static int is_origin(lua_State *L)
{
    lua_pushboolean(L, test_origin(L, 1) != NULL);
    return 1;
}

static int show(lua_State *L)
{
    lua_pushstring(L, rc_place(luaL_checkudata(L, 1, ORIGIN)).text);
    return 1;
}

static int concatenate(lua_State *L)
{
    for (int i = 1; i <= 2; i++)
        if (test_origin(L, i) || lua_isstring(L, i))
            luaL_tolstring(L, i, NULL);
        else
            script_error(L, "cannot join an origin and a %s value", luaL_typename(L, i));
    lua_concat(L, 2);
    return 1;
}

void open_origin(lua_State *L)
{
    luaL_setfuncs(L, (luaL_Reg[]){{"origin", new_origin}, {"is_origin", is_origin}, {NULL, NULL}},
                  0);
    new_value_class(L, ORIGIN,
                    (luaL_Reg[]){{"__tostring", show}, {"__concat", concatenate}, {NULL, NULL}});
}
