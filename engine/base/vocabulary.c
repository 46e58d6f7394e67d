/* Words of other languages, and the English that each stands for. */
#include "base/base.h"

enum { LONGEST_PHRASE = 6 }; /* in words, of a unit's name or of "of which" */

typedef struct word {
    const char *meaning;
    unsigned languages; /* a bit for each that has it */
} word;

/* A symbol counts letter for letter, since Mtep is not mtep. Gives the key's length. */
static size_t make_key(rc_text *key, const rc_vocabulary *vocabulary, const char *kind,
                       const char *text, bool bare)
{
    rc_text normal;
    if (strcmp(kind, "symbol") != 0) {
        vocabulary->normalise(&normal, text, bare);
        text = normal.text;
    }
    size_t start = strlen(kind) + 1, length = strlen(text);
    if (length == 0 || start + length > RC_TEXT_SIZE)
        return 0;
    memcpy(key->text, kind, start);
    memcpy(key->text + start, text, length);
    return start + length;
}

bool rc_vocabulary_add(rc_vocabulary *vocabulary, rc_arena *arena, const char *kind,
                       const char *meaning, unsigned language, const char *text)
{
    rc_text key;
    size_t length = make_key(&key, vocabulary, kind, text, false);
    if (length == 0)
        return false;
    void **slot = rc_map_at(&vocabulary->words, arena, key.text, length);
    word *entry = *slot ? *slot : RC_NEW(arena, word);
    if (entry->meaning && strcmp(entry->meaning, meaning) != 0)
        return false;
    *entry = (word){meaning, entry->languages | 1U << language};
    *slot = entry;
    return true;
}

static const word *find(const rc_vocabulary *vocabulary, const char *kind, const char *text,
                        bool bare)
{
    rc_text key;
    size_t length = vocabulary ? make_key(&key, vocabulary, kind, text, bare) : 0;
    return length ? rc_map_get(&vocabulary->words, key.text, length) : NULL;
}

const char *rc_translate(const rc_vocabulary *vocabulary, const char *kind, const char *text)
{
    const word *found = find(vocabulary, kind, text, false);
    found = found ? found : find(vocabulary, kind, text, true);
    return found ? found->meaning : NULL;
}

const char *rc_in_english(const rc_vocabulary *vocabulary, const char *kind, const char *text)
{
    const char *meaning = rc_translate(vocabulary, kind, text);
    return meaning ? meaning : text;
}

/* The longest phrase of this kind that the text starts with. `*length` becomes its length. */
static const word *find_phrase(const rc_vocabulary *vocabulary, const char *kind, const char *text,
                               size_t *length)
{
    const word *longest = NULL;
    size_t end = 0;
    for (int i = 0; i < LONGEST_PHRASE && text[end]; i++) {
        end += strspn(text + end, " ,");
        end += strcspn(text + end, " ,");
        const word *found = find(vocabulary, kind, rc_say("%.*s", (int)end, text).text, false);
        if (found) {
            longest = found;
            *length = end;
        }
    }
    return longest;
}

const char *rc_translate_start(const rc_vocabulary *vocabulary, const char *kind, const char *text)
{
    size_t length = 0;
    const word *found = find_phrase(vocabulary, kind, text, &length);
    return found ? found->meaning : NULL;
}

/*
 * One side of a unit's "/". All its words must be of one language, but for those with a digit,
 * such as m3 and 10^3: "mil" is a thousand before "toneladas", and may be a million before
 * "tonnes".
 */
static bool translate_term(const rc_vocabulary *vocabulary, const char *term, rc_text *english)
{
    unsigned languages = ~0U;
    *english = (rc_text){""};
    for (size_t length = 0; *(term += strspn(term, " ,")); term += length) {
        length = strcspn(term, " ,");
        rc_text first = rc_say("%.*s", (int)length, term);
        const word *found = find(vocabulary, "symbol", first.text, false);
        const char *meaning = found && *found->meaning ? found->meaning : first.text;
        if (!found && !strpbrk(first.text, "0123456789")) {
            found = find_phrase(vocabulary, "unit", term, &length);
            /* Matching passes over these, which may make "mil." a million or hide a factor. */
            if (!found || strcspn(term, ".%*^([") < length)
                return false;
            meaning = found->meaning;
        }
        languages &= found ? found->languages : ~0U;
        *english = rc_say("%s%s%s", english->text, *english->text && *meaning ? " " : "", meaning);
    }
    return languages && *english->text;
}

bool rc_translate_unit(const rc_vocabulary *vocabulary, const char *text, rc_text *english)
{
    const char *slash = text + strcspn(text, "/");
    rc_text sides[] = {rc_say("%.*s", (int)(slash - text), text),
                       rc_say("%s", *slash ? slash + 1 : "")};
    bool is_changed = false;
    for (rc_text *side = sides; side < sides + RC_COUNT(sides); side++)
        if (translate_term(vocabulary, side->text, english) &&
            strcmp(english->text, side->text) != 0) {
            *side = *english;
            is_changed = true;
        }
    *english = rc_say("%s%s%s", sides[0].text, *slash ? "/" : "", sides[1].text);
    return is_changed;
}
