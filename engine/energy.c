/* From amounts to energy: heat contents, the basis, and apparent consumption. */
#include "internal.h"

/* Energy and heat contents shrink from gross to net; factors per unit of energy grow. */
rc_term rc_in_basis(rc_balance *balance, rc_account *account, rc_term a)
{
    if (!a || a->basis == RC_UNSTATED || a->basis == balance->basis || a->blank ||
        a->dimension == RC_PURE)
        return a;
    bool shrinks = (balance->basis == RC_NET) == (rc_exponent(a->dimension, RC_ENERGY) > 0);
    rc_term net_per_gross = rc_need_factor(balance, account, RC_NET_PER_GROSS, NULL);
    return rc_rebase(&balance->log, a, shrinks ? RC_MUL : RC_DIV, net_per_gross, balance->basis);
}

static rc_term heat_of_row(rc_balance *balance, rc_account *account, rc_row *row)
{
    return rc_in_basis(balance, account, rc_use_row(balance, account, row));
}

/* Energy needs no heat content, unless a set restates it, as Table 1.A(b) may with TJ/TJ. */
static rc_term restated(rc_balance *balance, rc_account *account, const rc_item *item)
{
    rc_query query = {account, RC_HEAT_CONTENT, item->public.flow, RC_ENERGY};
    rc_row *row = item->public.amount->derived ? NULL : rc_best_row(balance, &query);
    if (!row)
        return item->public.amount;
    rc_term ratio = rc_use_row(balance, account, row);
    if (ratio->basis == RC_UNSTATED)
        return rc_mul(&balance->log, item->public.amount, ratio);
    rc_label *unstated = rc_label_new(&balance->log, item->public.amount, "as given");
    unstated->quantity.basis = RC_UNSTATED;
    unstated->quantity.assumed = false;
    return rc_mul(&balance->log, &unstated->quantity, ratio);
}

/* A flow's mass or volume. What is given as energy counts by the flow's own heat content. */
static rc_term weight_of(rc_balance *balance, const rc_query *query, rc_row *heat)
{
    rc_log *log = &balance->log;
    rc_account *account = query->account;
    rc_term sum = NULL;
    RC_EACH_ITEM (balance, rc_cell_of(account, query->flow)) {
        rc_term amount = item->public.amount;
        if (amount->dimension == query->per)
            sum = rc_add(log, sum, amount);
        else if (amount->dimension == RC_ENERGY && amount->value != 0 &&
                 heat->public.value->value != 0)
            sum =
                rc_add(log, sum,
                       rc_div(log, rc_in_basis(balance, account, restated(balance, account, item)),
                              heat_of_row(balance, account, heat)));
    }
    return sum && sum->value > 0 ? sum : NULL;
}

/* 1996 Guidelines, section 1.4.1.1: those of production and imports, weighted by amount. */
static rc_term mean_heat_content(rc_balance *balance, const rc_query *query, rc_row *const rows[2])
{
    rc_log *log = &balance->log;
    rc_account *account = query->account;
    rc_term energy = NULL, amount = NULL;
    for (size_t i = 0; i < 2; i++) {
        rc_query source = {.account = account, .flow = &rc_flows[i], .per = query->per};
        rc_term weight = rows[i] ? weight_of(balance, &source, rows[i]) : NULL;
        if (weight) {
            energy =
                rc_add(log, energy, rc_mul(log, weight, heat_of_row(balance, account, rows[i])));
            amount = rc_add(log, amount, weight);
        }
    }
    if (amount)
        return rc_named(log, rc_div(log, energy, amount), "mean heat content",
                        &account->fuel->public, NULL);
    /* With no amounts to weigh, only one figure, or the same twice, leaves nothing to guess. */
    if (rows[0] && rows[1] && rows[0]->public.layer == rows[1]->public.layer &&
        rows[0]->public.value->value != rows[1]->public.value->value)
        return rc_missing_factor(balance, query);
    bool imports = !rows[0] || (rows[1] && rows[1]->public.layer > rows[0]->public.layer);
    return heat_of_row(balance, account, rows[imports]);
}

rc_term rc_heat_content(rc_balance *balance, rc_account *account, const rc_flow *flow,
                        rc_dimension per)
{
    rc_query query = {.account = account, .factor = RC_HEAT_CONTENT, .flow = flow, .per = per};
    rc_row *row = rc_best_row(balance, &query);
    if (row && !rc_has_choice(account, RC_HEAT_CONTENT))
        return heat_of_row(balance, account, row);
    if (flow && (flow->order == RC_STOCK_CHANGE || flow->role == RC_BUNKER)) {
        rc_row *sources[2];
        bool takes_mean = false;
        for (size_t i = RC_PRODUCTION; i <= RC_IMPORTS; i++) {
            rc_query source = query;
            source.flow = &rc_flows[i];
            sources[i] = rc_best_row(balance, &source);
            takes_mean |= sources[i] && (!row || sources[i]->public.layer > row->public.layer);
        }
        if (takes_mean)
            return mean_heat_content(balance, &query, sources);
    }
    if (!row)
        return rc_missing_factor(balance, &query);
    rc_judge_heat_content(balance, &query, row);
    return heat_of_row(balance, account, row);
}

static rc_term energy_of_zero(rc_balance *balance, rc_account *account, const rc_item *item)
{
    rc_term amount = item->public.amount;
    rc_query query = {account, RC_HEAT_CONTENT, item->public.flow, amount->dimension};
    bool is_physical = query.per == RC_MASS || query.per == RC_VOLUME;
    if (query.per == RC_ENERGY && (!amount->basis || amount->basis == balance->basis) &&
        !rc_best_row(balance, &query))
        return amount;
    rc_term energy =
        rc_mul(&balance->log, amount, is_physical ? rc_spare_factor(balance, &query) : NULL);
    return energy ? energy : rc_nil(&balance->log, amount, RC_ENERGY);
}

rc_term rc_item_energy(rc_balance *balance, rc_account *account, const rc_item *item)
{
    rc_term amount = item->public.amount;
    if (amount->blank || rc_is_excluded_amount(amount))
        return rc_nil(&balance->log, amount, RC_ENERGY);
    if (amount->value == 0)
        return energy_of_zero(balance, account, item);
    if (amount->dimension == RC_ENERGY)
        return rc_in_basis(balance, account, restated(balance, account, item));
    return rc_mul(&balance->log, amount,
                  rc_heat_content(balance, account, item->public.flow, amount->dimension));
}

rc_term rc_cell_energy(rc_balance *balance, rc_account *account, rc_cell *cell)
{
    bool is_final = balance->sealed && !balance->looking_back;
    if (!cell)
        return NULL;
    if (is_final && cell->energy)
        return cell->energy;
    rc_term sum = NULL;
    RC_EACH_ITEM (balance, cell)
        sum = rc_add(&balance->log, sum, rc_item_energy(balance, account, item));
    if (!sum)
        return NULL;
    rc_label *label = rc_label_new(&balance->log, sum, "energy");
    label->quantity.unit = NULL;
    label->quantity.basis = (uint8_t)balance->basis;
    label->quantity.derived = true;
    label->fuel = account->fuel->public.id;
    label->flow = cell->flow->id;
    if (is_final && balance->log.errors == 0)
        cell->energy = &label->quantity;
    return &label->quantity;
}

/* Equation 6.3: the carbon of a secondary fuel's production is in the fuel it was made from. */
int rc_supply_sign(const rc_account *account, const rc_flow *flow)
{
    bool is_made = flow->order == RC_PRODUCTION && account->fuel->public.kind == RC_SECONDARY;
    return is_made ? 0 : flow->sign;
}

/* 2006 Guidelines, Equations 6.2 and 6.3. */
rc_term rc_account_apparent(rc_balance *balance, rc_account *account)
{
    rc_log *log = &balance->log;
    rc_term sum = NULL;
    for (rc_cell *cell = account->cells; cell; cell = cell->next) {
        int sign = rc_supply_sign(account, cell->flow);
        if (sign)
            sum = rc_add_signed(log, sum, sign, rc_cell_energy(balance, account, cell));
    }
    return rc_named(log, sum ? sum : rc_nil(log, NULL, RC_ENERGY), "apparent consumption",
                    &account->fuel->public, NULL);
}

/* How a public call ends: NULL if it logged an error, and a zero if there was nothing to sum. */
static rc_term answer(rc_balance *balance, size_t errors, rc_term a, rc_dimension dimension)
{
    return balance->log.errors > errors ? NULL : a ? a : rc_nil(&balance->log, NULL, dimension);
}

rc_term rc_apparent_consumption(rc_balance *balance, const rc_fuel *fuel)
{
    size_t errors = balance->log.errors;
    rc_term sum = rc_account_apparent(balance, rc_account_of(balance, fuel));
    return answer(balance, errors, sum, RC_ENERGY);
}

rc_term rc_energy(rc_balance *balance, const rc_fuel *fuel, const rc_flow *flow)
{
    size_t errors = balance->log.errors;
    rc_account *account = rc_account_of(balance, fuel);
    rc_term sum = rc_cell_energy(balance, account, rc_cell_of(account, flow));
    return answer(balance, errors, sum, RC_ENERGY);
}

rc_term rc_amount(rc_balance *balance, const rc_fuel *fuel, const rc_flow *flow)
{
    size_t errors = balance->log.errors;
    rc_term sum = NULL;
    RC_EACH_ITEM (balance, rc_cell_of(rc_account_of(balance, fuel), flow)) {
        rc_term amount = item->public.amount;
        if (amount->dimension == RC_ENERGY && amount->basis == RC_UNSTATED) {
            rc_label *label = rc_label_new(&balance->log, amount, "as given");
            label->quantity.basis = (uint8_t)balance->basis;
            amount = &label->quantity;
        }
        rc_quantity trial;
        if (sum && rc_combine(&trial, RC_ADD, sum, amount) != RC_SOUND) {
            rc_error(&balance->log, NULL,
                     "%s %s has amounts that do not add up as they are, %s and %s; use "
                     "balance:energy()",
                     fuel->id, flow->id, rc_show(sum).text, rc_show(amount).text);
            break;
        }
        sum = rc_add(&balance->log, sum, amount);
    }
    return answer(balance, errors, sum, RC_PURE);
}

/* Whether the fuel's amounts are by mass or by volume; else whichever has a heat content. */
static rc_dimension usual_measure(rc_balance *balance, rc_account *account, const rc_flow *flow)
{
    rc_cell *own = rc_cell_of(account, flow);
    for (rc_cell *cell = own ? own : account->cells; cell; cell = own ? NULL : cell->next)
        RC_EACH_ITEM (balance, cell) {
            rc_dimension dimension = item->public.amount->dimension;
            if (dimension == RC_MASS || dimension == RC_VOLUME)
                return dimension;
        }
    const rc_row *row =
        rc_best_row(balance, &(rc_query){account, RC_HEAT_CONTENT, flow, RC_VOLUME});
    const rc_row *by_mass =
        rc_best_row(balance, &(rc_query){account, RC_HEAT_CONTENT, flow, RC_MASS});
    return row && (!by_mass || row->public.layer > by_mass->public.layer) ? RC_VOLUME : RC_MASS;
}

rc_term rc_factor_in_force(rc_balance *balance, const rc_fuel *fuel, rc_factor factor,
                           const rc_flow *flow)
{
    size_t errors = balance->log.errors;
    rc_account *account = rc_account_of(balance, fuel);
    rc_query query = {account, factor, flow,
                      factor == RC_HEAT_CONTENT ? usual_measure(balance, account, flow) : RC_PURE};
    if (!flow && !balance->sealed)
        rc_judge_general_factor(balance, &query);
    rc_term value = factor == RC_HEAT_CONTENT ? rc_heat_content(balance, account, flow, query.per)
                                              : rc_need_factor(balance, account, factor, flow);
    return balance->log.errors > errors ? NULL : value;
}

rc_term rc_non_energy_use(rc_balance *balance, const rc_fuel *fuel)
{
    size_t errors = balance->log.errors;
    rc_account *account = rc_account_of(balance, fuel);
    rc_term sum = NULL;
    for (rc_cell *cell = account->cells; cell; cell = cell->next)
        if (cell->flow->role == RC_EXCLUDED)
            sum = rc_add(&balance->log, sum, rc_cell_energy(balance, account, cell));
    return answer(balance, errors, rc_named(&balance->log, sum, "non-energy use", fuel, NULL),
                  RC_ENERGY);
}
