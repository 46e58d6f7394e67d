/* A balance's raw methods for activities and their factors, and for gases that are measured. */
#include "balance/balance.h"
#include "lua/core/core.h"

static const rc_name *name_in(lua_State *L, const char *field)
{
    rc_balance *balance = check_balance(L, 1)->balance;
    lua_getfield(L, 2, field);
    const char *text = lua_tostring(L, -1);
    const rc_name *name = text ? rc_balance_name(balance, text) : NULL;
    lua_pop(L, 1);
    return name;
}

/* From the arguments (balance, {kind, category, activity, technology, gas, fuel, ...}, amount). */
static rc_record read_record(lua_State *L, const char *detail)
{
    return (rc_record){.kind = (rc_record_kind)get_option(L, 2, "kind", rc_record_kind_names),
                       .category_name = name_in(L, "category"),
                       .fuel_name = name_in(L, "fuel"),
                       .activity = name_in(L, "activity"),
                       .technology = name_in(L, "technology"),
                       .gas = (rc_gas)get_option(L, 2, "gas", rc_gas_names),
                       .tiers = (uint8_t)(get_option(L, 2, "method", method_names) << 1),
                       .amount = kept_quantity(L, 3),
                       .detail = get_string(L, 2, detail, check_balance(L, 1)->arena),
                       .origin = get_origin(L, 2),
                       .is_imported = get_flag(L, 2, "is_imported")};
}

static int enter_record(lua_State *L)
{
    rc_record record = read_record(L, "detail");
    rc_enter_record(check_balance(L, 1)->balance, &record);
    return 0;
}

static int add_record(lua_State *L)
{
    rc_record record = read_record(L, "reason");
    lua_pushboolean(L, rc_add_record(check_balance(L, 1)->balance, &record));
    return 1;
}

static void push_record(lua_State *L, const rc_record *record)
{
    lua_createtable(L, 0, 12);
    set_string(L, "kind", rc_record_kind_names[record->kind]);
    set_string(L, "category", record->category->code);
    set_string(L, "activity", record->activity ? record->activity->text : NULL);
    set_string(L, "technology", record->technology ? record->technology->text : NULL);
    set_string(L, "fuel", record->fuel ? record->fuel->id : NULL);
    set_string(L, "gas", record->kind == RC_ACTIVITY ? NULL : rc_gas_names[record->gas]);
    set_string(L, "method", record->tiers ? method_names[record->tiers >> 1] : NULL);
    set_quantity(L, "amount", record->amount, 1);
    set_string(L, record->step ? "reason" : "detail", record->detail);
    set_integer(L, "step", record->step);
    set_integer(L, "serial", record->serial);
    set_place(L, &record->origin);
}

/* balance:records(category) lists them in the order of their entry; those in and below, if given.
 */
static int records(lua_State *L)
{
    rc_balance *balance = check_balance(L, 1)->balance;
    const char *name = luaL_optstring(L, 2, NULL);
    const rc_category *outer = name ? rc_balance_category(balance, name) : NULL;
    lua_newtable(L);
    for (const rc_record *record = balance->records; record; record = record->next)
        if (name ? rc_is_within(record->category, outer) : record->category != NULL) {
            push_record(L, record);
            append_to_list(L);
        }
    return 1;
}

static bool read_query(lua_State *L, rc_activity_query *query)
{
    *query = (rc_activity_query){
        .category = rc_balance_category(check_balance(L, 1)->balance, name_in(L, "category")->text),
        .activity = name_in(L, "activity"),
        .technology = name_in(L, "technology"),
        .factor = get_option(L, 2, "factor", rc_activity_factor_names)};
    return query->category != NULL;
}

/* balance:activity_factor{category, activity, factor, technology} */
static int activity_factor(lua_State *L)
{
    rc_balance *balance = check_balance(L, 1)->balance;
    rc_activity_query query;
    const rc_row *row = read_query(L, &query) ? rc_activity_row(balance, &query) : NULL;
    push_quantity(L, row ? rc_use_activity_row(balance, row) : NULL, 1);
    return 1;
}

/* Whether the row wins for its own technology: in `category` if it fits that, else in its own. */
static bool is_in_force(rc_balance *balance, const rc_row *row, const rc_category *category)
{
    const rc_category *own = row->category ? rc_find_category(balance, row->category) : category;
    if (!rc_is_within(category, own) && !rc_is_within(own, category))
        return false;
    rc_activity_query query = {rc_is_within(category, own) ? category : own, row->activity,
                               row->technology, row->public.of_activity};
    return rc_activity_row(balance, &query) == row;
}

/* balance:activity_factors{category, activity} lists the rows in force in and below a category. */
static int activity_factors(lua_State *L)
{
    rc_balance *balance = check_balance(L, 1)->balance;
    rc_activity_query query;
    if (!read_query(L, &query))
        return 0;
    lua_newtable(L);
    RC_EACH_ANNEX (balance) {
        const rc_candidate *each = query.activity
                                       ? rc_rows_under(&(*annex)->by_activity, query.activity)
                                       : (*annex)->activity_rows;
        for (; each; each = each->next)
            if (rc_is_for_balance(balance, &each->row->public) &&
                is_in_force(balance, each->row, query.category)) {
                push_factor_row(L, NULL, &each->row->public);
                append_to_list(L);
            }
    }
    return 1;
}

static int activity_factors_used(lua_State *L)
{
    const rc_use *use = check_balance(L, 1)->balance->activity_uses;
    for (lua_newtable(L); use; use = use->next) {
        push_factor_row(L, NULL, use->row);
        append_to_list(L);
    }
    return 1;
}

void open_records(lua_State *L)
{
    static const luaL_Reg methods[] = {{"activity_factor", activity_factor},
                                       {"activity_factors", activity_factors},
                                       {"activity_factors_used", activity_factors_used},
                                       {"add_record", add_record},
                                       {"enter_record", enter_record},
                                       {"records", records},
                                       {NULL, NULL}};
    new_class(L, BALANCE_CLASS, methods, NULL);
}
