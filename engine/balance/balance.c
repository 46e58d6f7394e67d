/* A balance from opening to sealing, and the fuels, flows and factors that adjustments give it. */
#include "balance/balance.h"

static void take_local_rows(rc_balance *balance, const rc_candidate *candidates)
{
    for (; candidates; candidates = candidates->next) {
        const rc_row *row = candidates->row;
        if (!rc_is_for_balance(balance, &row->public))
            continue;
        rc_push_candidate(balance->log.arena, &balance->locals, row, false);
        const rc_name *name = rc_meaning(balance, row->fuel);
        const rc_known_fuel *fuel = rc_library_fuel(name);
        if (name->key->group != RC_GROUPS)
            for (size_t i = 0; i < balance->fuel_count; i++)
                rc_offer_row(balance, &balance->accounts[i], row);
        else if (fuel)
            rc_offer_row(balance, &balance->accounts[fuel->index], row);
    }
}

static void note_matches(rc_balance *balance)
{
    rc_match *match = balance->matches;
    for (const rc_candidate *each = balance->library->unmatched; each; each = each->next, match++) {
        const rc_row *row = each->row;
        if (rc_is_for_balance(balance, &row->public))
            *match |= RC_ROW_APPLIES;
        if (!row->fuel || rc_meaning(balance, row->fuel)->key->group != RC_GROUPS ||
            rc_find_fuel(balance, row->fuel))
            *match |= RC_FUEL_DEFINED;
        if ((!row->flow || rc_find_flow(balance, row->flow)) &&
            (!row->category || rc_find_category(balance, row->category)))
            *match |= RC_FLOW_DEFINED;
    }
}

static void note_definition(rc_balance *balance)
{
    note_matches(balance);
    rc_admit_waiting(balance);
    rc_place_records(balance);
    rc_leave_out_parents(balance);
}

rc_balance *rc_balance_open(rc_arena *arena, const rc_library *library, rc_match *matches,
                            const char *country, int year, rc_basis basis,
                            const rc_own_word *own_words)
{
    rc_balance *balance = RC_NEW(arena, rc_balance);
    *balance = (rc_balance){.log = {.arena = arena},
                            .library = library,
                            .matches = matches,
                            .country = country,
                            .year = year,
                            .basis = basis == RC_GROSS ? RC_GROSS : RC_NET,
                            .accounts = rc_alloc(arena, library->fuel_count * sizeof(rc_account)),
                            .fuel_count = library->fuel_count,
                            .capacity = library->fuel_count,
                            .own_words = own_words,
                            .waiting_end = &balance->waiting,
                            .annexes = {&library->annex},
                            .needs_sources = library->has_rows_by_category};
    for (const rc_known_fuel *fuel = library->fuels; fuel; fuel = fuel->next)
        balance->accounts[fuel->index].fuel = fuel;
    take_local_rows(balance, library->dated);
    const rc_name *name = rc_map_get(&library->names, country, strlen(country));
    if (name)
        take_local_rows(balance, name->locals);
    note_matches(balance);
    return balance;
}

rc_balance *rc_balance_new(rc_arena *arena, rc_library *library, const char *country, int year,
                           rc_basis basis)
{
    rc_library_finish(library);
    return rc_balance_open(arena, library, library->matches, country, year, basis, NULL);
}

rc_log *rc_balance_log(rc_balance *balance)
{
    return &balance->log;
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
    const rc_name *id = rc_balance_name(balance, fuel->id);
    rc_claim_word(balance, id);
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
    rc_own_fuel *own = RC_NEW(balance->log.arena, rc_own_fuel);
    own->known.public = *fuel;
    own->known.public.name = fuel->name ? fuel->name : fuel->id;
    own->id = id;
    own->name = rc_balance_name(balance, own->known.public.name);
    rc_claim_word(balance, own->name);

    rc_index_fuel(balance->library, balance->log.arena, &own->known);
    rc_account *account = open_account(balance, &own->known);
    for (const rc_candidate *local = balance->locals; local; local = local->next)
        rc_offer_row(balance, account, local->row);
    note_definition(balance);
    return true;
}

bool rc_balance_define_flow(rc_balance *balance, const char *id, int sign)
{
    if (!rc_check_open(balance) || !rc_check_id(&balance->log, NULL, id))
        return false;
    const rc_name *name = rc_balance_name(balance, id);
    rc_claim_word(balance, name);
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
    note_definition(balance);
    return true;
}

bool rc_define_category(rc_balance *balance, const rc_category *given, const char *parent)
{
    size_t errors = balance->log.errors;
    rc_category **link = &balance->own_categories;
    if (!rc_check_open(balance))
        return false;
    rc_category *category = rc_new_category(balance->library, *link, &balance->log, given, parent);
    if (!category)
        return balance->log.errors == errors;
    while (*link)
        link = &(*link)->next;
    *link = category;
    rc_place_items(balance);
    note_definition(balance);
    return true;
}

/* Each adjustment is a set of its own, in which a row given again replaces the first. */
static rc_row *script_row(rc_balance *balance, const rc_factor_row *given)
{
    if (!rc_check_open(balance) || (given->flow && !rc_balance_flow(balance, given->flow)) ||
        (given->category && !rc_balance_category(balance, given->category)))
        return NULL;
    rc_row *row = rc_new_row(balance->library, balance->own_categories, &balance->log, given);
    if (!row)
        return NULL;
    rc_factor_row *r = &row->public;
    r->value = rc_stamp(balance, r->value, r->reason, &r->origin, &r->step, &r->serial);
    r->layer = RC_SCRIPT_LAYER + r->step;
    return row;
}

static void add_to_own_annex(rc_balance *balance, const rc_row *row)
{
    if (!balance->own_annex) {
        balance->own_annex = RC_NEW(balance->log.arena, rc_annex);
        rc_attach_annex(balance, balance->own_annex);
    }
    rc_annex_add(balance->own_annex, balance->log.arena, row);
}

bool rc_set_activity_factor(rc_balance *balance, const rc_factor_row *given)
{
    const rc_row *row = script_row(balance, given);
    if (row)
        add_to_own_annex(balance, row);
    return row != NULL;
}

bool rc_balance_set_factor(rc_balance *balance, const rc_factor_row *given)
{
    const rc_name *name = rc_balance_name(balance, given->fuel);
    if (rc_meaning(balance, name)->key->group != RC_GROUPS && !rc_find_fuel(balance, name))
        return rc_error(&balance->log, NULL,
                        "\"%s\" is a group; set the factor for each of its fuels", given->fuel);
    const rc_fuel *fuel = rc_check_open(balance) ? rc_balance_fuel(balance, given->fuel) : NULL;
    rc_row *row = fuel ? script_row(balance, given) : NULL;
    if (!row)
        return false;
    row->fuel = rc_balance_name(balance, fuel->id);
    if (row->technology)
        add_to_own_annex(balance, row);
    balance->needs_sources |= row->category || (row->flow && rc_find_flow(balance, row->flow)->in);
    rc_push_candidate(balance->log.arena, &rc_account_of(balance, fuel)->rows, row, false);
    rc_forget_energies(rc_account_of(balance, fuel));
    return true;
}

/* The method's figures get nodes of their own, so that a derivation does not depend on scripts. */
void rc_balance_seal(rc_balance *balance)
{
    balance->is_sealed = true;
    rc_balance_check_names(balance, false);
    rc_judge_branches(balance);
    rc_leave_out_parents(balance);
    rc_judge_records(balance);
    for (size_t i = 0; balance->step > 0 && i < balance->fuel_count; i++)
        rc_forget_energies(&balance->accounts[i]);
}

static rc_cell *cell_after(rc_balance *balance, rc_cell *cell, int steps)
{
    rc_cell *copy = RC_NEW(balance->log.arena, rc_cell);
    copy->flow = cell->flow;
    RC_EACH_ITEM (balance, cell) {
        if (item->public.step > steps)
            break;
        rc_item *kept = RC_NEW(balance->log.arena, rc_item);
        *kept = (rc_item){.public = item->public, .cell = copy, .branch = item->branch};
        *(copy->last ? &copy->last->next : &copy->first) = kept;
        copy->last = kept;
    }
    return copy;
}

rc_account *rc_account_after(rc_balance *copy, rc_balance *balance, const rc_account *account,
                             int steps)
{
    rc_account *then = RC_NEW(balance->log.arena, rc_account);
    then->fuel = account->fuel;
    then->rows = account->rows; /* the latest come first */
    while (then->rows && then->rows->row->public.step > steps)
        then->rows = then->rows->next;
    rc_cell **end = &then->cells;
    for (rc_cell *cell = account->cells; cell; cell = cell->next, end = &(*end)->next)
        *end = cell_after(balance, cell, steps);
    *copy = *balance;
    copy->log = (rc_log){.arena = balance->log.arena};
    return then;
}
