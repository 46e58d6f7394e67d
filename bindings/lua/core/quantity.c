/* Quantities in Lua. Arithmetic makes the same nodes as the pipeline; Lua's collector owns them. */
#include "lua/core/core.h"

#include <string.h>

static const char cache_key = 0;

typedef struct made_quantity {
    lua_quantity head;
    rc_quantity node;
} made_quantity;

typedef struct made_input {
    lua_quantity head;
    rc_input input;
} made_input;

const rc_quantity *check_quantity(lua_State *L, int index)
{
    const lua_quantity *quantity = luaL_testudata(L, index, QUANTITY_CLASS);
    if (!quantity)
        script_error(
            L, "expected a quantity, not a %s; call a method with a colon, as in q:number \"TJ\"",
            luaL_typename(L, index));
    return quantity->node;
}

/* One node is one Lua value, so that a walk of the graph can tell where it has been. */
void push_quantity(lua_State *L, const rc_quantity *node, int owner)
{
    if (!node) {
        lua_pushnil(L);
        return;
    }
    owner = lua_absindex(L, owner);
    lua_rawgetp(L, LUA_REGISTRYINDEX, &cache_key);
    if (lua_rawgetp(L, -1, node) == LUA_TNIL) {
        lua_pop(L, 1);
        lua_quantity *quantity = new_object(L, QUANTITY_CLASS, sizeof *quantity, 1);
        quantity->node = node;
        const lua_balance *balance = luaL_testudata(L, owner, BALANCE_CLASS);
        if (balance)
            balance->country->has_shown_nodes = true;
        lua_pushvalue(L, owner);
        lua_setiuservalue(L, -2, 1);
        lua_pushvalue(L, -1);
        lua_rawsetp(L, -3, node);
    }
    lua_remove(L, -2);
}

void set_quantity(lua_State *L, const char *field, const rc_quantity *node, int owner)
{
    if (!node)
        return;
    push_quantity(L, node, owner);
    lua_setfield(L, -2, field);
}

rc_input *push_input(lua_State *L)
{
    made_input *made = new_object(L, QUANTITY_CLASS, sizeof *made, 1);
    made->head.node = &made->input.quantity;
    return &made->input;
}

/* Pushes a field of the context that the running script was called with; nil if there is none. */
static int push_of_caller(lua_State *L, const char *field)
{
    push_caller(L);
    if (lua_istable(L, -1))
        lua_getfield(L, -1, field);
    else
        lua_pushnil(L);
    lua_remove(L, -2);
    return lua_type(L, -1);
}

/* Turns a plain number at `index` into a quantity in its place. */
static const rc_quantity *operand(lua_State *L, int index)
{
    const lua_quantity *quantity = luaL_testudata(L, index, QUANTITY_CLASS);
    if (quantity)
        return quantity->node;
    if (lua_type(L, index) != LUA_TNUMBER)
        script_error(L, "cannot calculate with a quantity and %s; %s",
                     lua_isnoneornil(L, index) ? "nil"
                                               : rc_say("a %s", luaL_typename(L, index)).text,
                     lua_isnoneornil(L, index) ? "a value is missing, or its name is misspelt"
                                               : "make it one with rc.quantity()");
    rc_input *input = push_input(L);
    *input = (rc_input){.given = lua_tonumber(L, index), .origin = script_origin(L)};
    if (rc_input_init(input, NULL, RC_UNSTATED, 0))
        script_error(L, "cannot calculate with NaN or infinity; look for a division by zero");
    lua_replace(L, index);
    return &input->quantity;
}

static bool is_fuel_amount(const rc_quantity *a)
{
    return a->dimension == RC_MASS || a->dimension == RC_VOLUME || a->dimension == RC_ENERGY;
}

/* In an adjustment, a quantity that states no basis is in that of the balance. */
static bool is_other_basis(lua_State *L, const rc_quantity *a, const rc_quantity *b)
{
    if (!a->assumed || a->basis || !b->basis || a->blank || b->blank)
        return false;
    bool differs = push_of_caller(L, "basis") == LUA_TSTRING &&
                   strcmp(lua_tostring(L, -1), rc_basis_names[b->basis]) != 0;
    lua_pop(L, 1);
    return differs;
}

/* A product may be weighted by its warming potential, as in ch4 * 28 + n2o * 265. */
static bool are_different_gases(const rc_quantity *a, const rc_quantity *b)
{
    rc_gas left = rc_gas_in(a->substance), right = rc_gas_in(b->substance);
    return left != right && left != RC_GASES && right != RC_GASES && a->op != RC_MUL &&
           b->op != RC_MUL && a->value != 0 && b->value != 0;
}

static const char from[] = "from"; /* "take b from a" names them backwards */

static void combine(lua_State *L, rc_quantity *node, rc_op op, const char *verb, const char *link)
{
    const rc_quantity *a = operand(L, 1), *b = operand(L, 2);
    rc_fault fault = rc_combine(node, op, a, b);
    if (fault == RC_SOUND && (is_other_basis(L, a, b) || is_other_basis(L, b, a)))
        fault = RC_WRONG_BASIS;
    if (fault == RC_SOUND && (op == RC_ADD || op == RC_SUB) && are_different_gases(a, b))
        script_error(L,
                     "%s and %s are different gases; multiply each by its warming potential first",
                     rc_show(a).text, rc_show(b).text);
    if (fault == RC_SOUND)
        return;
    const char *const ways_out[] = {
        [RC_WRONG_DIMENSION] =
            is_fuel_amount(a) && is_fuel_amount(b) ? "use balance:energy() for both"
            : a->dimension && b->dimension         ? "their dimensions differ"
                                                   : "give the number a unit with rc.quantity()",
        [RC_WRONG_BASIS] =
            "one is net and one gross, so state one basis for both, or use balance:energy()",
        [RC_ZERO_DIVISOR] = "test for zero first, with > 0 or < 0",
        [RC_OVERFLOW] = "the result is not finite"};
    bool backwards = link == from;
    script_error(L, "cannot %s %s %s %s; %s", verb, rc_show(backwards ? b : a).text, link,
                 rc_show(backwards ? a : b).text, ways_out[fault]);
}

static int arithmetic(lua_State *L, rc_op op, const char *verb, const char *link)
{
    lua_settop(L, 2);
    made_quantity *made = new_object(L, QUANTITY_CLASS, sizeof *made, 2);
    made->head.node = &made->node;
    combine(L, &made->node, op, verb, link);
    for (int i = 1; i <= 2; i++) {
        lua_pushvalue(L, i);
        lua_setiuservalue(L, 3, i);
    }
    return 1;
}

static int add(lua_State *L)
{
    return arithmetic(L, RC_ADD, "add", "to");
}

static int subtract(lua_State *L)
{
    return arithmetic(L, RC_SUB, "take", from);
}

static int multiply(lua_State *L)
{
    return arithmetic(L, RC_MUL, "multiply", "by");
}

static int divide(lua_State *L)
{
    return arithmetic(L, RC_DIV, "divide", "by");
}

static int minimum(lua_State *L)
{
    return arithmetic(L, RC_MIN, "compare", "with");
}

static int maximum(lua_State *L)
{
    return arithmetic(L, RC_MAX, "compare", "with");
}

static int negate(lua_State *L)
{
    lua_pushnumber(L, -1);
    lua_replace(L, 2);
    return multiply(L);
}

/* Where a script looks at a value, the graph cannot follow. Past 1000, one value a line is kept. */
static void note_branch(lua_State *L, int index, const char *how)
{
    if (push_of_caller(L, "branches") == LUA_TTABLE) {
        rc_origin origin = script_origin(L);
        rc_text key = rc_say("%s %d %s", how, index, rc_place(&origin).text);
        if (lua_getfield(L, -1, key.text) == LUA_TNIL || luaL_len(L, -2) < 1000) {
            lua_createtable(L, 0, 3);
            set_string(L, "how", how);
            set_string(L, "place", rc_place(&origin).text);
            lua_pushvalue(L, index);
            lua_setfield(L, -2, "quantity");
            lua_pushvalue(L, -1);
            lua_setfield(L, -4, key.text);
            lua_rawseti(L, -3, luaL_len(L, -3) + 1);
        }
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
}

static double difference(lua_State *L)
{
    rc_quantity node;
    combine(L, &node, RC_SUB, "compare", "with");
    note_branch(L, 1, "comparison");
    note_branch(L, 2, "comparison");
    return node.value;
}

static int less(lua_State *L)
{
    lua_pushboolean(L, difference(L) < 0);
    return 1;
}

static int less_or_equal(lua_State *L)
{
    lua_pushboolean(L, difference(L) <= 0);
    return 1;
}

static int equal(lua_State *L)
{
    lua_pushboolean(L, luaL_testudata(L, 1, QUANTITY_CLASS) &&
                           luaL_testudata(L, 2, QUANTITY_CLASS) && difference(L) == 0);
    return 1;
}

static int show(lua_State *L)
{
    lua_pushstring(L, rc_show(check_quantity(L, 1)).text);
    return 1;
}

static int concatenate(lua_State *L)
{
    for (int i = 1; i <= 2; i++)
        if (luaL_testudata(L, i, QUANTITY_CLASS))
            lua_pushstring(L, rc_show(check_quantity(L, i)).text);
        else if (lua_isstring(L, i))
            lua_pushvalue(L, i);
        else
            script_error(L, "cannot join a quantity and a %s value", luaL_typename(L, i));
    lua_concat(L, 2);
    return 1;
}

static int number(lua_State *L)
{
    const rc_quantity *quantity = check_quantity(L, 1);
    size_t length = 0;
    const char *name = luaL_optlstring(L, 2, "", &length);
    rc_text problem;
    push_of_caller(L, "units");
    const rc_unit *unit = find_unit(host_of(L), check_units(L, -1), name, length, &problem);
    if (!unit)
        script_error(L, "%s", problem.text);
    if (unit->dimension != quantity->dimension && !quantity->blank)
        script_error(L, "cannot give %s in %s; name a unit of its dimension, such as \"%s\"",
                     rc_show(quantity).text, *name ? name : "no unit",
                     rc_base_unit(quantity->dimension).text);
    rc_gas own = rc_gas_in(quantity->substance), asked = rc_gas_in(unit->substance);
    if (own != asked && own != RC_GASES && asked != RC_GASES)
        script_error(L, "cannot give %s in %s, as it is of %s; name that gas, or none",
                     rc_show(quantity).text, name, rc_gas_names[own]);
    note_branch(L, 1, "number");
    lua_pushnumber(L, rc_value_in(quantity, unit) + 0.0);
    return 1;
}

static int no_such_method(lua_State *L)
{
    script_error(L, "a quantity has no field \"%s\"; it has q:number(unit) and q:describe()",
                 lua_isstring(L, 2) ? lua_tostring(L, 2) : "?");
}

static int is_quantity(lua_State *L)
{
    lua_pushboolean(L, luaL_testudata(L, 1, QUANTITY_CLASS) != NULL);
    return 1;
}

void open_quantity(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"is_quantity", is_quantity}, {"max", maximum}, {"min", minimum}, {NULL, NULL}};
    static const luaL_Reg methods[] = {{"number", number}, {NULL, NULL}};
    static const luaL_Reg operators[] = {{"__add", add},
                                         {"__sub", subtract},
                                         {"__mul", multiply},
                                         {"__div", divide},
                                         {"__unm", negate},
                                         {"__lt", less},
                                         {"__le", less_or_equal},
                                         {"__eq", equal},
                                         {"__tostring", show},
                                         {"__concat", concatenate},
                                         {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
    new_class(L, QUANTITY_CLASS, methods, NULL);
    luaL_getmetatable(L, QUANTITY_CLASS);
    luaL_setfuncs(L, operators, 0);
    lua_getfield(L, -1, "__index");
    lua_newtable(L);
    lua_pushcfunction(L, no_such_method);
    lua_setfield(L, -2, "__index");
    lua_setmetatable(L, -2);
    lua_pop(L, 2);

    lua_newtable(L);
    lua_newtable(L);
    set_string(L, "__mode", "v");
    lua_setmetatable(L, -2);
    lua_rawsetp(L, LUA_REGISTRYINDEX, &cache_key);
}
