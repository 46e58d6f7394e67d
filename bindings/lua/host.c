/* What the bindings share: memory, the one error path, places, and fields of tables. */
#include "binding.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char host_key = 0;

lua_host *host_of(lua_State *L)
{
    lua_rawgetp(L, LUA_REGISTRYINDEX, &host_key);
    lua_host *host = lua_touserdata(L, -1);
    lua_pop(L, 1);
    host->L = L;
    return host;
}

static void exhausted(void *host)
{
    lua_State *L = ((lua_host *)host)->L;
    lua_pushliteral(L, "not enough memory");
    lua_error(L);
}

typedef struct host_box {
    lua_host host;
    lua_Alloc allocate;
    void *allocator;
} host_box;

static void *resize_counted(void *host, void *block, size_t old_size, size_t size)
{
    const host_box *box = host;
    return box->allocate(box->allocator, block, old_size, size);
}

static void *resize_uncounted(void *host, void *block, size_t old_size, size_t size)
{
    (void)host, (void)old_size;
    if (size > 0)
        return realloc(block, size);
    free(block);
    return NULL;
}

static int close_host(lua_State *L)
{
    rc_arena_free(&((lua_host *)lua_touserdata(L, 1))->arena);
    return 0;
}

const char *host_intern(lua_host *host, const char *text, size_t length)
{
    void **slot = rc_map_at(&host->names, &host->arena, text, length);
    if (!*slot)
        *slot = rc_copy(&host->arena, text, length);
    return *slot;
}

const rc_unit *host_unit(lua_host *host, const char *text, size_t length, rc_text *problem)
{
    rc_unit *unit = rc_map_get(&host->units, text, length), parsed;
    if (unit)
        return unit;
    if (!rc_unit_parse(&parsed, host_intern(host, text, length), host->readings, problem))
        return NULL;
    unit = rc_alloc(&host->arena, sizeof *unit);
    *unit = parsed;
    return *rc_map_at(&host->units, &host->arena, text, length) = unit;
}

/* core.declare_units({{spelling, meaning}...}) sets what ambiguous spellings mean from now on. */
static int declare_units(lua_State *L)
{
    lua_host *host = host_of(L);
    lua_Integer count = luaL_len(L, 1);
    if (host->readings || count > 0)
        host->units = (rc_map){0};
    host->readings = NULL;
    for (lua_Integer i = 1; i <= count; i++, lua_pop(L, 1)) {
        lua_geti(L, 1, i);
        rc_reading *reading = rc_alloc(&host->arena, sizeof *reading);
        *reading = (rc_reading){.next = host->readings,
                                .spelling = get_string(L, -1, "spelling", &host->arena),
                                .meaning = get_string(L, -1, "meaning", &host->arena)};
        host->readings = reading;
    }
    return 0;
}

/* Scripts are loaded under "@name", and the bindings' own Lua under "=[name]". */
bool script_place(lua_State *thread, lua_Debug *place)
{
    for (int level = 0; lua_getstack(thread, level, place); level++)
        if (lua_getinfo(thread, "Sl", place) && *place->source == '@' && place->currentline > 0)
            return true;
    return false;
}

rc_origin script_origin(lua_State *L)
{
    lua_Debug place;
    if (!script_place(L, &place))
        return (rc_origin){.file = "(script)"};
    return (rc_origin){.file = host_intern(host_of(L), place.source + 1, place.srclen - 1),
                       .line = (uint32_t)place.currentline};
}

/* core.where() gives the name and line of the script that is running, if one is. */
static int where(lua_State *L)
{
    lua_Debug place;
    if (!script_place(L, &place))
        return 0;
    lua_pushstring(L, place.source + 1);
    lua_pushinteger(L, place.currentline);
    return 2;
}

_Noreturn void script_error(lua_State *L, const char *format, ...)
{
    char cause[4 * RC_TEXT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    lua_Debug place;
    if (script_place(L, &place))
        lua_pushfstring(L, "%s:%d: %s", place.source + 1, place.currentline, cause);
    else
        lua_pushstring(L, cause);
    lua_error(L);
    abort();
}

static int call_exposed(lua_State *L)
{
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_insert(L, 1);
    lua_call(L, lua_gettop(L) - 1, LUA_MULTRET);
    return lua_gettop(L);
}

/* core.expose(f) wraps f in C, as a tail call to a Lua function would erase the script's line. */
static int expose(lua_State *L)
{
    lua_settop(L, 1);
    lua_pushcclosure(L, call_exposed, 1);
    return 1;
}

/* Reads the number that ends at `*end`, and moves the end before it. */
static uint32_t trailing_number(const char *start, const char **end)
{
    const char *last = *end;
    while (*end > start && last - *end < 9 && (*end)[-1] >= '0' && (*end)[-1] <= '9')
        --*end;
    return *end < last ? (uint32_t)strtoul(*end, NULL, 10) : 0;
}

rc_origin parse_place(lua_host *host, const char *place)
{
    const char *whole = place + strlen(place), *end = whole, *colon = strrchr(place, ':');
    rc_origin origin = {.line = trailing_number(place, &end)};
    const char *letters = end;
    while (letters > place && end - letters < 3 && letters[-1] >= 'A' && letters[-1] <= 'Z')
        letters--;
    if (origin.line && colon && letters > colon + 1 && letters[-1] == '!') {
        for (const char *c = letters; c < end; c++)
            origin.column = 26 * origin.column + (uint32_t)(*c - 'A' + 1);
        origin.sheet = host_intern(host, colon + 1, (size_t)(letters - colon - 2));
        end = colon;
    } else if (origin.line && colon && colon + 1 == end) {
        const char *before = end = colon;
        uint32_t line = trailing_number(place, &before);
        if (line && before > place && before[-1] == ':') {
            origin = (rc_origin){.line = line, .column = origin.line};
            end = before - 1;
        }
    } else {
        origin.line = 0;
        end = whole;
    }
    origin.file = host_intern(host, place, (size_t)(end - place));
    return origin;
}

void new_class(lua_State *L, const char *name, const luaL_Reg *methods, lua_CFunction collect)
{
    if (luaL_newmetatable(L, name)) {
        lua_newtable(L);
        lua_setfield(L, -2, "__index");
        set_string(L, "__metatable", name);
    }
    lua_getfield(L, -1, "__index");
    luaL_setfuncs(L, methods, 0);
    lua_pop(L, 1);
    if (collect) {
        lua_pushcfunction(L, collect);
        lua_setfield(L, -2, "__gc");
    }
    lua_pop(L, 1);
}

void *new_object(lua_State *L, const char *name, size_t size, int user_values)
{
    void *object = memset(lua_newuserdatauv(L, size, user_values), 0, size);
    luaL_setmetatable(L, name);
    return object;
}

void set_string(lua_State *L, const char *field, const char *value)
{
    lua_pushstring(L, value);
    lua_setfield(L, -2, field);
}

void set_number(lua_State *L, const char *field, double value)
{
    lua_pushnumber(L, value + 0.0); /* never -0 */
    lua_setfield(L, -2, field);
}

void set_integer(lua_State *L, const char *field, lua_Integer value)
{
    lua_pushinteger(L, value);
    lua_setfield(L, -2, field);
}

void set_origin(lua_State *L, const rc_origin *origin)
{
    if (!origin->file)
        return;
    set_string(L, "place", rc_place(origin).text);
    set_string(L, "file", origin->file);
    if (origin->sheet)
        set_string(L, "sheet", origin->sheet);
    if (origin->line)
        set_integer(L, "line", origin->line);
}

const char *get_string(lua_State *L, int table, const char *field, rc_arena *arena)
{
    size_t length = 0;
    lua_getfield(L, table, field);
    const char *text = lua_tolstring(L, -1, &length);
    text = text ? rc_copy(arena, text, length) : NULL;
    lua_pop(L, 1);
    return text;
}

bool get_number(lua_State *L, int table, const char *field, double *value)
{
    bool is_number = lua_getfield(L, table, field) == LUA_TNUMBER;
    *value = is_number ? lua_tonumber(L, -1) : 0;
    lua_pop(L, 1);
    return is_number;
}

int get_option(lua_State *L, int table, const char *field, const char *const *names)
{
    lua_getfield(L, table, field);
    int option = luaL_checkoption(L, -1, names[0], names);
    lua_pop(L, 1);
    return option;
}

int push_messages(lua_State *L, rc_log *log)
{
    lua_newtable(L);
    lua_Integer count = 0;
    for (const rc_message *message = rc_log_take(log); message; message = message->next) {
        lua_newtable(L);
        set_string(L, "kind", message->kind);
        set_string(L, "text", message->text);
        set_origin(L, &message->origin);
        lua_rawseti(L, -2, ++count);
    }
    return 1;
}

static void set_names(lua_State *L, const char *field, const char *const *names)
{
    lua_newtable(L);
    for (lua_Integer i = 0; names[i]; i++) {
        lua_pushstring(L, names[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, field);
}

void open_host(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"declare_units", declare_units}, {"expose", expose}, {"where", where}, {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
    set_names(L, "groups", rc_group_names);
    set_names(L, "kinds", rc_kind_names);
    set_names(L, "bases", rc_basis_names + 1);
    set_names(L, "factors", rc_factor_names);
    set_names(L, "gases", rc_gas_names);
    set_names(L, "causes", rc_cause_names);
    set_names(L, "columns", table_field_names);

    if (lua_rawgetp(L, LUA_REGISTRYINDEX, &host_key) == LUA_TNIL) {
        new_class(L, "refcarbon.host", (luaL_Reg[]){{NULL, NULL}}, close_host);
        host_box *box = new_object(L, "refcarbon.host", sizeof *box, 0);
        box->allocate = lua_getallocf(L, &box->allocator);
        box->host.counted = (rc_memory){resize_counted, exhausted, box};
        box->host.uncounted = (rc_memory){resize_uncounted, exhausted, box};
        box->host.arena.memory = &box->host.counted;
        lua_rawsetp(L, LUA_REGISTRYINDEX, &host_key);
    }
    lua_pop(L, 1);
}
