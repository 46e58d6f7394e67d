/*
 * An amount on a parent is what its children leave out. But a table often has the parent's total as
 * well, so a user's row that equals the sum of its children, and has no detail, is left out.
 */
#include "balance/balance.h"

static int depth_of(const rc_balance *balance, const rc_item *item)
{
    const rc_category *category = rc_category_of(balance, item->branch);
    return category ? 2 * category->depth + (item->branch->technology != NULL) : 0;
}

/* Rows of `bunkers` count beside marine and aviation bunkers, with a notice of their own. */
static bool may_be_sum(const rc_item *item)
{
    return item->public.step == 0 && !item->is_imported && !item->public.detail &&
           !item->unplaced && item->public.amount->value != 0 &&
           item->public.flow->order != RC_BUNKERS;
}

/* In the parent's measure, or else as energy. A missing factor is for a later step to report. */
static double share_of(const rc_balance *balance, const rc_account *account, const rc_item *child,
                       const rc_item *parent)
{
    rc_term part = child->public.amount, whole = parent->public.amount;
    if (part->dimension == whole->dimension && part->basis == whole->basis)
        return part->value / whole->value;
    rc_balance quiet = *balance;
    rc_account same = *account;
    quiet.log = (rc_log){.arena = balance->log.arena};
    same.uses = NULL;
    double energy = rc_value(rc_item_energy(&quiet, &same, parent));
    return energy == 0 ? 0 : rc_value(rc_item_energy(&quiet, &same, child)) / energy;
}

static bool is_sum(rc_balance *balance, const rc_account *account, const rc_item *parent)
{
    const rc_flow *branch = rc_with_technology(
        balance, &rc_category_of(balance, parent->branch)->flow, parent->branch->technology);
    double share = 0;
    size_t count = 0;
    for (rc_cell *cell = account->cells; cell; cell = cell->next)
        RC_EACH_ITEM (balance, cell)
            if (item->public.step == 0 && depth_of(balance, item) > depth_of(balance, parent) &&
                rc_is_in_branch(balance, item, branch)) {
                share += share_of(balance, account, item, parent);
                count++;
            }
    return count > 0 && rc_is_near_sum(1, share);
}

/* The deepest first, since a sum that is left out is no part of the one above it. */
static const rc_item *deepest_sum(rc_balance *balance, const rc_account *account)
{
    const rc_item *found = NULL;
    for (rc_cell *cell = account->cells; cell; cell = cell->next)
        RC_EACH_ITEM (balance, cell)
            if (depth_of(balance, item) > (found ? depth_of(balance, found) : 0) &&
                may_be_sum(item) && is_sum(balance, account, item))
                found = item;
    return found;
}

void rc_leave_out_parents(rc_balance *balance)
{
    if (!balance->is_unsettled || !balance->has_branches || !balance->has_own_rows)
        return;
    balance->is_unsettled = false;
    for (size_t i = 0; i < balance->fuel_count; i++)
        for (const rc_item *sum = NULL; (sum = deepest_sum(balance, &balance->accounts[i]));) {
            rc_tell_parent_left_out(&balance->log, &sum->public.origin, sum->public.fuel->id,
                                    rc_category_of(balance, sum->branch)->code);
            rc_remove_item(balance, (rc_item *)sum);
        }
}
