/* Arenas, maps, messages and names. Like each folder's header, it is private and free to change. */
#ifndef REFCARBON_BASE_H
#define REFCARBON_BASE_H

#include "refcarbon.h"

#include <stdalign.h>
#include <string.h>

#define RC_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* A small piece of an arena, not zeroed. It is inline, since a run takes millions. */
void rc_refill(rc_arena *arena);
static inline void *rc_take(rc_arena *arena, size_t size)
{
    size = (size + alignof(double) - 1) & ~(alignof(double) - 1);
    if (size > arena->room)
        rc_refill(arena);
    arena->room -= size;
    arena->next += size;
    return arena->next - size;
}
#define RC_NEW(arena, type) ((type *)memset(rc_take((arena), sizeof(type)), 0, sizeof(type)))

typedef struct rc_map {
    struct rc_slot *slots;
    size_t count, capacity;
} rc_map;

/* The value stored under some bytes: NULL when the key is new, and then the caller's to fill. */
void **rc_map_at(rc_map *map, rc_arena *arena, const void *key, size_t length);
void *rc_map_get(const rc_map *map, const void *key, size_t length);

/* Finds the candidate nearest to a misspelt name. */
typedef struct rc_guess {
    const char *name, *best;
    size_t distance;
} rc_guess;

void rc_guess_try(rc_guess *guess, const char *candidate);
/* `; did you mean "best"?`, or `; ` and `otherwise` if nothing was near. */
rc_text rc_guess_hint(const rc_guess *guess, const char *otherwise);
void rc_normalise_ascii(rc_text *key, const char *name, bool bare);
/* Copies the next item of a list joined by ";" or "|", and steps past it. False at the end. */
bool rc_next_alias(const char **list, rc_text *alias);

/*
 * Words of other languages. Each is of a kind, such as "fuel" or "header", and has one meaning
 * there. Once filled, it is only read. NULL stands for one that is empty.
 */
typedef struct rc_vocabulary {
    rc_name_normaliser *normalise;
    rc_map words;
} rc_vocabulary;

/* False if the word has another meaning. `language` counts from 0. The meaning is not copied. */
bool rc_vocabulary_add(rc_vocabulary *vocabulary, rc_arena *arena, const char *kind,
                       const char *meaning, unsigned language, const char *text);
/* Each gives the meaning. Where there is none, the first gives NULL and the second the text. */
const char *rc_translate(const rc_vocabulary *vocabulary, const char *kind, const char *text);
const char *rc_in_english(const rc_vocabulary *vocabulary, const char *kind, const char *text);
/* The meaning of the words that the text starts with, or NULL. */
const char *rc_translate_start(const rc_vocabulary *vocabulary, const char *kind, const char *text);
/* Word by word. False if that changes nothing. */
bool rc_translate_unit(const rc_vocabulary *vocabulary, const char *text, rc_text *english);

/* The rule for rows that sum others, in every kind of table. */
typedef enum rc_total_verdict {
    RC_IS_PART,     /* it counts */
    RC_IS_SUM,      /* it is left out */
    RC_IS_WRONG_SUM /* it can only be a sum, and its parts add up to something else */
} rc_total_verdict;

bool rc_is_total(const char *name);      /* "Total", "Subtotal liquids", "Apparent consumption" */
bool rc_is_only_total(const char *name); /* "Total", but not "Total Energies" */
/* `parts` rows beside this one have no such label, and add up to `sum`. */
rc_total_verdict rc_judge_total_row(const char *label, double value, size_t parts, double sum);
bool rc_is_near_sum(double value, double sum);
void rc_tell_total_left_out(rc_log *log, const rc_origin *origin, const char *label);
void rc_tell_parent_left_out(rc_log *log, const rc_origin *origin, const char *what,
                             const char *code);

void *rc_resize(const rc_memory *memory, void *block, size_t old_size, size_t size);
rc_text rc_say(const char *format, ...) RC_PRINTF(1, 2);
/* A notice with a subject and a size: see rc_message. */
void rc_notice_about(rc_log *log, const char *kind, const char *subject, double size,
                     const rc_origin *origin, const char *format, ...) RC_PRINTF(6, 7);

#endif
