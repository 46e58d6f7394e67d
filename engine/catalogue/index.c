/* Finishing the library: each factor row is filed where a balance will look for it. */
#include "catalogue/catalogue.h"

void rc_push_candidate(rc_arena *arena, const rc_candidate **list, const rc_row *row, bool by_group)
{
    rc_candidate *candidate = RC_NEW(arena, rc_candidate);
    *candidate = (rc_candidate){.next = *list, .row = row, .by_group = by_group};
    *list = candidate;
}

/* "peat" is a fuel and a group. The fuel's heat and carbon contents are its own alone. */
bool rc_row_covers_group(const rc_row *row, const rc_fuel *fuel)
{
    return row->fuel->key->group == fuel->group &&
           !(rc_library_fuel(row->fuel) && rc_is_content(row->public.factor));
}

void rc_annex_add(rc_annex *annex, rc_arena *arena, const rc_row *row)
{
    const char *key = (row->activity ? row->activity : row->technology)->key->text;
    rc_map *map = row->activity ? &annex->by_activity : &annex->by_technology;
    void **slot = rc_map_at(map, arena, key, strlen(key));
    const rc_candidate *alike = *slot;
    rc_push_candidate(arena, &alike, row, false);
    *slot = (void *)alike;
    rc_push_candidate(arena, row->activity ? &annex->activity_rows : &annex->technology_rows, row,
                      false);
}

static bool lacks_place(const rc_library *library, const rc_name *name)
{
    return name && !rc_library_flow(name) && !rc_category_named(library, NULL, name);
}

static void index_row(rc_library *library, const rc_row *row)
{
    rc_arena *arena = library->log.arena;
    rc_known_fuel *fuel = row->fuel ? rc_library_fuel(row->fuel) : NULL;
    rc_group group = row->fuel ? row->fuel->key->group : RC_GROUPS;
    bool lacks_fuel = row->fuel && !fuel && group == RC_GROUPS;
    bool lacks_category = row->category && !rc_category_named(library, NULL, row->category);
    if ((lacks_fuel || lacks_category || lacks_place(library, row->flow)) &&
        !row->public.optional) {
        rc_push_candidate(arena, &library->unmatched, row, false);
        library->unmatched_count++;
    }
    if (row->activity || row->technology) {
        rc_annex_add(&library->annex, arena, row);
        return;
    }

    library->has_rows_by_category |= row->category || (row->flow && !rc_library_flow(row->flow));
    if (row->public.country) {
        rc_push_candidate(arena, &rc_add_name(library, row->public.country)->locals, row, false);
    } else if (row->public.first_year || lacks_fuel) {
        rc_push_candidate(arena, &library->dated, row, false);
    } else {
        if (fuel)
            rc_push_candidate(arena, &fuel->rows[row->public.factor], row, false);
        if (group != RC_GROUPS && rc_row_covers_group(row, &(rc_fuel){.group = group}))
            rc_push_candidate(arena, &library->group_rows[group][row->public.factor], row, true);
    }
}

void rc_index_fuel(const rc_library *library, rc_arena *arena, rc_known_fuel *fuel)
{
    if (library->default_limits)
        fuel->in_default_limits =
            rc_library_fuel(rc_look_up(library->default_limits, arena, fuel->public.id));
    for (rc_factor factor = 0; factor < RC_FACTORS; factor++) {
        const rc_candidate *own = fuel->rows[factor],
                           *shared = library->group_rows[fuel->public.group][factor];
        const rc_candidate *first = own ? own : shared;
        fuel->has_choice[factor] =
            (own && shared) || (first && (first->next || first->row->flow || first->row->category));
        fuel->only[factor] = first ? first->row : NULL;
    }
}

static void index_fuels(rc_library *library)
{
    for (rc_known_fuel *fuel = library->fuels; fuel; fuel = fuel->next)
        rc_index_fuel(library, library->log.arena, fuel);
}

void rc_library_finish(rc_library *library)
{
    if (library->is_finished)
        return;
    library->is_finished = true;
    for (const rc_row *row = library->rows; row; row = row->next)
        index_row(library, row);
    index_fuels(library);
    library->matches = rc_alloc(library->log.arena, library->unmatched_count * sizeof(rc_match));
}

void rc_library_set_default_limits(rc_library *library, rc_library *defaults, double margin)
{
    rc_library_finish(defaults);
    library->default_limits = defaults;
    library->margin = margin;
    if (library->is_finished)
        index_fuels(library);
}

void rc_library_set_yardstick(rc_library *library, rc_library *yardstick, double margin)
{
    rc_library_set_default_limits(library, yardstick, margin);
}
