/* The library's names: each spelling, and what it stands for once it is normalised. */
#include "catalogue/catalogue.h"

static rc_key *new_key(rc_arena *arena, const rc_text *normal)
{
    rc_key *key = RC_NEW(arena, rc_key);
    key->text = rc_copy(arena, normal->text, strlen(normal->text));
    key->group = RC_GROUPS;
    return key;
}

static rc_name *new_name(const rc_library *library, rc_arena *arena, const char *text,
                         const rc_key *key, const rc_key *bare)
{
    rc_name *name = RC_NEW(arena, rc_name);
    *name = (rc_name){.text = rc_copy(arena, text, strlen(text)),
                      .key = key,
                      .bare = bare,
                      .is_total = rc_is_total(rc_in_english(library->vocabulary, "total", text))};
    return name;
}

static const char *english_for(const rc_library *library, const char *text)
{
    static const char *const kinds[] = {"fuel", "flow", "group"};
    const char *english = NULL;
    bool is_code = *text == '1';
    for (size_t i = 0; i < RC_COUNT(kinds) && !english && !is_code; i++)
        english = rc_translate(library->vocabulary, kinds[i], text);
    return english;
}

rc_key *rc_add_key(rc_library *library, const char *text, bool bare)
{
    rc_text normal;
    library->normalise(&normal, text, bare);
    void **slot = rc_map_at(&library->keys, library->log.arena, normal.text, strlen(normal.text));
    if (!*slot)
        *slot = new_key(library->log.arena, &normal);
    return *slot;
}

static rc_name *add_spelling(rc_library *library, const char *text)
{
    void **slot = rc_map_at(&library->names, library->log.arena, text, strlen(text));
    if (!*slot)
        *slot = new_name(library, library->log.arena, text, rc_add_key(library, text, false),
                         rc_add_key(library, text, true));
    return *slot;
}

rc_name *rc_add_name(rc_library *library, const char *text)
{
    rc_name *name = rc_map_get(&library->names, text, strlen(text));
    if (name)
        return name;
    name = add_spelling(library, text);
    const char *english = english_for(library, text);
    name->english = english ? add_spelling(library, english) : NULL;
    return name;
}

const rc_name *rc_name_of(rc_library *library, const char *text)
{
    return rc_add_name(library, text);
}

static const rc_key *look_up_key(const rc_library *library, rc_arena *arena, const char *text,
                                 bool bare)
{
    rc_text normal;
    library->normalise(&normal, text, bare);
    const rc_key *key = rc_map_get(&library->keys, normal.text, strlen(normal.text));
    return key ? key : new_key(arena, &normal);
}

static rc_name *look_up_spelling(const rc_library *library, rc_arena *arena, const char *text)
{
    rc_name *name = rc_map_get(&library->names, text, strlen(text));
    if (name)
        return name;
    return new_name(library, arena, text, look_up_key(library, arena, text, false),
                    look_up_key(library, arena, text, true));
}

const rc_name *rc_look_up(const rc_library *library, rc_arena *arena, const char *text)
{
    const rc_name *known = rc_map_get(&library->names, text, strlen(text));
    if (known)
        return known;
    rc_name *name = look_up_spelling(library, arena, text);
    const char *english = english_for(library, text);
    name->english = english ? look_up_spelling(library, arena, english) : NULL;
    return name;
}

bool rc_same_name(const rc_name *written, const rc_name *defined)
{
    return strcmp(written->key->text, defined->key->text) == 0 ||
           strcmp(written->bare->text, defined->key->text) == 0;
}

bool rc_check_id(rc_log *log, const rc_origin *origin, const char *id)
{
    if (*id >= 'a' && *id <= 'z' && !id[strspn(id, "abcdefghijklmnopqrstuvwxyz0123456789_")])
        return true;
    return rc_error(
        log, origin,
        "\"%s\" cannot be an id; use small letters, digits and \"_\", as in waste_tyres", id);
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
