/* The heat content that an amount takes. */
#include "balance/balance.h"

typedef struct rc_mean_heat {
    const rc_flow *flow;
    rc_dimension per;
    rc_term value;
} rc_mean_heat;

static rc_term heat_of_row(rc_balance *balance, rc_account *account, const rc_row *row)
{
    return rc_in_basis(balance, account, rc_use_row(balance, account, row));
}

/* Energy needs no heat content, unless a set restates it, as Table 1.A(b) may with TJ/TJ. */
static rc_term restated(rc_balance *balance, rc_account *account, rc_term amount,
                        const rc_flow *flow)
{
    rc_query query = {account, RC_HEAT_CONTENT, flow, RC_ENERGY};
    const rc_row *row = amount->derived ? NULL : rc_best_row(balance, &query);
    if (!row)
        return amount;
    rc_term ratio = rc_use_row(balance, account, row);
    if (ratio->basis == RC_UNSTATED)
        return rc_mul(&balance->log, amount, ratio);
    rc_label *unstated = rc_label_new(&balance->log, amount, "as given");
    unstated->quantity.basis = RC_UNSTATED;
    unstated->quantity.assumed = false;
    return rc_mul(&balance->log, &unstated->quantity, ratio);
}

rc_term rc_given_energy(rc_balance *balance, rc_account *account, rc_term amount,
                        const rc_flow *flow)
{
    return rc_in_basis(balance, account, restated(balance, account, amount, flow));
}

/* A flow's mass or volume. What is given as energy counts by the flow's own heat content. */
static rc_term weight_of(rc_balance *balance, const rc_query *query, const rc_row *heat)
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
            sum = rc_add(log, sum,
                         rc_div(log, rc_given_energy(balance, account, amount, query->flow),
                                heat_of_row(balance, account, heat)));
    }
    return sum && sum->value > 0 ? sum : NULL;
}

/* 1996 Guidelines, section 1.4.1.1: those of production and imports, weighted by amount. */
static rc_term mean_heat_content(rc_balance *balance, const rc_query *query,
                                 const rc_row *const rows[2])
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
                        account->fuel->public.id, NULL);
    /* With no amounts to weigh, only one figure, or the same twice, leaves nothing to guess. */
    if (rows[0] && rows[1] && rows[0]->public.layer == rows[1]->public.layer &&
        rows[0]->public.value->value != rows[1]->public.value->value)
        return rc_missing_factor(balance, query);
    bool imports = !rows[0] || (rows[1] && rows[1]->public.layer > rows[0]->public.layer);
    return heat_of_row(balance, account, rows[imports]);
}

/* The entries of a flow share one mean, since it takes all of production and imports to make. */
static rc_term shared_mean(rc_balance *balance, const rc_query *query, const rc_row *const rows[2])
{
    rc_mean_heat *mean = query->account->mean_heat;
    if (mean && mean->flow == query->flow && mean->per == query->per)
        return mean->value;
    mean = RC_NEW(balance->log.arena, rc_mean_heat);
    *mean = (rc_mean_heat){query->flow, query->per, mean_heat_content(balance, query, rows)};
    query->account->mean_heat = balance->log.errors == 0 ? mean : NULL;
    return mean->value;
}

rc_term rc_heat_content(rc_balance *balance, rc_account *account, const rc_flow *flow,
                        rc_dimension per)
{
    rc_query query = {.account = account, .factor = RC_HEAT_CONTENT, .flow = flow, .per = per};
    const rc_row *row = rc_best_row(balance, &query);
    if (row && !rc_has_choice(account, RC_HEAT_CONTENT))
        return heat_of_row(balance, account, row);
    if (flow && rc_takes_mean_heat(flow)) {
        const rc_row *sources[2];
        bool takes_mean = false;
        for (size_t i = RC_PRODUCTION; i <= RC_IMPORTS; i++) {
            rc_query source = query;
            source.flow = &rc_flows[i];
            sources[i] = rc_best_row(balance, &source);
            takes_mean |= sources[i] && (!row || sources[i]->public.layer > row->public.layer);
        }
        if (takes_mean)
            return shared_mean(balance, &query, sources);
    }
    if (!row)
        return rc_missing_factor(balance, &query);
    rc_judge_heat_content(balance, &query, row);
    return heat_of_row(balance, account, row);
}
