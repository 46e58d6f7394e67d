/* Quantities in Lua. Arithmetic makes the same nodes as the pipeline; Lua's collector owns them. */
#include "binding.h"

#include <string.h>

#define QUANTITY "refcarbon.quantity"
static const char cache_key = 0, branches_key = 0;

/* Its two user values keep alive what its node points at. */
typedef struct lua_quantity {
    const rc_quantity *node;
} lua_quantity;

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
    const lua_quantity *quantity = luaL_testudata(L, index, QUANTITY);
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
        lua_quantity *quantity = new_object(L, QUANTITY, sizeof *quantity, 1);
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
    push_quantity(L, node, owner);
    lua_setfield(L, -2, field);
}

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

bool read_input(lua_State *L, int table, rc_input *input, rc_arena *arena, rc_text *problem)
{
    lua_host *host = host_of(L);
    unsigned keys = 0;
    size_t length = 0;
    input->origin = lua_getfield(L, table, "place") == LUA_TSTRING
                        ? parse_place(host, lua_tostring(L, -1))
                        : script_origin(L);
    lua_getfield(L, table, "unit");
    const char *unit_name = luaL_optlstring(L, -1, "", &length);
    bool sound = read_value(L, table, &input->given, &keys, problem);
    const rc_unit *unit = sound && !keys ? host_unit(host, unit_name, length, problem) : NULL;
    lua_pop(L, 2);
    if (!unit && !keys)
        return false;

    input->has_uncertainty = get_number(L, table, "uncertainty", &input->uncertainty);
    input->has_limits = get_number(L, table, "lower", &input->lower);
    if (get_number(L, table, "upper", &input->upper) != input->has_limits) {
        *problem = rc_say("only one limit is given; give both \"lower\" and \"upper\", or neither");
        return false;
    }
    if (arena)
        input->source = get_string(L, table, "source", arena);
    const char *fault =
        rc_input_init(input, unit, (rc_basis)get_option(L, table, "basis", rc_basis_names), keys);
    if (fault)
        *problem = rc_say("%s", fault);
    return !fault;
}

/* core.input(fields, is_datum) gives a quantity, or nil and the problem. */
static int new_input(lua_State *L)
{
    made_input *made = new_object(L, QUANTITY, sizeof *made, 1);
    made->head.node = &made->input.quantity;
    made->input.kind = lua_gettop(L) > 2 && lua_toboolean(L, 2) ? RC_DATUM : RC_CONSTANT;
    rc_text problem;
    if (!read_input(L, 1, &made->input, NULL, &problem)) {
        lua_pushnil(L);
        lua_pushstring(L, problem.text);
        return 2;
    }
    lua_getfield(L, 1, "source");
    made->input.source = lua_tostring(L, -1);
    lua_setiuservalue(L, -2, 1);
    return 1;
}

/* Turns a plain number at `index` into a quantity in its place. */
static const rc_quantity *operand(lua_State *L, int index)
{
    const lua_quantity *quantity = luaL_testudata(L, index, QUANTITY);
    if (quantity)
        return quantity->node;
    if (lua_type(L, index) != LUA_TNUMBER)
        script_error(L, "cannot calculate with a quantity and %s; %s",
                     lua_isnoneornil(L, index) ? "nil"
                                               : rc_say("a %s", luaL_typename(L, index)).text,
                     lua_isnoneornil(L, index) ? "a value is missing, or its name is misspelt"
                                               : "make it one with rc.quantity()");
    made_input *made = new_object(L, QUANTITY, sizeof *made, 0);
    made->head.node = &made->input.quantity;
    made->input = (rc_input){.given = lua_tonumber(L, index), .origin = script_origin(L)};
    if (rc_input_init(&made->input, NULL, RC_UNSTATED, 0))
        script_error(L, "cannot calculate with NaN or infinity; look for a division by zero");
    lua_replace(L, index);
    return made->head.node;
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
    int top = lua_gettop(L);
    bool differs = lua_rawgetp(L, LUA_REGISTRYINDEX, &branches_key) == LUA_TTABLE &&
                   lua_getfield(L, -1, "basis") == LUA_TSTRING &&
                   strcmp(lua_tostring(L, -1), rc_basis_names[b->basis]) != 0;
    lua_settop(L, top);
    return differs;
}

static void combine(lua_State *L, rc_quantity *node, rc_op op, const char *verb, const char *link)
{
    const rc_quantity *a = operand(L, 1), *b = operand(L, 2);
    rc_fault fault = rc_combine(node, op, a, b);
    if (fault == RC_SOUND && (is_other_basis(L, a, b) || is_other_basis(L, b, a)))
        fault = RC_WRONG_BASIS;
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
    bool backwards = strcmp(link, "from") == 0;
    script_error(L, "cannot %s %s %s %s; %s", verb, rc_show(backwards ? b : a).text, link,
                 rc_show(backwards ? a : b).text, ways_out[fault]);
}

static int arithmetic(lua_State *L, rc_op op, const char *verb, const char *link)
{
    lua_settop(L, 2);
    made_quantity *made = new_object(L, QUANTITY, sizeof *made, 2);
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
    return arithmetic(L, RC_SUB, "take", "from");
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
    if (lua_rawgetp(L, LUA_REGISTRYINDEX, &branches_key) == LUA_TTABLE) {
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

/* core.watch_branches(list or nil) says where they go, and returns where they went before. */
static int watch_branches(lua_State *L)
{
    lua_settop(L, 1);
    lua_rawgetp(L, LUA_REGISTRYINDEX, &branches_key);
    lua_insert(L, 1);
    lua_rawsetp(L, LUA_REGISTRYINDEX, &branches_key);
    return 1;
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
    lua_pushboolean(L, luaL_testudata(L, 1, QUANTITY) && luaL_testudata(L, 2, QUANTITY) &&
                           difference(L) == 0);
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
        if (luaL_testudata(L, i, QUANTITY))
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
    const rc_unit *unit = host_unit(host_of(L), name, length, &problem);
    if (!unit)
        script_error(L, "%s", problem.text);
    if (unit->dimension != quantity->dimension && !quantity->blank)
        script_error(L, "cannot give %s in %s; name a unit of its dimension, such as \"%s\"",
                     rc_show(quantity).text, *name ? name : "no unit",
                     rc_base_unit(quantity->dimension).text);
    note_branch(L, 1, "number");
    lua_pushnumber(L, rc_value_in(quantity, unit) + 0.0);
    return 1;
}

static void describe_input(lua_State *L, const rc_input *input)
{
    static const char *const kinds[] = {"constant", "data", "factor"};
    set_string(L, "kind", kinds[input->kind]);
    set_string(L, "source", input->source);
    set_string(L, "what", input->what);
    set_origin(L, &input->origin);
    if (input->has_uncertainty)
        set_number(L, "uncertainty", input->uncertainty);
    if (input->has_limits) {
        set_number(L, "lower", input->lower);
        set_number(L, "upper", input->upper);
    }
}

static void describe_label(lua_State *L, const rc_label *label)
{
    set_string(L, label->origin ? "reason" : "what", label->what);
    set_string(L, "fuel", label->fuel);
    set_string(L, "flow", label->flow);
    if (label->origin)
        set_origin(L, label->origin);
}

static int describe(lua_State *L)
{
    static const char *const ops[] = {"input", "label", "nil", "+", "-", "*", "/", "min", "max"};
    const rc_quantity *node = check_quantity(L, 1);
    rc_text base = rc_base_unit(node->dimension);
    lua_createtable(L, 0, 12);
    set_string(L, "op", ops[node->op]);
    set_number(L, "value", node->unit ? rc_value_in(node, node->unit) : node->value);
    set_string(L, "unit", node->unit ? node->unit->name : base.text);
    set_number(L, "base_value", node->value);
    set_string(L, "base_unit", base.text);
    set_number(L, "scale", node->unit ? node->unit->times / node->unit->over : 1);
    set_string(L, "basis", node->basis ? rc_basis_names[node->basis] : NULL);
    set_string(L, "keys", node->keys ? rc_show_keys(node->keys).text : NULL);
    lua_pushboolean(L, node->blank);
    lua_setfield(L, -2, "blank");
    set_quantity(L, "left", node->left, 1);
    set_quantity(L, "right", node->right, 1);
    if (node->op == RC_INPUT)
        describe_input(L, (const rc_input *)node);
    else if (node->op == RC_LABEL)
        describe_label(L, (const rc_label *)node);
    return 1;
}

static int no_such_method(lua_State *L)
{
    script_error(L, "a quantity has no field \"%s\"; it has q:number(unit) and q:describe()",
                 lua_isstring(L, 2) ? lua_tostring(L, 2) : "?");
}

static int is_quantity(lua_State *L)
{
    lua_pushboolean(L, luaL_testudata(L, 1, QUANTITY) != NULL);
    return 1;
}

void open_quantity(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"input", new_input}, {"is_quantity", is_quantity},       {"max", maximum},
        {"min", minimum},     {"watch_branches", watch_branches}, {NULL, NULL}};
    static const luaL_Reg methods[] = {{"number", number}, {"describe", describe}, {NULL, NULL}};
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
    new_class(L, QUANTITY, methods, NULL);
    luaL_getmetatable(L, QUANTITY);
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
