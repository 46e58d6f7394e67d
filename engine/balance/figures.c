/* The figures that a script or a program may ask a balance for. */
#include "balance/balance.h"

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

static bool is_branch(const rc_flow *flow)
{
    return flow->in || flow->technology;
}

static rc_term energy_of_branch(rc_balance *balance, rc_account *account, const rc_flow *branch)
{
    rc_term sum = NULL;
    for (rc_cell *cell = account->cells; cell; cell = cell->next)
        RC_EACH_ITEM (balance, cell)
            if (rc_is_in_branch(balance, item, branch))
                sum = rc_add(&balance->log, sum, rc_item_energy(balance, account, item));
    return rc_named_energy(balance, sum, account->fuel->public.id,
                           branch->category ? branch->category : branch->id);
}

rc_term rc_energy(rc_balance *balance, const rc_fuel *fuel, const rc_flow *flow)
{
    size_t errors = balance->log.errors;
    rc_account *account = rc_account_of(balance, fuel);
    rc_term sum = is_branch(flow) ? energy_of_branch(balance, account, flow)
                                  : rc_cell_energy(balance, account, rc_cell_of(account, flow));
    return answer(balance, errors, sum, RC_ENERGY);
}

static bool add_amount(rc_balance *balance, rc_running_sum *so_far, const rc_item *item)
{
    rc_term sum = so_far->sum, amount = item->public.amount;
    if (amount->dimension == RC_ENERGY && amount->basis == RC_UNSTATED) {
        rc_label *label = rc_label_new(&balance->log, amount, "as given");
        label->quantity.basis = (uint8_t)balance->basis;
        amount = &label->quantity;
    }
    rc_quantity trial;
    if (sum && rc_combine(&trial, RC_ADD, sum, amount) != RC_SOUND)
        return rc_error(&balance->log, NULL,
                        "%s %s has amounts that do not add up as they are, %s and %s; use "
                        "balance:energy()",
                        item->public.fuel->id, item->public.flow->id, rc_show(sum).text,
                        rc_show(amount).text);
    *so_far = (rc_running_sum){rc_add(&balance->log, sum, amount), item};
    return true;
}

static rc_term amount_of_branch(rc_balance *balance, rc_account *account, const rc_flow *branch)
{
    rc_running_sum so_far = {0};
    for (rc_cell *cell = account->cells; cell; cell = cell->next)
        RC_EACH_ITEM (balance, cell)
            if (rc_is_in_branch(balance, item, branch) && !add_amount(balance, &so_far, item))
                return NULL;
    return so_far.sum;
}

static rc_term amount_of_cell(rc_balance *balance, rc_cell *cell)
{
    const rc_item *item = rc_items(balance, cell);
    if (!cell)
        return NULL;
    if (cell->amounts.last)
        item = cell->amounts.last->next;
    while (item && add_amount(balance, &cell->amounts, item))
        item = item->next;
    return cell->amounts.sum;
}

rc_term rc_amount(rc_balance *balance, const rc_fuel *fuel, const rc_flow *flow)
{
    size_t errors = balance->log.errors;
    rc_account *account = rc_account_of(balance, fuel);
    rc_term sum = is_branch(flow) ? amount_of_branch(balance, account, flow)
                                  : amount_of_cell(balance, rc_cell_of(account, flow));
    return answer(balance, errors, sum, RC_PURE);
}

/* Whether the fuel's amounts are by mass or by volume; else whichever has a heat content. */
static rc_dimension usual_measure(rc_balance *balance, rc_account *account, const rc_flow *flow)
{
    rc_cell *own = flow ? rc_cell_of(account, flow) : NULL;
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
    if (!flow && !balance->is_sealed)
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
    return answer(balance, errors, rc_named(&balance->log, sum, "non-energy use", fuel->id, NULL),
                  RC_ENERGY);
}
