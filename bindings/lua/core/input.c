/* A figure that Lua gives as a table, made a leaf of the graph. */
#include "lua/core/core.h"

static bool read_value(lua_State *L, int table, double *value, unsigned *keys, rc_text *problem)
{
    if (get_number(L, table, "value", value))
        return true;
    lua_getfield(L, table, "value");
    const char *text = lua_type(L, -1) == LUA_TSTRING ? lua_tostring(L, -1) : "";
    file_number number = number_parse(&(file_cell){.text = text, .length = (uint32_t)strlen(text)});
    *value = number.value;
    *keys = number.keys;
    if (number.kind == NUMBER_EMPTY)
        *problem =
            rc_say("the value is empty; give a number, or a notation key (NO, NA, NE, IE, C)");
    else
        *problem = rc_say("\"%s\" is not a number or a notation key; write digits with a decimal "
                          "point and no other mark",
                          text);
    lua_pop(L, 1);
    bool is_doubtful = number.percent || (number.ambiguous && number.mark == ',');
    return number.kind == NUMBER_KEYS || (number.kind == NUMBER_VALUE && !is_doubtful);
}

bool read_input(lua_State *L, int table, lua_units *units, rc_input *input, rc_text *problem)
{
    lua_host *host = host_of(L);
    unsigned keys = 0;
    size_t length = 0;
    input->origin = get_origin(L, table);
    lua_getfield(L, table, "unit");
    const char *unit_name = luaL_optlstring(L, -1, "", &length);
    bool sound = read_value(L, table, &input->given, &keys, problem);
    const rc_unit *unit =
        sound && !keys ? find_unit(host, units, unit_name, length, problem) : NULL;
    lua_pop(L, 1);
    if (!unit && !keys)
        return false;

    input->has_uncertainty = get_number(L, table, "uncertainty", &input->uncertainty);
    input->has_limits = get_number(L, table, "lower", &input->lower);
    if (get_number(L, table, "upper", &input->upper) != input->has_limits) {
        *problem = rc_say("only one limit is given; give both \"lower\" and \"upper\", or neither");
        return false;
    }
    const char *fault =
        rc_input_init(input, unit, (rc_basis)get_option(L, table, "basis", rc_basis_names), keys);
    if (fault)
        *problem = rc_say("%s", fault);
    return !fault;
}

/* core.input(units, fields, is_datum) gives a quantity, or nil and the problem. */
static int new_input(lua_State *L)
{
    lua_settop(L, 3);
    rc_input *input = push_input(L);
    input->kind = lua_toboolean(L, 3) ? RC_DATUM : RC_CONSTANT;
    rc_text problem;
    if (!read_input(L, 2, check_units(L, 1), input, &problem)) {
        lua_pushnil(L);
        lua_pushstring(L, problem.text);
        return 2;
    }
    lua_getfield(L, 2, "source");
    input->source = lua_tostring(L, -1);
    lua_setiuservalue(L, -2, 1);
    return 1;
}

void open_input(lua_State *L)
{
    luaL_setfuncs(L, (luaL_Reg[]){{"input", new_input}, {NULL, NULL}}, 0);
}
