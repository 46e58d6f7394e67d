/* The Reference Approach: 2006 IPCC Guidelines, Volume 2, Chapter 6. */
#include "method/method.h"

const char *const rc_level_names[] = {"fuel", "group", "total", "memo", NULL};

/* A fuel that is only burnt or transformed has no line in this approach. */
static bool has_line(rc_balance *balance, const rc_account *account)
{
    bool found = false;
    for (rc_cell *cell = account->cells; cell; cell = cell->next) {
        rc_items(balance, cell); /* finds the duplicates of every flow */
        found |= cell->flow->sign != 0 || cell->flow->role == RC_EXCLUDED;
    }
    return found;
}

static const rc_line *append(rc_balance *balance, rc_line ***end, rc_line line)
{
    rc_line *kept = RC_NEW(balance->log.arena, rc_line);
    *kept = line;
    **end = kept;
    *end = &kept->next;
    return kept;
}

const rc_result *rc_reference_approach(rc_balance *balance)
{
    if (balance->is_sealed)
        return balance->result;
    rc_balance_seal(balance);

    rc_log *log = &balance->log;
    rc_result *result = RC_NEW(log->arena, rc_result);
    rc_line *lines = NULL, **end = &lines, groups[RC_GROUPS] = {{0}}, total = {0}, bunkers = {0};
    for (rc_group group = 0; group < RC_GROUPS; group++)
        for (size_t i = 0; i < balance->fuel_count; i++) {
            rc_account *account = &balance->accounts[i];
            if (!account->cells || account->fuel->public.group != group ||
                !has_line(balance, account))
                continue;
            rc_accumulate(log, &groups[group],
                          append(balance, &end, rc_fuel_line(balance, account)));
            rc_add_bunkers(balance, account, &bunkers);
            rc_judge_basis(balance, account);
        }
    for (rc_group group = 0; group < RC_BIOMASS; group++)
        if (groups[group].co2) {
            rc_line line = rc_sum_line(log, &groups[group], RC_LEVEL_GROUP, rc_group_names[group]);
            result->groups[group] = append(balance, &end, line);
            rc_accumulate(log, &total, &line);
        }
    result->total = append(balance, &end, rc_sum_line(log, &total, RC_LEVEL_TOTAL, "fossil"));
    result->biomass =
        append(balance, &end, rc_sum_line(log, &groups[RC_BIOMASS], RC_LEVEL_MEMO, "biomass"));
    result->bunkers = append(balance, &end, rc_sum_line(log, &bunkers, RC_LEVEL_MEMO, "bunkers"));
    result->groups[RC_BIOMASS] = result->biomass;
    result->lines = lines;

    if (log->errors == 0) {
        rc_judge_balance(balance, result);
        balance->result = result;
    }
    return balance->result;
}
