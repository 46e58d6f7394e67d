/* From amounts to energy, and apparent consumption. */
#include "balance/balance.h"

/*
 * A zero needs no factor. It keeps one that is there, so that it can vary, or be typed over. The
 * factor is sought on a copy of the account, whose messages are dropped.
 */
rc_term rc_factor_for_zero(rc_balance *balance, const rc_query *query)
{
    rc_arena *arena = balance->log.arena;
    rc_items(balance, rc_cell_of(query->account, &rc_flows[RC_PRODUCTION]));
    rc_items(balance, rc_cell_of(query->account, &rc_flows[RC_IMPORTS]));
    rc_balance trial = *balance;
    rc_account account = *query->account;
    trial.log = (rc_log){.arena = arena};
    account.uses = NULL;
    rc_term factor = query->per ? rc_heat_content(&trial, &account, query->flow, query->per)
                                : rc_need_factor(&trial, &account, query->factor, query->flow);
    for (const rc_use *use = account.uses; use; use = use->next)
        rc_add_use(arena, &query->account->uses, use->row);
    return trial.log.errors || (factor && factor->blank) ? NULL : factor;
}

static rc_term energy_of_zero(rc_balance *balance, rc_account *account, rc_term amount,
                              const rc_flow *flow)
{
    rc_query query = {account, RC_HEAT_CONTENT, flow, amount->dimension};
    bool is_physical = query.per == RC_MASS || query.per == RC_VOLUME;
    if (query.per == RC_ENERGY && (!amount->basis || amount->basis == balance->basis) &&
        !rc_best_row(balance, &query))
        return amount;
    rc_term energy =
        rc_mul(&balance->log, amount, is_physical ? rc_factor_for_zero(balance, &query) : NULL);
    return energy ? energy : rc_nil(&balance->log, amount, RC_ENERGY);
}

rc_term rc_amount_energy(rc_balance *balance, rc_account *account, rc_term amount,
                         const rc_flow *flow)
{
    if (amount->blank || rc_is_excluded_amount(amount))
        return rc_nil(&balance->log, amount, RC_ENERGY);
    if (amount->value == 0)
        return energy_of_zero(balance, account, amount, flow);
    if (amount->dimension == RC_ENERGY)
        return rc_given_energy(balance, account, amount, flow);
    return rc_mul(&balance->log, amount,
                  rc_heat_content(balance, account, flow, amount->dimension));
}

rc_term rc_named_energy(rc_balance *balance, rc_term sum, const char *fuel, const char *flow)
{
    if (!sum)
        return NULL;
    rc_label *label = rc_label_new(&balance->log, sum, "energy");
    label->quantity.unit = NULL;
    label->quantity.basis = (uint8_t)balance->basis;
    label->quantity.derived = true;
    label->fuel = fuel;
    label->flow = flow;
    return &label->quantity;
}

rc_term rc_cell_energy(rc_balance *balance, rc_account *account, rc_cell *cell)
{
    if (!cell)
        return NULL;
    if (cell->energy)
        return cell->energy;
    const rc_item *first = rc_items(balance, cell);
    rc_term sum = cell->energies.sum;
    for (const rc_item *item = cell->energies.last ? cell->energies.last->next : first; item;
         item = item->next)
        sum = rc_add(&balance->log, sum, rc_item_energy(balance, account, item));
    rc_term energy = rc_named_energy(balance, sum, account->fuel->public.id, cell->flow->id);
    if (energy && balance->log.errors == 0) {
        cell->energies = (rc_running_sum){sum, cell->last};
        cell->energy = balance->is_sealed ? energy : NULL;
    }
    return energy;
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
                    account->fuel->public.id, NULL);
}
