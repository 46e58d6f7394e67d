/* The sectoral approach summed up: by category, for all of 1.A, and as CO2 equivalent. */
#include "method/method.h"

#include <math.h>

const char *const rc_sum_level_names[] = {"fuel", "category", "total", "memo", NULL};

/* Of the sectoral total: twice the gap that section 6.8 calls usual. */
static const double most_unrecorded = 0.1;

static bool is_biomass(const rc_emission_sum *source)
{
    return source->fuel->group == RC_BIOMASS;
}

static rc_emission_sum source_of(rc_log *log, const rc_combustion *use,
                                 const rc_term potentials[RC_GASES])
{
    rc_emission_sum source = {.level = RC_SUM_FUEL,
                              .flow = use->flow,
                              .fuel = use->fuel,
                              .energy = use->energy,
                              .co2_energy = use->energy};
    memcpy(source.emissions, use->emissions, sizeof source.emissions);
    source.co2e = is_biomass(&source) ? NULL : use->emissions[RC_GAS_CO2];
    for (rc_gas gas = RC_GAS_CH4; gas < RC_GASES; gas++)
        source.co2e = rc_add(log, source.co2e, rc_mul(log, use->emissions[gas], potentials[gas]));
    return source;
}

static void add_co2(rc_log *log, rc_emission_sum *sum, const rc_emission_sum *source)
{
    sum->co2_energy = rc_add(log, sum->co2_energy, source->energy);
    sum->emissions[RC_GAS_CO2] =
        rc_add(log, sum->emissions[RC_GAS_CO2], source->emissions[RC_GAS_CO2]);
}

/* The CO2 of biomass stays out. Its other gases count. */
static void add_source(rc_log *log, rc_emission_sum *sum, const rc_emission_sum *source)
{
    if (!is_biomass(source))
        add_co2(log, sum, source);
    sum->energy = rc_add(log, sum->energy, source->energy);
    for (rc_gas gas = RC_GAS_CH4; gas < RC_GASES; gas++)
        sum->emissions[gas] = rc_add(log, sum->emissions[gas], source->emissions[gas]);
    sum->co2e = rc_add(log, sum->co2e, source->co2e);
}

static void append(rc_log *log, rc_emission_sum ***end, const rc_emission_sum *sum)
{
    rc_emission_sum *kept = rc_take(log->arena, sizeof *kept);
    *kept = *sum;
    **end = kept;
    *end = &kept->next;
}

/* A part of the demand side must not pass for the whole. A fuel that lacks a factor says nothing.
 */
void rc_judge_unrecorded(rc_balance *balance, double burnt)
{
    const rc_log kept = balance->log;
    double unexplained = 0;
    for (size_t i = 0; i < balance->fuel_count; i++) {
        const rc_account *account = &balance->accounts[i];
        if (!account->cells || account->fuel->public.group == RC_BIOMASS)
            continue;
        rc_term causes[RC_CAUSES];
        balance->log = (rc_log){.arena = kept.arena};
        if (rc_reconcile(balance, &account->fuel->public, causes))
            unexplained += rc_value(causes[RC_CAUSE_UNEXPLAINED]);
    }
    balance->log = kept;
    if (unexplained > most_unrecorded * fabs(burnt))
        rc_notice_about(&balance->log, "use_unrecorded", "", unexplained, NULL,
                        "%s, %d: no use is recorded for fuel of %.0f kt CO2, beside the %.0f kt "
                        "from fuel burnt, so the sectoral total may lack whole sectors; "
                        "`refcarbon reconcile` names the fuels",
                        balance->country, balance->year, unexplained, burnt);
}

bool rc_sectoral_totals(rc_balance *balance, const rc_term potentials[RC_GASES],
                        const rc_emission_sum **first)
{
    rc_log *log = &balance->log;
    size_t errors = log->errors;
    const rc_combustion *uses = NULL;
    *first = NULL;
    if (!rc_sectoral_approach(balance, false, &uses) || !uses)
        return log->errors == errors;

    rc_emission_sum *list = NULL, **end = &list;
    rc_emission_sum total = {.level = RC_SUM_TOTAL}, memo = {.level = RC_SUM_MEMO};
    for (const rc_combustion *use = uses; use;) {
        rc_emission_sum category = {.level = RC_SUM_CATEGORY, .flow = use->flow};
        for (; use && use->flow == category.flow; use = use->next) {
            rc_emission_sum source = source_of(log, use, potentials);
            append(log, &end, &source);
            add_source(log, &category, &source);
            add_source(log, &total, &source);
            if (is_biomass(&source))
                add_co2(log, &memo, &source);
        }
        append(log, &end, &category);
    }
    memo.energy = memo.co2_energy;
    append(log, &end, &total);
    append(log, &end, &memo);

    rc_term co2 = total.emissions[RC_GAS_CO2];
    if (co2) {
        rc_judge_sectoral_total(balance, co2);
        rc_judge_unrecorded(balance, co2->value);
    }
    *first = list;
    return log->errors == errors;
}
