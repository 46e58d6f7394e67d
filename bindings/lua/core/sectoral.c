/* The sectoral approach of a sealed balance, as rows: one for each sum and gas. */
#include "lua/core/core.h"

enum { CO2E = RC_GASES };

typedef struct row {
    const rc_emission_sum *sum;
    size_t gas;
    const rc_quantity *energy, *emissions;
} row;

/* Steps to the next row that has a figure. Begin with the first sum, and no `emissions`. */
static bool next_row(row *at)
{
    for (at->gas += at->emissions != NULL; at->sum; at->sum = at->sum->next, at->gas = 0)
        for (; at->gas <= CO2E; at->gas++) {
            at->emissions = at->gas == CO2E ? at->sum->co2e : at->sum->emissions[at->gas];
            at->energy = at->gas == RC_GAS_CO2 ? at->sum->co2_energy : at->sum->energy;
            if (at->emissions)
                return true;
        }
    return false;
}

static const char *gas_of(const row *at)
{
    return at->gas == CO2E ? "CO2e" : rc_gas_names[at->gas];
}

static const char *category_of(const rc_emission_sum *sum)
{
    return sum->flow ? sum->flow->category : "1.A";
}

static const char *fuel_of(const rc_emission_sum *sum)
{
    return sum->fuel ? sum->fuel->id : sum->level == RC_SUM_MEMO ? "biomass" : "fossil";
}

static bool is_only_keys(const rc_quantity *emissions)
{
    return emissions->blank && emissions->keys;
}

/* The arguments are the balance, and a table of warming potentials by gas. */
static const rc_emission_sum *sums_of(lua_State *L)
{
    rc_balance *balance = check_balance(L, 1)->balance;
    const rc_quantity *potentials[RC_GASES] = {NULL};
    for (rc_gas gas = 0; gas < RC_GASES; gas++, lua_pop(L, 1))
        if (lua_getfield(L, 2, rc_gas_names[gas]) != LUA_TNIL)
            potentials[gas] = kept_quantity(L, lua_gettop(L));
    const rc_emission_sum *first = NULL;
    return rc_sectoral_totals(balance, potentials, &first) ? first : NULL;
}

/* Pushes {count, fuel, flow, gas} of the fuel burnt that lacks a factor, with the first; or nil. */
static void push_not_estimated(lua_State *L, const rc_emission_sum *first)
{
    lua_Integer count = 0;
    row earliest = {0};
    for (row at = {.sum = first}; next_row(&at);)
        if (at.sum->fuel && at.emissions->blank && at.emissions->keys == RC_KEY_NE &&
            at.energy->value != 0 && count++ == 0)
            earliest = at;
    if (!earliest.sum) {
        lua_pushnil(L);
        return;
    }
    lua_newtable(L);
    set_integer(L, "count", count);
    set_string(L, "fuel", earliest.sum->fuel->id);
    set_string(L, "flow", earliest.sum->flow->id);
    set_string(L, "gas", gas_of(&earliest));
}

static void push_row(lua_State *L, const row *at)
{
    const rc_emission_sum *sum = at->sum;
    lua_createtable(L, 0, 10);
    set_string(L, "level", rc_sum_level_names[sum->level]);
    set_string(L, "category", category_of(sum));
    set_string(L, "flow", sum->flow ? sum->flow->id : NULL);
    set_string(L, "fuel", fuel_of(sum));
    set_string(L, "group", sum->fuel ? rc_group_names[sum->fuel->group] : NULL);
    set_string(L, "gas", gas_of(at));
    set_number(L, "energy_tj", at->energy->value);
    set_quantity(L, "emissions", at->emissions, 1);
    if (at->emissions->keys)
        set_string(L, "notation", rc_show_keys(at->emissions->keys).text);
    if (is_only_keys(at->emissions))
        set_string(L, "emissions_kt", rc_show_keys(at->emissions->keys).text);
    else
        set_number(L, "emissions_kt", at->emissions->value);
}

/* balance:sectoral(potentials) gives the rows, and what is not estimated; nothing without any. */
static int rows(lua_State *L)
{
    const rc_emission_sum *first = sums_of(L);
    if (!first)
        return 0;
    lua_newtable(L);
    for (row at = {.sum = first}; next_row(&at);) {
        push_row(L, &at);
        append_to_list(L);
    }
    push_not_estimated(L, first);
    return 2;
}

static void add_row(luaL_Buffer *out, const row *at)
{
    rc_text keys = rc_show_keys(at->emissions->keys);
    add_csv_text(out, category_of(at->sum), ',');
    add_csv_text(out, fuel_of(at->sum), ',');
    add_csv_text(out, gas_of(at), ',');
    add_csv_number(out, at->energy->value, ',');
    if (is_only_keys(at->emissions))
        add_csv_text(out, keys.text, ',');
    else
        add_csv_number(out, at->emissions->value, ',');
    add_csv_text(out, keys.text, '\n');
}

/* balance:sectoral_csv(potentials, prefix) gives the same as the lines of the command. */
static int csv(lua_State *L)
{
    size_t length = 0;
    const char *prefix = luaL_checklstring(L, 3, &length);
    const rc_emission_sum *first = sums_of(L);
    if (!first)
        return 0;
    luaL_Buffer out;
    luaL_buffinitsize(L, &out, 1 << 14);
    for (row at = {.sum = first}; next_row(&at);)
        if (at.sum->level != RC_SUM_CATEGORY) {
            luaL_addlstring(&out, prefix, length);
            add_row(&out, &at);
        }
    luaL_pushresult(&out);
    push_not_estimated(L, first);
    return 2;
}

void open_sectoral(lua_State *L)
{
    new_class(L, BALANCE_CLASS,
              (luaL_Reg[]){{"sectoral", rows}, {"sectoral_csv", csv}, {NULL, NULL}}, NULL);
}
