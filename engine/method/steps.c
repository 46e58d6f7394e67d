/* The five steps of the Reference Approach, for one fuel: 2006 Guidelines, Volume 2, Chapter 6. */
#include "method/method.h"

static rc_term factor_for(rc_balance *balance, rc_account *account, rc_term amount,
                          rc_factor factor, const rc_flow *flow)
{
    if (amount->value != 0)
        return rc_need_factor(balance, account, factor, flow);
    return amount->blank ? NULL
                         : rc_factor_for_zero(balance, &(rc_query){account, factor, flow, RC_PURE});
}

rc_term rc_apply(rc_balance *balance, rc_account *account, rc_term amount, rc_factor factor,
                 const rc_flow *flow)
{
    rc_term value = amount ? factor_for(balance, account, amount, factor, flow) : NULL;
    if (value || !amount || amount->value != 0)
        return rc_mul(&balance->log, amount, value);
    return rc_nil(&balance->log, amount, RC_CARBON);
}

static bool has_own_row(rc_balance *balance, rc_account *account, rc_factor factor,
                        const rc_flow *flow)
{
    const rc_row *row = rc_best_row(balance, &(rc_query){account, factor, flow, RC_PURE});
    return row && row->flow;
}

/* Step 3. One carbon content serves all of apparent consumption, unless a flow has its own. */
static rc_term total_carbon(rc_balance *balance, rc_account *account, rc_term apparent)
{
    bool by_flow = false;
    for (rc_cell *cell = account->cells; cell; cell = cell->next)
        by_flow |= rc_supply_sign(account, cell->flow) &&
                   has_own_row(balance, account, RC_CARBON_CONTENT, cell->flow);
    if (!by_flow)
        return rc_apply(balance, account, apparent, RC_CARBON_CONTENT, NULL);
    rc_term sum = NULL;
    for (rc_cell *cell = account->cells; cell; cell = cell->next) {
        int sign = rc_supply_sign(account, cell->flow);
        rc_term energy = sign ? rc_cell_energy(balance, account, cell) : NULL;
        sum = rc_add_signed(&balance->log, sum, sign,
                            rc_apply(balance, account, energy, RC_CARBON_CONTENT, cell->flow));
    }
    return sum;
}

/* Equation 6.4, times the fraction excluded. An amount of carbon or CO2 is the answer itself. */
rc_term rc_item_excluded(rc_balance *balance, rc_account *account, const rc_item *item)
{
    rc_term amount = item->public.amount;
    const rc_flow *flow = item->public.flow;
    if (rc_is_excluded_amount(amount))
        return amount->dimension == RC_CO2 ? rc_as_carbon(&balance->log, amount) : amount;
    rc_term activity = rc_item_energy(balance, account, item);
    const rc_row *fraction =
        rc_best_row(balance, &(rc_query){account, RC_FRACTION_EXCLUDED, flow, RC_PURE});
    if (activity && activity->value != 0 && fraction && fraction->public.value->value == 0)
        return rc_nil(&balance->log,
                      rc_mul(&balance->log, activity, rc_use_row(balance, account, fraction)),
                      RC_CARBON);
    rc_term carbon = rc_apply(balance, account, activity, RC_CARBON_CONTENT, flow);
    return rc_apply(balance, account, carbon, RC_FRACTION_EXCLUDED, flow);
}

/* Step 4. */
static rc_term excluded_carbon(rc_balance *balance, rc_account *account)
{
    rc_term sum = NULL;
    for (rc_cell *cell = account->cells; cell; cell = cell->next)
        if (cell->flow->role == RC_EXCLUDED)
            RC_EACH_ITEM (balance, cell)
                sum = rc_add(&balance->log, sum, rc_item_excluded(balance, account, item));
    return sum;
}

/* Step 5. */
rc_term rc_carbon_to_co2(rc_balance *balance, rc_account *account, rc_term carbon,
                         const rc_flow *flow)
{
    return rc_as_co2(&balance->log, rc_apply(balance, account, carbon, RC_FRACTION_OXIDISED, flow));
}

static rc_term figure(rc_log *log, rc_term a, rc_dimension dimension, const char *what,
                      const char *id)
{
    rc_label *label = rc_label_new(log, a ? a : rc_nil(log, NULL, dimension), what);
    label->quantity.dimension = dimension;
    label->quantity.unit = NULL;
    label->fuel = id;
    return &label->quantity;
}

/* Equation 6.1, for one fuel. */
rc_line rc_fuel_line(rc_balance *balance, rc_account *account)
{
    rc_log *log = &balance->log;
    const char *id = account->fuel->public.id;
    rc_line line = {.level = RC_LEVEL_FUEL, .id = id, .fuel = &account->fuel->public};

    line.energy = rc_account_apparent(balance, account);
    line.carbon = figure(log, total_carbon(balance, account, line.energy), RC_CARBON, "carbon", id);
    line.excluded =
        figure(log, excluded_carbon(balance, account), RC_CARBON, "excluded carbon", id);
    line.net = figure(log, rc_sub(log, line.carbon, line.excluded), RC_CARBON, "net carbon", id);
    line.oxidised = factor_for(balance, account, line.net, RC_FRACTION_OXIDISED, NULL);
    rc_term burnt = line.oxidised ? rc_mul(log, line.net, line.oxidised) : line.net;
    line.co2 = figure(log, rc_as_co2(log, burnt), RC_CO2, "CO2", id);
    return line;
}

/* Only a row that names bunkers excludes any of their carbon. */
rc_term rc_excluded_from_bunkers(rc_balance *balance, rc_account *account, rc_term carbon,
                                 const rc_flow *flow)
{
    return has_own_row(balance, account, RC_FRACTION_EXCLUDED, flow)
               ? rc_apply(balance, account, carbon, RC_FRACTION_EXCLUDED, flow)
               : NULL;
}

/* The same steps for fuel sold abroad. */
static rc_line bunker_line(rc_balance *balance, rc_account *account, rc_cell *cell)
{
    rc_line line = {.energy = rc_cell_energy(balance, account, cell)};
    line.carbon = rc_apply(balance, account, line.energy, RC_CARBON_CONTENT, cell->flow);
    line.excluded = rc_excluded_from_bunkers(balance, account, line.carbon, cell->flow);
    line.net = rc_sub(&balance->log, line.carbon, line.excluded);
    line.co2 = rc_named(&balance->log, rc_carbon_to_co2(balance, account, line.net, cell->flow),
                        "CO2", account->fuel->public.id, cell->flow->id);
    return line;
}

void rc_accumulate(rc_log *log, rc_line *sum, const rc_line *line)
{
    sum->energy = rc_add(log, sum->energy, line->energy);
    sum->carbon = rc_add(log, sum->carbon, line->carbon);
    sum->excluded = rc_add(log, sum->excluded, line->excluded);
    sum->net = rc_add(log, sum->net, line->net);
    sum->co2 = rc_add(log, sum->co2, line->co2);
}

void rc_add_bunkers(rc_balance *balance, rc_account *account, rc_line *memo)
{
    if (account->fuel->public.group == RC_BIOMASS)
        return;
    for (rc_cell *cell = account->cells; cell; cell = cell->next)
        if (cell->flow->role == RC_BUNKER) {
            rc_line line = bunker_line(balance, account, cell);
            rc_accumulate(&balance->log, memo, &line);
        }
}

rc_line rc_sum_line(rc_log *log, const rc_line *sum, rc_level level, const char *id)
{
    return (rc_line){.level = level,
                     .id = id,
                     .energy = figure(log, sum->energy, RC_ENERGY, "energy", id),
                     .carbon = figure(log, sum->carbon, RC_CARBON, "carbon", id),
                     .excluded = figure(log, sum->excluded, RC_CARBON, "excluded carbon", id),
                     .net = figure(log, sum->net, RC_CARBON, "net carbon", id),
                     .co2 = figure(log, sum->co2, RC_CO2, "CO2", id)};
}

rc_totals rc_totals_after(rc_balance *balance, int steps)
{
    rc_totals totals = {0, 0, 0};
    for (size_t i = 0; i < balance->fuel_count; i++) {
        if (!balance->accounts[i].cells)
            continue;
        rc_balance then;
        rc_account *account = rc_account_after(&then, balance, &balance->accounts[i], steps);
        rc_line line = rc_fuel_line(&then, account), bunkers = {0};
        rc_add_bunkers(&then, account, &bunkers);
        if (then.log.errors)
            continue;
        *(line.fuel->group == RC_BIOMASS ? &totals.biomass : &totals.fossil) += line.co2->value;
        totals.bunkers += rc_value(bunkers.co2);
    }
    return totals;
}
