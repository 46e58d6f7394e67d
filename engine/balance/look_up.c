/* The fuels and flows that a balance knows: the library's, and those that adjustments define. */
#include "balance/balance.h"

const rc_name *rc_balance_name(rc_balance *balance, const char *text)
{
    size_t length = strlen(text);
    const rc_name *name = rc_map_get(&balance->library->names, text, length);
    if (name)
        return name;
    void **slot = rc_map_at(&balance->names, balance->log.arena, text, length);
    if (!*slot)
        *slot = (void *)rc_look_up(balance->library, balance->log.arena, text);
    return *slot;
}

const rc_name *rc_meaning(const rc_balance *balance, const rc_name *name)
{
    if (!name->english)
        return name;
    for (const rc_own_word *own = balance->own_words; own; own = own->next)
        if (rc_same_name(name, own->name))
            return name;
    return rc_library_meaning(name);
}

void rc_claim_word(rc_balance *balance, const rc_name *name)
{
    if (rc_meaning(balance, name) == name)
        return;
    rc_own_word *own = RC_NEW(balance->log.arena, rc_own_word);
    *own = (rc_own_word){.next = balance->own_words, .name = name};
    balance->own_words = own;
    const char *key = name->key->text; /* the library has it if any row does */
    balance->is_misread |= rc_map_get(&balance->library->keys, key, strlen(key)) != NULL;
}

const rc_known_fuel *rc_find_fuel(const rc_balance *balance, const rc_name *name)
{
    name = rc_meaning(balance, name);
    const rc_known_fuel *found = rc_library_fuel(name);
    for (const rc_known_fuel *fuel = balance->own_fuels; fuel && !found; fuel = fuel->next) {
        const rc_own_fuel *own = (const rc_own_fuel *)fuel;
        if (rc_same_name(name, own->id) || rc_same_name(name, own->name))
            found = fuel;
    }
    return found;
}

const rc_flow *rc_find_flow(const rc_balance *balance, const rc_name *name)
{
    name = rc_meaning(balance, name);
    if (name->key->flow)
        return name->key->flow;
    for (const rc_own_flow *flow = balance->own_flows; flow; flow = flow->next)
        if (rc_same_name(name, flow->name))
            return &flow->public;
    const rc_category *category = name->english ? NULL : rc_find_category(balance, name);
    return category ? &category->flow : name->bare->flow;
}

const rc_fuel *rc_balance_next_fuel(const rc_balance *balance, const rc_fuel *after)
{
    size_t index = after ? ((const rc_known_fuel *)after)->index + 1 : 0;
    return index < balance->fuel_count ? &balance->accounts[index].fuel->public : NULL;
}

const rc_flow *rc_balance_next_flow(const rc_balance *balance, const rc_flow *after)
{
    size_t order = after ? after->order + 1 : 0;
    if (order < RC_FLOWS)
        return &rc_flows[order];
    const rc_own_flow *flow =
        order == RC_FLOWS ? balance->own_flows : ((const rc_own_flow *)after)->next;
    return flow ? &flow->public : NULL;
}

void rc_unknown_fuel(rc_balance *balance, const rc_origin *origin, const char *name, bool near_only)
{
    const char *readings = rc_translate(balance->library->vocabulary, "ambiguous_fuel", name);
    rc_guess guess = {.name = name};
    rc_guess_fuel(&guess, balance->library->fuels);
    rc_guess_fuel(&guess, balance->own_fuels);
    if (near_only && !guess.best)
        return;
    if (readings && !near_only)
        rc_error(&balance->log, origin, "\"%s\" is ambiguous; write %s, or add it to a fuels table",
                 name, readings);
    else
        rc_error(&balance->log, origin, "unknown fuel \"%s\"%s", name,
                 rc_guess_hint(&guess, "use a fuel of the factor sets, or add it to a fuels table")
                     .text);
    rc_log_ask(&balance->log, "fuel", name);
}

void rc_unknown_flow(rc_balance *balance, const rc_origin *origin, const char *name, bool near_only)
{
    rc_guess guess = {.name = name};
    for (const rc_flow *flow = NULL; (flow = rc_balance_next_flow(balance, flow));)
        rc_guess_try(&guess, flow->id);
    if (*name == '1' && balance->library->categories) {
        if (!near_only) /* an adjustment may yet define it */
            rc_unknown_category(balance->library, balance->own_categories, &balance->log, origin,
                                name);
    } else if (guess.best || !near_only)
        rc_error(&balance->log, origin, "unknown flow \"%s\"%s", name,
                 rc_guess_hint(&guess, "use one such as production, imports, exports, bunkers, "
                                       "stock_change or non_energy, or define it in an adjustment")
                     .text);
}

const rc_fuel *rc_balance_fuel(rc_balance *balance, const char *name)
{
    const rc_known_fuel *fuel = rc_find_fuel(balance, rc_balance_name(balance, name));
    if (!fuel)
        rc_unknown_fuel(balance, NULL, name, false);
    return fuel ? &fuel->public : NULL;
}

const rc_flow *rc_balance_flow(rc_balance *balance, const char *name)
{
    const rc_flow *flow = rc_find_flow(balance, rc_balance_name(balance, name));
    if (!flow)
        rc_unknown_flow(balance, NULL, name, false);
    return flow;
}
