/* The library: names, fuels and factor rows, in layered sets. */
#include "internal.h"

#include <string.h>

const char *const rc_group_names[] = {"liquid", "solid",   "gaseous", "other_fossil",
                                      "peat",   "biomass", NULL};
const char *const rc_kind_names[] = {"primary", "secondary", NULL};

static rc_key *key_of(rc_library *library, const char *text, bool bare)
{
    rc_text folded;
    library->folder(&folded, text, bare);
    void **slot = rc_map_at(&library->keys, library->log.arena, folded.text, strlen(folded.text));
    if (!*slot) {
        rc_key *key = RC_NEW(library->log.arena, rc_key);
        key->group = RC_GROUPS;
        *slot = key;
    }
    return *slot;
}

static rc_name *intern(rc_library *library, const char *text)
{
    rc_arena *arena = library->log.arena;
    size_t length = strlen(text);
    void **slot = rc_map_at(&library->names, arena, text, length);
    if (!*slot) {
        rc_name *name = RC_NEW(arena, rc_name);
        *name = (rc_name){.text = rc_copy(arena, text, length),
                          .key = key_of(library, text, false),
                          .bare = key_of(library, text, true),
                          .is_total = rc_is_total(text)};
        *slot = name;
    }
    return *slot;
}

const rc_name *rc_name_of(rc_library *library, const char *text)
{
    return intern(library, text);
}

bool rc_same_name(const rc_name *written, const rc_name *defined)
{
    return written->key == defined->key || written->bare == defined->key;
}

rc_known_fuel *rc_library_fuel(const rc_name *name)
{
    return name->id_of ? name->id_of : name->key->fuel ? name->key->fuel : name->bare->fuel;
}

const rc_flow *rc_library_flow(const rc_name *name)
{
    return name->key->flow ? name->key->flow : name->bare->flow;
}

rc_library *rc_library_new(rc_arena *arena, rc_folder *folder)
{
    rc_library *library = RC_NEW(arena, rc_library);
    library->log.arena = arena;
    library->folder = folder ? folder : rc_fold_ascii;
    library->set = "";
    library->fuels_end = &library->fuels;
    library->rows_end = &library->rows;
    for (const rc_flow *flow = rc_flows; flow < rc_flows + RC_FLOWS; flow++) {
        key_of(library, flow->id, false)->flow = flow;
        rc_text alias;
        for (const char *list = flow->aliases; rc_next_alias(&list, &alias);)
            key_of(library, alias.text, false)->flow = flow;
    }
    for (rc_group group = 0; group < RC_GROUPS; group++)
        key_of(library, rc_group_names[group], false)->group = group;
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

void rc_library_set_yardstick(rc_library *library, rc_library *yardstick, double margin)
{
    rc_library_index(yardstick);
    library->yardstick = yardstick;
    library->margin = margin;
}

bool rc_check_id(rc_log *log, const rc_origin *origin, const char *id)
{
    if (*id >= 'a' && *id <= 'z' && !id[strspn(id, "abcdefghijklmnopqrstuvwxyz0123456789_")])
        return true;
    return rc_error(
        log, origin,
        "\"%s\" cannot be an id; use small letters, digits and \"_\", as in waste_tyres", id);
}

static bool check_unindexed(rc_library *library, const rc_origin *origin)
{
    return !library->indexed || rc_error(&library->log, origin,
                                         "the library is in use; fill it before the first balance");
}

static bool claim_name(rc_library *library, rc_known_fuel *fuel, const char *name)
{
    rc_key *key = key_of(library, name, false);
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
    if (!check_unindexed(library, &fuel->origin) ||
        !rc_check_id(&library->log, &fuel->origin, fuel->id))
        return false;
    rc_name *id = intern(library, fuel->id);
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
    rc_row *row = RC_NEW(library->log.arena, rc_row);
    *row = (rc_row){.public = *given,
                    .fuel = intern(library, given->fuel),
                    .flow = given->flow ? intern(library, given->flow) : NULL};
    row->public.layer = library->layer;
    row->public.step = row->public.serial = 0;
    row->public.set = library->set;
    if (!check_unindexed(library, &given->origin) || !rc_check_factor(&library->log, row))
        return false;
    *library->rows_end = row;
    library->rows_end = &row->next;
    library->has_factor[given->factor] = true;
    return true;
}

void rc_push_candidate(rc_arena *arena, rc_candidate **list, rc_row *row, bool by_group)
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

static void index_row(rc_library *library, rc_row *row)
{
    rc_arena *arena = library->log.arena;
    rc_known_fuel *fuel = rc_library_fuel(row->fuel);
    rc_group group = row->fuel->key->group;
    bool fuel_is_stray = !fuel && group == RC_GROUPS;
    if (fuel_is_stray || (row->flow && !rc_library_flow(row->flow)))
        rc_push_candidate(arena, &library->strays, row, false);

    if (row->public.country) {
        rc_push_candidate(arena, &intern(library, row->public.country)->locals, row, false);
    } else if (row->public.first_year || fuel_is_stray) {
        rc_push_candidate(arena, &library->dated, row, false);
    } else {
        if (fuel)
            rc_push_candidate(arena, &fuel->rows[row->public.factor], row, false);
        if (group != RC_GROUPS && rc_row_covers_group(row, &(rc_fuel){.group = group}))
            rc_push_candidate(arena, &library->group_rows[group][row->public.factor], row, true);
        row->met = true;
    }
}

void rc_index_fuel(const rc_library *library, rc_known_fuel *fuel)
{
    for (rc_factor factor = 0; factor < RC_FACTORS; factor++) {
        const rc_candidate *own = fuel->rows[factor],
                           *shared = library->group_rows[fuel->public.group][factor];
        const rc_candidate *first = own ? own : shared;
        fuel->has_choice[factor] = (own && shared) || (first && (first->next || first->row->flow));
        fuel->only[factor] = first ? first->row : NULL;
    }
}

void rc_library_index(rc_library *library)
{
    if (library->indexed)
        return;
    library->indexed = true;
    for (rc_row *row = library->rows; row; row = row->next)
        index_row(library, row);
    for (rc_known_fuel *fuel = library->fuels; fuel; fuel = fuel->next)
        rc_index_fuel(library, fuel);
}

void rc_guess_fuel(rc_guess *guess, const rc_known_fuel *fuels)
{
    for (const rc_known_fuel *fuel = fuels; fuel; fuel = fuel->next) {
        rc_guess_try(guess, fuel->public.id);
        rc_guess_try(guess, fuel->public.name);
        rc_text alias;
        for (const char *list = fuel->public.aliases; rc_next_alias(&list, &alias);) {
            rc_guess_try(guess, alias.text);
            if (guess->best == alias.text)
                guess->best = fuel->public.name;
        }
    }
}

static bool is_scripted(const rc_name *name)
{
    return name->key->scripted || name->bare->scripted;
}

static void check_stray(rc_library *library, const rc_row *row)
{
    if (!rc_library_fuel(row->fuel) && row->fuel->key->group == RC_GROUPS &&
        !is_scripted(row->fuel)) {
        rc_guess guess = {.name = row->fuel->text};
        rc_guess_fuel(&guess, library->fuels);
        for (size_t i = 0; i < RC_GROUPS; i++)
            rc_guess_try(&guess, rc_group_names[i]);
        rc_error(&library->log, &row->public.origin, "unknown fuel \"%s\"%s", guess.name,
                 rc_guess_hint(&guess, "define it in a fuels table, or remove the row").text);
    }
    if (row->flow && !rc_library_flow(row->flow) && !is_scripted(row->flow)) {
        rc_guess guess = {.name = row->flow->text};
        for (size_t i = 0; i < RC_FLOWS; i++)
            rc_guess_try(&guess, rc_flows[i].id);
        rc_error(&library->log, &row->public.origin, "unknown flow \"%s\"%s", guess.name,
                 rc_guess_hint(&guess, "define it in an adjustment, or remove the row").text);
    }
}

bool rc_library_check_names(rc_library *library)
{
    rc_library_index(library);
    size_t errors = library->log.errors;
    for (const rc_candidate *stray = library->strays; stray; stray = stray->next)
        if (stray->row->met && !stray->row->public.optional)
            check_stray(library, stray->row);
    return library->log.errors == errors;
}
