/* The fuels and flows that a balance knows: the library's, and those that adjustments define. */
#include "internal.h"

#include <string.h>

typedef struct rc_own_flow {
    rc_flow public;
    struct rc_own_flow *next;
    const rc_name *name;
} rc_own_flow;

typedef struct own_fuel {
    rc_known_fuel known;
    const rc_name *id, *name;
} own_fuel;

rc_known_fuel *rc_find_fuel(const rc_balance *balance, const rc_name *name)
{
    rc_known_fuel *found = rc_library_fuel(name);
    for (rc_known_fuel *fuel = balance->own_fuels; fuel && !found; fuel = fuel->next) {
        const own_fuel *own = (const own_fuel *)fuel;
        if (rc_same_name(name, own->id) || rc_same_name(name, own->name))
            found = fuel;
    }
    return found;
}

const rc_flow *rc_find_flow(const rc_balance *balance, const rc_name *name)
{
    const rc_flow *found = rc_library_flow(name);
    for (const rc_own_flow *flow = balance->own_flows; flow && !found; flow = flow->next)
        if (rc_same_name(name, flow->name))
            found = &flow->public;
    return found;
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
    rc_guess guess = {.name = name};
    rc_guess_fuel(&guess, balance->library->fuels);
    rc_guess_fuel(&guess, balance->own_fuels);
    if (guess.best || !near_only)
        rc_error(&balance->log, origin, "unknown fuel \"%s\"%s", name,
                 rc_guess_hint(&guess, "use a fuel of the factor sets, or add it to a fuels table")
                     .text);
}

void rc_unknown_flow(rc_balance *balance, const rc_origin *origin, const char *name, bool near_only)
{
    rc_guess guess = {.name = name};
    for (const rc_flow *flow = NULL; (flow = rc_balance_next_flow(balance, flow));)
        rc_guess_try(&guess, flow->id);
    if (strncmp(name, "1.A", 3) == 0 || strncmp(name, "1A", 2) == 0)
        rc_error(&balance->log, origin,
                 "unknown flow \"%s\"; the categories are 1.A.1, 1.A.2, 1.A.3.a to e, 1.A.4.a to c "
                 "and 1.A.5, and a \"detail\" tells their parts apart",
                 name);
    else if (guess.best || !near_only)
        rc_error(&balance->log, origin, "unknown flow \"%s\"%s", name,
                 rc_guess_hint(&guess, "use one such as production, imports, exports, bunkers, "
                                       "stock_change or non_energy, or define it in an adjustment")
                     .text);
}

const rc_fuel *rc_balance_fuel(rc_balance *balance, const char *name)
{
    const rc_known_fuel *fuel = rc_find_fuel(balance, rc_name_of(balance->library, name));
    if (!fuel)
        rc_unknown_fuel(balance, NULL, name, false);
    return fuel ? &fuel->public : NULL;
}

const rc_flow *rc_balance_flow(rc_balance *balance, const char *name)
{
    const rc_flow *flow = rc_find_flow(balance, rc_name_of(balance->library, name));
    if (!flow)
        rc_unknown_flow(balance, NULL, name, false);
    return flow;
}

static rc_account *open_account(rc_balance *balance, rc_known_fuel *fuel)
{
    if (balance->fuel_count == balance->capacity) {
        size_t capacity = 2 * balance->capacity + 1;
        rc_account *larger = rc_alloc(balance->log.arena, capacity * sizeof *larger);
        balance->accounts = memcpy(larger, balance->accounts, balance->fuel_count * sizeof *larger);
        balance->capacity = capacity;
    }
    fuel->index = balance->fuel_count++;
    fuel->next = balance->own_fuels;
    balance->own_fuels = fuel;
    balance->accounts[fuel->index].fuel = fuel;
    return &balance->accounts[fuel->index];
}

bool rc_balance_define_fuel(rc_balance *balance, const rc_fuel *fuel)
{
    if (!rc_check_open(balance) || !rc_check_id(&balance->log, &fuel->origin, fuel->id))
        return false;
    const rc_name *id = rc_name_of(balance->library, fuel->id);
    const rc_known_fuel *known = rc_find_fuel(balance, id);
    if (known) {
        const rc_fuel *same = &known->public;
        return (strcmp(same->id, fuel->id) == 0 && same->group == fuel->group &&
                same->kind == fuel->kind) ||
               rc_error(&balance->log, &fuel->origin,
                        "\"%s\" already names %s, a %s %s fuel (%s); choose another id", fuel->id,
                        same->id, rc_kind_names[same->kind], rc_group_names[same->group],
                        rc_place(&same->origin).text);
    }
    own_fuel *own = RC_NEW(balance->log.arena, own_fuel);
    own->known.public = *fuel;
    own->known.public.name = fuel->name ? fuel->name : fuel->id;
    own->id = id;
    own->name = rc_name_of(balance->library, own->known.public.name);
    own->id->key->scripted = own->name->key->scripted = true;

    rc_index_fuel(balance->library, &own->known);
    rc_account *account = open_account(balance, &own->known);
    for (const rc_candidate *local = balance->locals; local; local = local->next)
        rc_offer_row(balance, account, local->row);
    rc_admit_waiting(balance);
    return true;
}

bool rc_balance_define_flow(rc_balance *balance, const char *id, int sign)
{
    if (!rc_check_open(balance) || !rc_check_id(&balance->log, NULL, id))
        return false;
    const rc_name *name = rc_name_of(balance->library, id);
    const rc_flow *known = rc_find_flow(balance, name);
    if (known)
        return (known->is_own && known->sign == sign) ||
               rc_error(&balance->log, NULL,
                        "\"%s\" already names the flow %s, with sign %d; choose another id", id,
                        known->id, known->sign);
    size_t order = RC_FLOWS;
    rc_own_flow **link = &balance->own_flows;
    for (; *link; link = &(*link)->next)
        order++;
    *link = RC_NEW(balance->log.arena, rc_own_flow);
    (*link)->public =
        (rc_flow){.id = id, .role = RC_SUPPLY, .sign = sign, .order = order, .is_own = true};
    (*link)->name = name;
    name->key->scripted = true;
    rc_admit_waiting(balance);
    return true;
}
