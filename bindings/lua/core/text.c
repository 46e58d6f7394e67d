/* Text for the Lua side: names, years, numbers and JSON. */
#include "lua/core/core.h"

#include <jansson.h>
#include <utf8proc.h>

static int normalise(lua_State *L)
{
    rc_text key;
    normalise_name(&key, luaL_checkstring(L, 1), lua_toboolean(L, 2));
    lua_pushstring(L, key.text);
    return 1;
}

/* core.nearest(name, candidates) gives the nearest and how many edits away it is, or nothing. */
static int nearest(lua_State *L)
{
    rc_guess guess = {.name = luaL_checkstring(L, 1)};
    for (lua_Integer i = 1; lua_rawgeti(L, 2, i) == LUA_TSTRING; i++, lua_pop(L, 1))
        rc_guess_try(&guess, lua_tostring(L, -1));
    lua_pushstring(L, guess.best);
    lua_pushinteger(L, (lua_Integer)guess.distance / 2);
    return guess.best ? 2 : 0;
}

/* core.years(text) gives the first and last; for another period, two nils and what is wrong. */
static int years(lua_State *L)
{
    int first = 0, last = 0;
    const char *text = luaL_checkstring(L, 1);
    if (!years_parse(text, &first, &last)) {
        lua_pushnil(L);
        lua_pushnil(L);
        lua_pushstring(L, is_other_period(text) ? why_no_year(text).text : NULL);
        return 3;
    }
    lua_pushinteger(L, first);
    lua_pushinteger(L, last);
    return 2;
}

/* core.basis(text) gives "net", "gross" or nil; and what is wrong, if anything. */
static int basis(lua_State *L)
{
    rc_basis found = RC_UNSTATED;
    rc_text problem;
    bool is_sound = read_basis(host_of(L)->vocabulary, luaL_checkstring(L, 1), &found, &problem);
    lua_pushstring(L, found ? rc_basis_names[found] : NULL);
    lua_pushstring(L, is_sound ? NULL : problem.text);
    return 2;
}

static const char *total_label(lua_State *L)
{
    return rc_in_english(host_of(L)->vocabulary, "total", luaL_checkstring(L, 1));
}

/* core.is_total(label) tells whether it may name a sum, and whether it says nothing else. */
static int is_total(lua_State *L)
{
    lua_pushboolean(L, rc_is_total(total_label(L)));
    lua_pushboolean(L, rc_is_only_total(total_label(L)));
    return 2;
}

/* core.judge_total(label, value, parts, sum) gives "part", "sum" or "wrong_sum". */
static int judge_total(lua_State *L)
{
    static const char *const verdicts[] = {"part", "sum", "wrong_sum"};
    lua_pushstring(
        L, verdicts[rc_judge_total_row(total_label(L), luaL_checknumber(L, 2),
                                       (size_t)luaL_checkinteger(L, 3), luaL_checknumber(L, 4))]);
    return 1;
}

static int digits(lua_State *L)
{
    char text[RC_NUMBER_SIZE];
    lua_pushlstring(L, text, rc_write_number(text, luaL_checknumber(L, 1)));
    return 1;
}

/* core.width(text) counts the columns that it takes on a terminal. */
static int width(lua_State *L)
{
    lua_Integer columns = 0;
    for (const char *c = luaL_checkstring(L, 1); *c;) {
        utf8proc_int32_t code = 0;
        utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)c, -1, &code);
        columns += size > 0 ? utf8proc_charwidth(code) : 1;
        c += size > 0 ? size : 1;
    }
    lua_pushinteger(L, columns);
    return 1;
}

/* NOLINTNEXTLINE(misc-no-recursion): jansson limits the depth */
static void push_json(lua_State *L, json_t *value)
{
    luaL_checkstack(L, 3, "JSON nested too deeply");
    if (json_is_object(value) || json_is_array(value))
        lua_newtable(L);
    else if (json_is_string(value))
        lua_pushstring(L, json_string_value(value));
    else if (json_is_number(value))
        lua_pushnumber(L, json_number_value(value));
    else if (json_is_boolean(value))
        lua_pushboolean(L, json_is_true(value));
    else
        lua_pushnil(L);
    for (size_t i = 0; i < json_array_size(value); i++) {
        push_json(L, json_array_get(value, i));
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at)) {
        push_json(L, json_object_iter_value(at));
        lua_setfield(L, -2, json_object_iter_key(at));
    }
}

static int release_json(lua_State *L)
{
    json_decref(*(json_t **)lua_touserdata(L, 1));
    return 0;
}

/* core.parse_json(text) gives the value, or nil, the line and the problem. Numbers are floats. */
static int parse_json(lua_State *L)
{
    json_error_t error;
    const char *text = luaL_checkstring(L, 1);
    json_t **root = new_object(L, "refcarbon.json", sizeof(json_t *), 0);
    *root = json_loads(text, JSON_DECODE_INT_AS_REAL, &error);
    push_json(L, *root);
    if (*root)
        return 1;
    lua_pushinteger(L, error.line);
    lua_pushstring(L, error.text);
    return 3;
}

void open_text(lua_State *L)
{
    static const luaL_Reg functions[] = {{"basis", basis},           {"digits", digits},
                                         {"normalise", normalise},   {"judge_total", judge_total},
                                         {"is_total", is_total},     {"nearest", nearest},
                                         {"parse_json", parse_json}, {"width", width},
                                         {"years", years},           {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
    new_class(L, "refcarbon.json", (luaL_Reg[]){{NULL, NULL}}, release_json);
}
