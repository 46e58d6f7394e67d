/* The two approaches of a sealed balance side by side, and the causes of their gap, as rows. */
#include "lua/core/core.h"
#include "method/method.h"

static const rc_quantity *quantity_in(lua_State *L, const char *name)
{
    const rc_quantity *node = NULL;
    if (lua_getfield(L, -1, name) != LUA_TNIL)
        node = kept_quantity(L, lua_gettop(L));
    lua_pop(L, 1);
    return node;
}

/* The second argument is nil, or has {co2, energy} by group. */
static const rc_supplied *read_supplied(lua_State *L, rc_supplied *supplied)
{
    if (lua_isnoneornil(L, 2))
        return NULL;
    *supplied = (rc_supplied){.co2 = {NULL}};
    for (size_t group = 0; group < RC_GROUPS; group++, lua_pop(L, 1))
        if (lua_getfield(L, 2, rc_fossil_group_name(group)) == LUA_TTABLE) {
            supplied->co2[group] = quantity_in(L, "co2");
            supplied->energy[group] = quantity_in(L, "energy");
        }
    return supplied;
}

/* balance:compare(supplied) gives the rows of the command; nothing if there are none. */
static int compare(lua_State *L)
{
    rc_balance *balance = check_balance(L, 1)->balance;
    rc_supplied supplied;
    const rc_comparison *row = NULL;
    if (!rc_compare(balance, read_supplied(L, &supplied), &row) || !row)
        return 0;
    for (lua_newtable(L); row; row = row->next) {
        lua_createtable(L, 0, 11);
        set_string(L, "group", row->group);
        set_number(L, "reference_tj", row->reference_energy);
        set_number(L, "sectoral_tj", row->sectoral_energy);
        set_number(L, "energy_difference_pct", row->energy_difference_pct);
        set_number(L, "reference_co2_kt", row->reference_co2);
        set_number(L, "sectoral_co2_kt", row->sectoral_co2);
        set_number(L, "co2_difference_pct", row->co2_difference_pct);
        set_number(L, "reference_less_non_energy_tj", row->reference_less_non_energy);
        set_number(L, "less_non_energy_difference_pct", row->less_non_energy_difference_pct);
        set_quantity(L, "sectoral_co2", row->sectoral, 1);
        set_quantity(L, "sectoral_energy", row->burnt, 1);
        append_to_list(L);
    }
    return 1;
}

static void set_co2(lua_State *L, const rc_quantity *co2)
{
    set_quantity(L, "co2", co2, 1);
    set_number(L, "co2_kt", rc_value(co2));
}

/* `fuel` is the first of those that may have a part in it. */
static void append_cause(lua_State *L, size_t group, const char *name, const rc_quantity *co2,
                         const rc_fuel_gap *fuel, rc_cause cause)
{
    lua_createtable(L, 0, 5);
    set_string(L, "group", rc_fossil_group_name(group));
    set_string(L, "cause", name);
    set_co2(L, co2);
    for (lua_newtable(L); fuel; fuel = fuel->next)
        if (fuel->causes[cause] && (group == RC_FOSSIL || group == fuel->fuel->group)) {
            lua_createtable(L, 0, 4);
            set_string(L, "fuel", fuel->fuel->id);
            set_string(L, "name", fuel->fuel->name);
            set_co2(L, fuel->causes[cause]);
            append_to_list(L);
        }
    lua_setfield(L, -2, "fuels");
    append_to_list(L);
}

/* balance:reconcile(supplied) gives the rows of the command; nothing if no fuel is burnt. */
static int reconcile(lua_State *L)
{
    rc_balance *balance = check_balance(L, 1)->balance;
    rc_supplied supplied;
    const rc_gap *gap = NULL;
    if (!rc_reconcile_all(balance, read_supplied(L, &supplied), &gap) || !gap)
        return 0;
    lua_newtable(L);
    for (size_t group = 0; group < RC_GROUPS; group++) {
        for (rc_cause cause = 0; gap->has_group[group] && cause < RC_CAUSES; cause++)
            append_cause(L, group, rc_cause_names[cause], gap->causes[group][cause], gap->fuels,
                         cause);
        if (gap->supplied[group])
            append_cause(L, group, "supplied_sectoral", gap->supplied[group], NULL, 0);
    }
    return 1;
}

void open_comparison(lua_State *L)
{
    new_class(L, BALANCE_CLASS,
              (luaL_Reg[]){{"compare", compare}, {"reconcile", reconcile}, {NULL, NULL}}, NULL);
}
