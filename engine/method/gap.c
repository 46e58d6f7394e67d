/* The causes of the gap, summed over the fuels of each group. */
#include "method/method.h"

static void add_fuel(rc_log *log, rc_gap *gap, size_t group, const rc_fuel_gap *fuel)
{
    for (rc_cause cause = 0; cause < RC_CAUSES; cause++) {
        gap->causes[group][cause] = rc_add(log, gap->causes[group][cause], fuel->causes[cause]);
        gap->has_group[group] |= fuel->causes[cause] != NULL;
    }
}

bool rc_reconcile_all(rc_balance *balance, const rc_supplied *supplied, const rc_gap **found)
{
    rc_log *log = &balance->log;
    size_t errors = log->errors;
    rc_sectoral_groups computed;
    *found = NULL;
    if (!rc_computed_groups(balance, &computed))
        return false;
    const rc_sectoral_groups given = rc_supplied_groups(balance, supplied);
    if (!computed.co2[RC_FOSSIL])
        return true;

    rc_gap *gap = RC_NEW(log->arena, rc_gap);
    rc_fuel_gap *fuels = NULL, **end = &fuels;
    for (size_t i = 0; i < balance->fuel_count; i++) {
        const rc_fuel *fuel = &balance->accounts[i].fuel->public;
        if ((!balance->accounts[i].cells && !rc_has_measured_co2(balance, fuel)) ||
            fuel->group == RC_BIOMASS)
            continue;
        rc_fuel_gap *part = *end = RC_NEW(log->arena, rc_fuel_gap);
        end = &part->next;
        part->fuel = fuel;
        if (!rc_reconcile(balance, fuel, part->causes))
            return false;
        add_fuel(log, gap, fuel->group, part);
        add_fuel(log, gap, RC_FOSSIL, part);
    }
    gap->fuels = fuels;
    rc_term *unexplained = &gap->causes[RC_FOSSIL][RC_CAUSE_UNEXPLAINED];
    *unexplained = rc_sub(log, *unexplained, computed.without_fuel);
    for (size_t group = 0; group < RC_GROUPS; group++) {
        gap->has_group[group] |= computed.co2[group] || given.co2[group];
        if (given.co2[group])
            gap->supplied[group] = computed.co2[group]
                                       ? rc_sub(log, computed.co2[group], given.co2[group])
                                       : rc_negate(log, given.co2[group]);
    }
    *found = gap;
    return log->errors == errors;
}
