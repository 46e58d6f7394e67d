/* q:describe(): a node of the graph as a table. */
#include "lua/core/core.h"

static void describe_input(lua_State *L, const rc_input *input)
{
    static const char *const kinds[] = {"constant", "data", "factor"};
    set_string(L, "kind", kinds[input->kind]);
    set_string(L, "source", input->source);
    set_string(L, "what", input->what);
    set_place(L, &input->origin);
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
        set_place(L, label->origin);
}

static int describe(lua_State *L)
{
    static const char *const ops[] = {"input", "label", "nil", "+", "-", "*", "/", "min", "max"};
    const rc_quantity *node = check_quantity(L, 1);
    const char *base = base_unit_name(host_of(L), node->dimension);
    lua_createtable(L, 0, node->op == RC_INPUT || node->op == RC_LABEL ? 16 : 12);
    set_string(L, "op", ops[node->op]);
    set_number(L, "value", node->unit ? rc_value_in(node, node->unit) : node->value);
    set_string(L, "unit", node->unit ? node->unit->name : base);
    set_number(L, "base_value", node->value);
    set_string(L, "base_unit", base);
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

/* core.value(q) gives its value in base units, with no note that a script looked; 0 for nil. */
static int value(lua_State *L)
{
    lua_pushnumber(L, lua_isnoneornil(L, 1) ? 0 : check_quantity(L, 1)->value + 0.0);
    return 1;
}

/* core.is_of_gas(q) tells whether its unit names a gas other than CO2. */
static int is_of_gas(lua_State *L)
{
    lua_pushboolean(L, rc_gas_in(check_quantity(L, 1)->substance) != RC_GASES);
    return 1;
}

static int is_incomplete(lua_State *L)
{
    lua_pushboolean(L, check_quantity(L, 1)->keys & RC_KEYS_INCOMPLETE);
    return 1;
}

void open_describe(lua_State *L)
{
    luaL_setfuncs(L,
                  (luaL_Reg[]){{"is_incomplete", is_incomplete},
                               {"is_of_gas", is_of_gas},
                               {"value", value},
                               {NULL, NULL}},
                  0);
    new_class(L, QUANTITY_CLASS, (luaL_Reg[]){{"describe", describe}, {NULL, NULL}}, NULL);
}
