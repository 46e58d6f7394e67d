/* The steps that the Guidelines' methods share. */
#ifndef REFCARBON_METHOD_H
#define REFCARBON_METHOD_H

#include "balance/balance.h"

/* ---- steps.c --------------------------------------------------------------------------------- */

/* `amount` times a factor, which is not looked for if the amount is zero. */
rc_term rc_apply(rc_balance *balance, rc_account *account, rc_term amount, rc_factor factor,
                 const rc_flow *flow);
rc_term rc_item_excluded(rc_balance *balance, rc_account *account, const rc_item *item);
rc_term rc_carbon_to_co2(rc_balance *balance, rc_account *account, rc_term carbon,
                         const rc_flow *flow);
rc_term rc_excluded_from_bunkers(rc_balance *balance, rc_account *account, rc_term carbon,
                                 const rc_flow *flow);
rc_line rc_fuel_line(rc_balance *balance, rc_account *account);
void rc_add_bunkers(rc_balance *balance, rc_account *account, rc_line *memo);
void rc_accumulate(rc_log *log, rc_line *sum, const rc_line *line);
rc_line rc_sum_line(rc_log *log, const rc_line *sum, rc_level level, const char *id);

/* ---- plausible_amounts.c --------------------------------------------------------------------- */

void rc_judge_balance(rc_balance *balance, const rc_result *result);
void rc_judge_sectoral_total(rc_balance *balance, rc_term co2);
/* In totals.c. `burnt` is the fossil CO2 of 1.A. */
void rc_judge_unrecorded(rc_balance *balance, double burnt);

/* ---- comparison.c ---------------------------------------------------------------------------- */

/* The sectoral approach by fossil group. Where a group has no figure, its `co2` is NULL. */
typedef struct rc_sectoral_groups {
    rc_term co2[RC_GROUPS];
    rc_term energy[RC_GROUPS]; /* NULL where it was not supplied */
    rc_term without_fuel;      /* the part of the fossil CO2 that is in no group */
    rc_term recovered;         /* negative; it is in none of the above */
} rc_sectoral_groups;

bool rc_computed_groups(rc_balance *balance, rc_sectoral_groups *groups);
rc_sectoral_groups rc_supplied_groups(rc_balance *balance, const rc_supplied *supplied);

/* In reconcile.c: whether a figure in 1.A replaces some of the fuel's calculated CO2. */
bool rc_has_measured_co2(const rc_balance *balance, const rc_fuel *fuel);

static inline const char *rc_fossil_group_name(size_t group)
{
    return group == RC_FOSSIL ? "fossil" : rc_group_names[group];
}

#endif
