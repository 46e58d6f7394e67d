/* Filling the library with fuels and factor rows, in layered sets. */
#include "catalogue/catalogue.h"

#include <string.h>

const char *const rc_group_names[] = {"liquid", "solid",   "gaseous", "other_fossil",
                                      "peat",   "biomass", NULL};
const char *const rc_kind_names[] = {"primary", "secondary", NULL};

rc_library *rc_library_new(rc_arena *arena, rc_name_normaliser *normalise)
{
    rc_library *library = RC_NEW(arena, rc_library);
    library->log.arena = arena;
    library->normalise = normalise ? normalise : rc_normalise_ascii;
    library->set = "";
    library->fuels_end = &library->fuels;
    library->rows_end = &library->rows;
    library->categories_end = &library->categories;
    for (const rc_flow *flow = rc_flows; flow < rc_flows + RC_FLOWS; flow++) {
        rc_add_name(library, flow->id);
        rc_add_key(library, flow->id, false)->flow = flow;
        rc_text alias;
        for (const char *list = flow->aliases; rc_next_alias(&list, &alias);)
            rc_add_key(library, alias.text, false)->flow = flow;
    }
    for (rc_group group = 0; group < RC_GROUPS; group++)
        rc_add_key(library, rc_group_names[group], false)->group = group;
    return library;
}

rc_log *rc_library_log(rc_library *library)
{
    return &library->log;
}

void rc_library_begin_set(rc_library *library, const char *name)
{
    library->set = name;
    library->layer++;
}

static bool check_unfinished(rc_library *library, const rc_origin *origin)
{
    return !library->is_finished ||
           rc_error(&library->log, origin,
                    "the library is in use; fill it before the first balance");
}

static bool claim_name(rc_library *library, rc_known_fuel *fuel, const char *name)
{
    rc_key *key = rc_add_key(library, name, false);
    if (key->fuel && key->fuel != fuel && key->fuel_layer == library->layer)
        return rc_error(&library->log, &fuel->public.origin,
                        "\"%s\" already names %s (%s); give each fuel names of its own", name,
                        key->fuel->public.id, rc_place(&key->fuel->public.origin).text);
    key->fuel = fuel;
    key->fuel_layer = library->layer;
    return true;
}

bool rc_library_add_fuel(rc_library *library, const rc_fuel *fuel)
{
    if (!check_unfinished(library, &fuel->origin) ||
        !rc_check_id(&library->log, &fuel->origin, fuel->id))
        return false;
    rc_name *id = rc_add_name(library, fuel->id);
    rc_known_fuel *known = id->id_of;
    if (known && known->layer == library->layer)
        return rc_error(&library->log, &fuel->origin, "%s is already defined at %s; remove one row",
                        fuel->id, rc_place(&known->public.origin).text);
    if (!known) {
        known = id->id_of = RC_NEW(library->log.arena, rc_known_fuel);
        known->index = library->fuel_count++;
        *library->fuels_end = known;
        library->fuels_end = &known->next;
    }
    known->public = *fuel;
    known->layer = library->layer;
    if (!fuel->name)
        known->public.name = fuel->id;

    bool sound =
        claim_name(library, known, fuel->id) && claim_name(library, known, known->public.name);
    rc_text alias;
    for (const char *list = fuel->aliases; sound && rc_next_alias(&list, &alias);)
        sound = claim_name(library, known, alias.text);
    return sound;
}

bool rc_library_add_factor(rc_library *library, const rc_factor_row *given)
{
    if (!check_unfinished(library, &given->origin))
        return false;
    const char *const names[] = {given->fuel, given->flow, given->category};
    for (size_t i = 0; i < RC_COUNT(names); i++)
        if (names[i])
            rc_add_name(library, names[i]);
    rc_row *row = rc_new_row(library, NULL, &library->log, given);
    if (!row)
        return false;
    row->public.layer = library->layer;
    row->public.step = row->public.serial = 0;
    row->public.set = library->set;
    *library->rows_end = row;
    library->rows_end = &row->next;
    library->has_factor[given->factor] |= !given->activity && !given->technology;
    return true;
}
