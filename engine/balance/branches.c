/* The parts of a flow: its categories and technologies. */
#include "balance/balance.h"

const rc_category *rc_balance_category(rc_balance *balance, const char *name)
{
    const rc_category *found = rc_find_category(balance, rc_balance_name(balance, name));
    if (!found)
        rc_unknown_category(balance->library, balance->own_categories, &balance->log, NULL, name);
    return found;
}

const rc_flow *rc_with_technology(const rc_balance *balance, const rc_flow *flow,
                                  const rc_name *technology)
{
    if (!technology)
        return flow;
    rc_flow *branch = RC_NEW(balance->log.arena, rc_flow);
    *branch = *flow;
    branch->whole = rc_whole(flow);
    branch->technology = technology;
    return branch;
}

const rc_flow *rc_balance_branch(rc_balance *balance, const char *flow_name,
                                 const char *category_name, const char *technology)
{
    const rc_flow *flow = flow_name ? rc_balance_flow(balance, flow_name) : NULL;
    const rc_category *category =
        category_name ? rc_balance_category(balance, category_name) : NULL;
    if ((flow_name && !flow) || (category_name && !category) || (!flow && !category))
        return NULL;
    if (flow && category && !rc_is_within(category, rc_category_of(balance, flow))) {
        rc_error(&balance->log, NULL, "the category %s is no part of the flow %s; leave one out",
                 category->code, flow->id);
        return NULL;
    }
    flow = category ? &category->flow : flow;
    if (technology && !rc_category_of(balance, flow)) {
        rc_error(&balance->log, NULL,
                 "no fuel is burnt in the flow %s, so it has no technology; leave that out",
                 flow->id);
        return NULL;
    }
    return rc_with_technology(balance, flow,
                              technology ? rc_balance_name(balance, technology) : NULL);
}

bool rc_is_in_branch(const rc_balance *balance, const rc_item *item, const rc_flow *branch)
{
    if (branch->technology && !rc_is_same_or_none(item->branch->technology, branch->technology))
        return false;
    return branch->in ? rc_is_within(rc_category_of(balance, item->branch), branch->in)
                      : item->public.flow == rc_whole(branch);
}

bool rc_place_item(const rc_balance *balance, rc_item *item)
{
    const rc_category *category = rc_find_category(balance, item->unplaced);
    if (!rc_is_within(category, rc_category_of(balance, item->branch)))
        return false;
    item->branch = rc_with_technology(balance, &category->flow, item->branch->technology);
    item->public.flow = rc_whole(item->branch);
    item->unplaced = NULL;
    return true;
}
