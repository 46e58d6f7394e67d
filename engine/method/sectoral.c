/* The Tier 1 sectoral approach: 2006 IPCC Guidelines, Volume 2, Equation 2.1. */
#include "method/method.h"

static const rc_factor gas_factors[RC_GASES] = {
    RC_CARBON_CONTENT, RC_CH4, RC_N2O, RC_NOX, RC_CO, RC_NMVOC, RC_SULPHUR_CONTENT};

static const rc_input not_estimated = {
    .quantity = {.dimension = RC_MASS, .keys = RC_KEY_NE, .blank = true},
    .source = "no factor is in force"};
static const rc_input whole = {.quantity = {.value = 1}, .given = 1};
static const rc_input so2_per_sulphur = {
    .quantity = {.value = 2}, .given = 2, .source = "64/32, the ratio of the molecular weights"};

static bool has_factor(rc_balance *balance, rc_account *account, rc_factor factor,
                       const rc_flow *flow)
{
    rc_dimension per = factor == RC_HEAT_CONTENT ? RC_MASS : RC_PURE;
    return rc_best_row(balance, &(rc_query){account, factor, flow, per}) != NULL;
}

/* The 1996 Guidelines' Tier 1, with no abatement. Without a row, no sulphur is retained. */
static rc_term sulphur_dioxide(rc_balance *balance, rc_account *account, const rc_combustion *use)
{
    rc_log *log = &balance->log;
    rc_term content = rc_need_factor(balance, account, RC_SULPHUR_CONTENT, use->flow);
    if (content && content->value == 0)
        return rc_nil(log, content, RC_MASS);
    rc_term heat = has_factor(balance, account, RC_HEAT_CONTENT, use->flow)
                       ? rc_heat_content(balance, account, use->flow, RC_MASS)
                       : NULL;
    if (!heat || heat->value == 0)
        return &not_estimated.quantity;
    rc_term sulphur = rc_mul(log, rc_div(log, use->energy, heat), content);
    if (has_factor(balance, account, RC_SULPHUR_RETENTION, use->flow)) {
        rc_term retained = rc_need_factor(balance, account, RC_SULPHUR_RETENTION, use->flow);
        sulphur = rc_mul(log, sulphur, rc_sub(log, &whole.quantity, retained));
    }
    return rc_mul(log, sulphur, &so2_per_sulphur.quantity);
}

static rc_term emissions(rc_balance *balance, rc_account *account, const rc_combustion *use,
                         rc_gas gas)
{
    rc_factor factor = gas_factors[gas];
    if (gas == RC_GAS_CO2)
        return rc_carbon_to_co2(balance, account,
                                rc_apply(balance, account, use->energy, factor, use->flow),
                                use->flow);
    if (use->energy->value == 0)
        return rc_nil(&balance->log, use->energy, RC_MASS);
    if (!has_factor(balance, account, factor, use->flow))
        return &not_estimated.quantity;
    return gas == RC_GAS_SO2 ? sulphur_dioxide(balance, account, use)
                             : rc_apply(balance, account, use->energy, factor, use->flow);
}

static bool is_covered(const rc_balance *balance, rc_gas gas)
{
    bool covered = gas <= RC_GAS_N2O || balance->library->has_factor[gas_factors[gas]];
    for (size_t i = 0; i < balance->fuel_count && !covered; i++)
        for (const rc_candidate *set = balance->accounts[i].rows; set; set = set->next)
            covered |= set->row->public.factor == gas_factors[gas];
    return covered;
}

bool rc_sectoral_approach(rc_balance *balance, bool co2_only, const rc_combustion **first)
{
    rc_log *log = &balance->log;
    size_t errors = log->errors;
    bool covered[RC_GASES];
    for (rc_gas gas = 0; gas < RC_GASES; gas++)
        covered[gas] = co2_only ? gas == RC_GAS_CO2 : is_covered(balance, gas);

    rc_combustion *list = NULL, **end = &list;
    for (const rc_flow *flow = &rc_flows[RC_FIRST_BURNT]; flow->role == RC_BURNT; flow++)
        for (size_t i = 0; i < balance->fuel_count; i++) {
            rc_account *account = &balance->accounts[i];
            rc_term energy = rc_cell_energy(balance, account, rc_cell_of(account, flow));
            if (!energy)
                continue;
            rc_combustion *use = *end = RC_NEW(log->arena, rc_combustion);
            *use = (rc_combustion){.flow = flow, .fuel = &account->fuel->public, .energy = energy};
            end = &use->next;
            for (rc_gas gas = 0; gas < RC_GASES; gas++)
                if (covered[gas])
                    use->emissions[gas] = rc_named(log, emissions(balance, account, use, gas),
                                                   rc_gas_names[gas], use->fuel->id, flow->id);
        }
    *first = list;
    return log->errors == errors;
}
