/* Taking a factor into a calculation: its use is recorded, and it is put in the balance's basis. */
#include "balance/balance.h"

rc_use *rc_add_use(rc_arena *arena, rc_use **list, const rc_factor_row *row)
{
    while (*list && (*list)->row != row)
        list = (rc_use **)&(*list)->next;
    if (!*list) {
        *list = RC_NEW(arena, rc_use);
        (*list)->row = row;
    }
    return *list;
}

rc_term rc_use_row(rc_balance *balance, rc_account *account, const rc_row *row)
{
    rc_use *use = rc_add_use(balance->log.arena, &account->uses, &row->public);
    if (!use->met_amount) {
        use->met_amount = true;
        rc_judge_row(balance, account, row);
    }
    rc_term value = row->public.value;
    return value->dimension == RC_CO2 - RC_ENERGY ? rc_as_carbon(&balance->log, value) : value;
}

static rc_term factor_as_given(rc_balance *balance, const rc_query *query)
{
    const rc_row *row = rc_best_row(balance, query);
    return row ? rc_use_row(balance, query->account, row) : rc_missing_factor(balance, query);
}

/* Energy and heat contents shrink from gross to net; factors per unit of energy grow. */
rc_term rc_in_basis(rc_balance *balance, rc_account *account, rc_term a)
{
    if (!a || a->basis == RC_UNSTATED || a->basis == balance->basis || a->blank ||
        a->dimension == RC_PURE)
        return a;
    bool shrinks = (balance->basis == RC_NET) == (rc_exponent(a->dimension, RC_ENERGY) > 0);
    rc_query query = {.account = account, .factor = RC_NET_PER_GROSS};
    return rc_rebase(&balance->log, a, shrinks ? RC_MUL : RC_DIV, factor_as_given(balance, &query),
                     balance->basis);
}

rc_term rc_need_factor(rc_balance *balance, rc_account *account, rc_factor factor,
                       const rc_flow *flow)
{
    rc_query query = {.account = account, .factor = factor, .flow = flow};
    return rc_in_basis(balance, account, factor_as_given(balance, &query));
}

const rc_use *rc_factors_used(const rc_balance *balance, const rc_fuel *fuel)
{
    return rc_account_of(balance, fuel)->uses;
}

/* The rows for a category or technology that win there. */
static void add_for_branches(rc_balance *balance, rc_query query, rc_use **list)
{
    const rc_library *library = balance->library;
    const rc_known_fuel *fuel = query.account->fuel;
    const rc_candidate *lists[] = {query.account->rows, fuel->rows[query.factor],
                                   library->group_rows[fuel->public.group][query.factor],
                                   library->annex.technology_rows};
    for (size_t i = 0; i < RC_COUNT(lists); i++)
        for (const rc_candidate *each = lists[i]; each; each = each->next) {
            const rc_row *row = each->row;
            query.flow = row->public.factor == query.factor ? rc_flow_of_row(balance, row) : NULL;
            if (query.flow && (query.flow->in || query.flow->technology) &&
                rc_best_row(balance, &query) == row)
                rc_add_use(balance->log.arena, list, &row->public);
        }
}

const rc_use *rc_factors_in_force_below(rc_balance *balance, const rc_fuel *fuel, rc_factor end)
{
    static const rc_dimension measures[] = {RC_MASS, RC_VOLUME, RC_ENERGY};
    rc_use *list = NULL;
    rc_query query = {.account = rc_account_of(balance, fuel)};
    for (query.factor = 0; query.factor < end; query.factor++) {
        bool is_heat = query.factor == RC_HEAT_CONTENT;
        for (size_t i = 0; i < (is_heat ? RC_COUNT(measures) : 1); i++) {
            query.per = is_heat ? measures[i] : RC_PURE;
            do {
                const rc_row *row = rc_best_row(balance, &query);
                if (row)
                    rc_add_use(balance->log.arena, &list, &row->public);
            } while (rc_has_choice(query.account, query.factor) &&
                     (query.flow = rc_balance_next_flow(balance, query.flow)));
            add_for_branches(balance, query, &list);
        }
    }
    return list;
}

const rc_use *rc_factors_in_force(rc_balance *balance, const rc_fuel *fuel)
{
    return rc_factors_in_force_below(balance, fuel, RC_FACTORS);
}
