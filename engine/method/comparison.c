/* The Reference Approach beside the sectoral one: Table 1.A(c), and section 6.8. */
#include "method/method.h"

#include <math.h>

bool rc_computed_groups(rc_balance *balance, rc_sectoral_groups *groups)
{
    const rc_combustion *use = NULL;
    *groups = (rc_sectoral_groups){.co2 = {NULL}};
    if (!rc_sectoral_approach(balance, true, &use))
        return false;
    for (; use; use = use->next) {
        rc_term co2 = use->emissions[RC_GAS_CO2];
        rc_group group = use->fuel->group;
        if (use->is_recovered)
            groups->recovered = rc_add(&balance->log, groups->recovered, co2);
        if (group == RC_BIOMASS || use->is_recovered)
            continue;
        rc_term *own = group == RC_GROUPS ? &groups->without_fuel : &groups->co2[group];
        *own = rc_add(&balance->log, *own, co2);
        groups->co2[RC_FOSSIL] = rc_add(&balance->log, groups->co2[RC_FOSSIL], co2);
        groups->energy[RC_FOSSIL] = rc_add(&balance->log, groups->energy[RC_FOSSIL], use->energy);
        if (group != RC_GROUPS)
            groups->energy[group] = rc_add(&balance->log, groups->energy[group], use->energy);
    }
    return true;
}

static void judge_supplied_total(rc_balance *balance, rc_term total, rc_term parts)
{
    if (fabs(total->value - parts->value) <= 0.005 * fabs(total->value))
        return;
    const rc_origin *origin = total->op == RC_INPUT ? &((const rc_input *)total)->origin : NULL;
    rc_notice_about(&balance->log, "sectoral_total", "", total->value - parts->value, origin,
                    "this total is used, though its fossil groups add up to %.1f kt; check that "
                    "it has no biomass",
                    parts->value);
}

/* Without a total of their own, the groups give it. */
rc_sectoral_groups rc_supplied_groups(rc_balance *balance, const rc_supplied *supplied)
{
    rc_sectoral_groups groups = {.co2 = {NULL}};
    rc_term co2 = NULL, energy = NULL;
    bool lacks_energy = false;
    for (size_t group = 0; supplied && group < RC_GROUPS; group++) {
        groups.co2[group] = supplied->co2[group];
        groups.energy[group] = supplied->energy[group];
        if (group != RC_FOSSIL && groups.co2[group]) {
            co2 = rc_add(&balance->log, co2, groups.co2[group]);
            energy = rc_add(&balance->log, energy, groups.energy[group]);
            lacks_energy |= !groups.energy[group];
        }
    }
    if (!groups.co2[RC_FOSSIL]) {
        groups.co2[RC_FOSSIL] = co2;
        groups.energy[RC_FOSSIL] = lacks_energy ? NULL : energy;
    } else if (co2) {
        judge_supplied_total(balance, groups.co2[RC_FOSSIL], co2);
    }
    return groups;
}

static double difference_pct(double reference, double sectoral)
{
    return sectoral == 0 ? NAN : 100 * (reference - sectoral) / sectoral;
}

static rc_comparison compare_group(const rc_line *line, const rc_sectoral_groups *sectoral,
                                   size_t group, double non_energy)
{
    rc_comparison row = {.group = rc_fossil_group_name(group), .sectoral = sectoral->co2[group]};
    row.reference_energy = line ? line->energy->value : 0;
    row.reference_co2 = line ? line->co2->value : 0;
    row.reference_less_non_energy = row.reference_energy - non_energy;
    row.burnt = row.sectoral ? sectoral->energy[group] : NULL;
    row.sectoral_energy = row.burnt ? row.burnt->value : NAN;
    row.sectoral_co2 = row.sectoral ? row.sectoral->value : NAN;
    row.energy_difference_pct = difference_pct(row.reference_energy, row.sectoral_energy);
    row.co2_difference_pct = difference_pct(row.reference_co2, row.sectoral_co2);
    row.less_non_energy_difference_pct =
        difference_pct(row.reference_less_non_energy, row.sectoral_energy);
    return row;
}

bool rc_compare(rc_balance *balance, const rc_supplied *supplied, const rc_comparison **first)
{
    size_t errors = balance->log.errors;
    const rc_result *result = rc_reference_approach(balance);
    rc_sectoral_groups sectoral = rc_supplied_groups(balance, supplied);
    *first = NULL;
    if (!result || (!supplied && !rc_computed_groups(balance, &sectoral)))
        return false;
    if (!sectoral.co2[RC_FOSSIL])
        return true;
    rc_judge_sectoral_total(balance, sectoral.co2[RC_FOSSIL]);
    double recovered = rc_value(sectoral.recovered);
    if (recovered != 0)
        rc_notice_about(&balance->log, "capture_added_back", "", recovered, NULL,
                        "the sectoral figure of %s, %d is compared before its %.6g kt of captured "
                        "CO2 are taken off, since the Reference Approach has no capture",
                        balance->country, balance->year, -recovered);

    double non_energy[RC_GROUPS] = {0};
    for (const rc_line *line = result->lines; line->fuel; line = line->next)
        if (line->fuel->group != RC_BIOMASS) {
            double used = rc_value(rc_non_energy_use(balance, line->fuel));
            non_energy[line->fuel->group] += used;
            non_energy[RC_FOSSIL] += used;
        }
    rc_comparison *rows = NULL, **end = &rows;
    for (size_t group = 0; group < RC_GROUPS; group++) {
        const rc_line *line = group == RC_FOSSIL ? result->total : result->groups[group];
        if (!line && !sectoral.co2[group])
            continue;
        *end = RC_NEW(balance->log.arena, rc_comparison);
        **end = compare_group(line, &sectoral, group, non_energy[group]);
        end = &(*end)->next;
    }
    *first = rows;
    return balance->log.errors == errors;
}
