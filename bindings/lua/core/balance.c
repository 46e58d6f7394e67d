/* A balance's raw methods. One that fails gives nil, with its reasons in balance:messages(). */
#include "balance/balance.h"
#include "lua/core/core.h"

lua_balance *check_balance(lua_State *L, int index)
{
    lua_balance *self = luaL_checkudata(L, index, BALANCE_CLASS);
    host_of(L);
    check_country(L, self->country);
    return self;
}

static rc_balance *self_of(lua_State *L)
{
    return check_balance(L, 1)->balance;
}

static const rc_fuel *fuel_at(lua_State *L, int index)
{
    return rc_balance_fuel(self_of(L), luaL_checkstring(L, index));
}

static const rc_flow *flow_at(lua_State *L, int index)
{
    return rc_balance_flow(self_of(L), luaL_checkstring(L, index));
}

/* A flow or category, with the technology that may follow it. */
static const rc_flow *branch_at(lua_State *L, int index)
{
    return rc_balance_branch(self_of(L), luaL_checkstring(L, index), NULL,
                             luaL_optstring(L, index + 1, NULL));
}

static const char *text_at(lua_State *L, int index)
{
    size_t length = 0;
    const char *text = luaL_optlstring(L, index, NULL, &length);
    return text ? rc_copy(check_balance(L, 1)->arena, text, length) : NULL;
}

const rc_quantity *kept_quantity(lua_State *L, int index)
{
    const rc_quantity *node = check_quantity(L, index);
    lua_getiuservalue(L, 1, 1);
    lua_getiuservalue(L, -1, 1);
    lua_pushvalue(L, index);
    lua_rawsetp(L, -2, lua_touserdata(L, index));
    lua_pop(L, 2);
    return node;
}

static int succeed(lua_State *L, bool succeeded)
{
    lua_pushboolean(L, succeeded);
    return 1;
}

static int give(lua_State *L, const rc_quantity *node)
{
    push_quantity(L, node, 1);
    return 1;
}

static void push_fuel(lua_State *L, const rc_fuel *fuel)
{
    lua_createtable(L, 0, 5);
    set_string(L, "id", fuel->id);
    set_string(L, "name", fuel->name);
    set_string(L, "group", rc_group_names[fuel->group]);
    set_string(L, "kind", rc_kind_names[fuel->kind]);
    set_string(L, "aliases", fuel->aliases);
    set_string(L, "place", rc_place(&fuel->origin).text);
}

static int fuel(lua_State *L)
{
    const rc_fuel *found = fuel_at(L, 2);
    if (found)
        push_fuel(L, found);
    return found != NULL;
}

static int fuels(lua_State *L)
{
    const rc_balance *balance = self_of(L);
    lua_newtable(L);
    for (const rc_fuel *each = NULL; (each = rc_balance_next_fuel(balance, each));) {
        push_fuel(L, each);
        append_to_list(L);
    }
    return 1;
}

static void push_flow(lua_State *L, const rc_flow *flow)
{
    lua_createtable(L, 0, 4);
    set_string(L, "id", flow->id);
    set_string(L, "role", rc_role_names[flow->role]);
    set_integer(L, "sign", flow->sign);
    set_string(L, "category", flow->category);
    lua_pushboolean(L, flow->is_own);
    lua_setfield(L, -2, "is_own");
}

static int one_flow(lua_State *L)
{
    const rc_flow *found = flow_at(L, 2);
    if (found)
        push_flow(L, found);
    return found != NULL;
}

static int flows(lua_State *L)
{
    const rc_balance *balance = self_of(L);
    lua_newtable(L);
    for (const rc_flow *each = NULL; (each = rc_balance_next_flow(balance, each));) {
        push_flow(L, each);
        append_to_list(L);
    }
    return 1;
}

static int amount(lua_State *L)
{
    const rc_fuel *of = fuel_at(L, 2);
    const rc_flow *flow = branch_at(L, 3);
    return give(L, of && flow ? rc_amount(self_of(L), of, flow) : NULL);
}

static int energy(lua_State *L)
{
    const rc_fuel *of = fuel_at(L, 2);
    const rc_flow *flow = branch_at(L, 3);
    return give(L, of && flow ? rc_energy(self_of(L), of, flow) : NULL);
}

/* balance:to_energy(fuel, amount, flow) */
static int to_energy(lua_State *L)
{
    rc_balance *balance = self_of(L);
    const rc_fuel *of = fuel_at(L, 2);
    const rc_quantity *given = kept_quantity(L, 3);
    const rc_flow *flow = branch_at(L, 4);
    if (!of || !flow)
        return 0;
    rc_term converted = rc_amount_energy(balance, rc_account_of(balance, of), given, flow);
    return give(L, rc_named_energy(balance, converted, of->id, flow->id));
}

/* balance:technologies(fuel, flow) lists that of each factor row which fits. */
static int technologies(lua_State *L)
{
    rc_balance *balance = self_of(L);
    const rc_fuel *of = fuel_at(L, 2);
    const rc_flow *flow = branch_at(L, 3);
    if (!of || !flow)
        return 0;
    lua_newtable(L);
    RC_EACH_ANNEX (balance)
        for (const rc_candidate *each = (*annex)->technology_rows; each; each = each->next)
            if (rc_fits_technology(balance, rc_account_of(balance, of), each->row, flow)) {
                lua_pushstring(L, each->row->technology->text);
                append_to_list(L);
            }
    return 1;
}

static int close_gap(lua_State *L)
{
    return succeed(L, rc_close_gap(self_of(L), check_quantity(L, 2)));
}

static int apparent(lua_State *L)
{
    const rc_fuel *of = fuel_at(L, 2);
    return give(L, of ? rc_apparent_consumption(self_of(L), of) : NULL);
}

static int non_energy(lua_State *L)
{
    const rc_fuel *of = fuel_at(L, 2);
    return give(L, of ? rc_non_energy_use(self_of(L), of) : NULL);
}

static int factor(lua_State *L)
{
    const rc_fuel *of = fuel_at(L, 2);
    rc_factor name = (rc_factor)luaL_checkoption(L, 3, NULL, rc_factor_names);
    bool any_flow = lua_isnoneornil(L, 4);
    const rc_flow *flow = any_flow ? NULL : branch_at(L, 4);
    return give(L,
                of && (flow || any_flow) ? rc_factor_in_force(self_of(L), of, name, flow) : NULL);
}

/* balance:add(fuel, flow, amount, reason, category, technology, filled): a category needs no flow.
 */
static int add(lua_State *L)
{
    rc_entry entry = {.fuel = fuel_at(L, 2),
                      .flow = rc_balance_branch(self_of(L), luaL_optstring(L, 3, NULL),
                                                luaL_optstring(L, 6, NULL),
                                                luaL_optstring(L, 7, NULL))};
    entry.amount = kept_quantity(L, 4);
    entry.detail = text_at(L, 5);
    entry.origin = script_origin(L);
    return succeed(L, entry.fuel && entry.flow &&
                          rc_add_entry(self_of(L), &entry, lua_toboolean(L, 8)));
}

/* balance:set_factor({fuel, activity, factor, flow, category, technology, method, reason}, value)
 */
static int set_factor(lua_State *L)
{
    const lua_balance *self = check_balance(L, 1);
    rc_factor_row row = read_factor_labels(L, 2, self->arena);
    row.value = kept_quantity(L, 3);
    row.reason = get_string(L, 2, "reason", self->arena);
    return succeed(L, row.activity ? rc_set_activity_factor(self->balance, &row)
                                   : rc_balance_set_factor(self->balance, &row));
}

static int define_fuel(lua_State *L)
{
    rc_fuel defined = read_fuel(L, 2, check_balance(L, 1)->arena);
    return succeed(L, rc_balance_define_fuel(self_of(L), &defined));
}

static int define_flow(lua_State *L)
{
    return succeed(L,
                   rc_balance_define_flow(self_of(L), text_at(L, 2), (int)luaL_checkinteger(L, 3)));
}

static void append_entries(lua_State *L, const rc_fuel *of, const rc_flow *flow)
{
    rc_balance *balance = self_of(L);
    for (const rc_entry *entry = NULL; (entry = rc_balance_next_entry(balance, of, entry));) {
        const rc_item *item = (const rc_item *)entry;
        if (flow && !rc_is_in_branch(balance, item, flow))
            continue;
        const rc_category *category = rc_category_of(balance, item->branch);
        const rc_name *technology = item->branch->technology;
        lua_createtable(L, 0, 10);
        set_string(L, "category", category ? category->code : NULL);
        set_string(L, "technology", technology ? technology->text : NULL);
        set_string(L, "fuel", entry->fuel->id);
        set_string(L, "flow", entry->flow->id);
        set_quantity(L, "amount", entry->amount, 1);
        set_string(L, entry->step ? "reason" : "detail", entry->detail);
        set_integer(L, "step", entry->step);
        set_integer(L, "serial", entry->serial);
        set_place(L, &entry->origin);
        append_to_list(L);
    }
}

/* balance:entries(fuel, flow): either may be nil. */
static int entries(lua_State *L)
{
    lua_settop(L, 3);
    const rc_fuel *only = lua_isnil(L, 2) ? NULL : fuel_at(L, 2);
    const rc_flow *flow = lua_isnil(L, 3) ? NULL : flow_at(L, 3);
    lua_newtable(L);
    const rc_balance *balance = self_of(L);
    for (const rc_fuel *each = NULL; (each = rc_balance_next_fuel(balance, each));)
        if (!only || each == only)
            append_entries(L, each, flow);
    return (only || lua_isnil(L, 2)) && (flow || lua_isnil(L, 3));
}

void push_factor_row(lua_State *L, const char *fuel, const rc_factor_row *row)
{
    rc_balance *balance = self_of(L);
    const rc_flow *flow = row->flow ? rc_balance_flow(balance, row->flow) : NULL;
    const rc_category *category = row->category ? rc_balance_category(balance, row->category)
                                  : flow        ? flow->in
                                                : NULL;
    lua_createtable(L, 0, 12);
    set_string(L, "fuel", fuel);
    set_string(L, "activity", row->activity);
    set_string(L, "factor", rc_factor_name(row));
    set_quantity(L, "value", row->value, 1);
    set_string(L, "flow", flow && !flow->in ? flow->id : NULL);
    set_string(L, "category", category ? category->code : NULL);
    set_string(L, "technology", row->technology);
    set_string(L, "method", row->tier ? tier_names[row->tier] : NULL);
    set_string(L, "country", row->country);
    set_string(L, "set", row->set);
    set_string(L, "reason", row->reason);
    set_integer(L, "layer", row->layer);
    if (row->step) {
        set_integer(L, "step", row->step);
        set_integer(L, "serial", row->serial);
    }
    if (row->value->op == RC_INPUT)
        set_string(L, "source", ((const rc_input *)row->value)->source);
    if (row->first_year) {
        set_integer(L, "first_year", row->first_year);
        set_integer(L, "last_year", row->last_year);
    }
    set_place(L, &row->origin);
}

/* balance:factors(in_force) lists, by fuel, the rows that were used or all that are in force. */
static int factors(lua_State *L)
{
    rc_balance *balance = self_of(L);
    bool in_force = lua_toboolean(L, 2);
    lua_newtable(L);
    for (const rc_fuel *each = NULL; (each = rc_balance_next_fuel(balance, each));) {
        const rc_use *uses =
            in_force ? rc_factors_in_force(balance, each) : rc_factors_used(balance, each);
        for (; uses; uses = uses->next) {
            push_factor_row(L, each->id, uses->row);
            append_to_list(L);
        }
    }
    return 1;
}

/* balance:special_factors() lists those in force for CO2 that name a flow, or that a script set. */
static int special_factors(lua_State *L)
{
    rc_balance *balance = self_of(L);
    lua_newtable(L);
    for (const rc_fuel *each = NULL; (each = rc_balance_next_fuel(balance, each));)
        for (const rc_use *use = rc_factors_in_force_below(balance, each, RC_CH4); use;
             use = use->next)
            if (use->row->flow || use->row->category || use->row->technology || !use->row->set) {
                push_factor_row(L, each->id, use->row);
                append_to_list(L);
            }
    return 1;
}

static int begin_step(lua_State *L)
{
    rc_balance_begin_step(self_of(L));
    return 0;
}

static int check_names(lua_State *L)
{
    return succeed(L, rc_balance_check_names(self_of(L), true));
}

/* balance:is_known(name) tells whether it names a fuel or a flow, and logs nothing. */
static int is_known(lua_State *L)
{
    rc_balance *balance = self_of(L);
    const rc_name *name = rc_balance_name(balance, luaL_checkstring(L, 2));
    return succeed(L, rc_find_fuel(balance, name) || rc_find_flow(balance, name));
}

static int is_misread(lua_State *L)
{
    return succeed(L, self_of(L)->is_misread);
}

static int has_values(lua_State *L)
{
    return succeed(L, rc_balance_has_values(self_of(L)));
}

static int messages(lua_State *L)
{
    rc_log *log = rc_balance_log(self_of(L));
    return log->first && push_messages(L, log);
}

void open_balance(lua_State *L)
{
    static const luaL_Reg methods[] = {{"add", add},
                                       {"amount", amount},
                                       {"apparent", apparent},
                                       {"begin_step", begin_step},
                                       {"check_names", check_names},
                                       {"close_gap", close_gap},
                                       {"define_flow", define_flow},
                                       {"define_fuel", define_fuel},
                                       {"energy", energy},
                                       {"entries", entries},
                                       {"factor", factor},
                                       {"factors", factors},
                                       {"flow", one_flow},
                                       {"flows", flows},
                                       {"fuel", fuel},
                                       {"fuels", fuels},
                                       {"has_values", has_values},
                                       {"is_known", is_known},
                                       {"is_misread", is_misread},
                                       {"messages", messages},
                                       {"non_energy", non_energy},
                                       {"set_factor", set_factor},
                                       {"special_factors", special_factors},
                                       {"technologies", technologies},
                                       {"to_energy", to_energy},
                                       {NULL, NULL}};
    new_class(L, BALANCE_CLASS, methods, NULL);
}
