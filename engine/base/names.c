/* Matching the names that people write, and guessing at those that they misspell. */
#include "base/base.h"

#include <string.h>

enum { LONGEST_GUESS = 96 };

static char lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static bool counts(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || (c & 0x80);
}

void rc_normalise_ascii(rc_text *key, const char *name, bool bare)
{
    (void)bare;
    size_t length = 0;
    for (; *name && length < RC_TEXT_SIZE - 1; name++)
        if (counts(lower(*name)))
            key->text[length++] = lower(*name);
    key->text[length] = '\0';
}

bool rc_next_alias(const char **list, rc_text *alias)
{
    if (!*list)
        return false;
    *list += strspn(*list, ";| ");
    size_t length = strcspn(*list, ";|");
    size_t kept = length < RC_TEXT_SIZE ? length : RC_TEXT_SIZE - 1;
    memcpy(alias->text, *list, kept);
    alias->text[kept] = '\0';
    *list += length;
    return length > 0;
}

bool rc_is_total(const char *name)
{
    static const char *const words[] = {"total", "totals", "subtotal", "subtotals", "sum"};
    static const char *const wholes[] = {"allfuels", "allproducts", "apparentconsumption"};
    rc_text key;
    rc_normalise_ascii(&key, name, false);
    for (size_t i = 0; i < RC_COUNT(wholes); i++)
        if (strcmp(key.text, wholes[i]) == 0)
            return true;
    while (*name) {
        size_t length = 0;
        for (; *name && counts(lower(*name)) && length < RC_TEXT_SIZE - 1; name++)
            key.text[length++] = lower(*name);
        key.text[length] = '\0';
        for (size_t i = 0; i < RC_COUNT(words); i++)
            if (strcmp(key.text, words[i]) == 0)
                return true;
        name += *name != '\0';
    }
    return false;
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Insertions, deletions, changes and swaps of neighbours. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t rows[3][LONGEST_GUESS + 1] = {{0}};
    for (size_t j = 0; j <= b_length; j++)
        rows[0][j] = j;
    for (size_t i = 1; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            row[j] = least(least(row[j - 1], above[j]) + 1, above[j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = least(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

void rc_guess_try(rc_guess *guess, const char *candidate)
{
    rc_text name = {""}, other = name;
    rc_normalise_ascii(&name, guess->name, false);
    rc_normalise_ascii(&other, candidate, false);
    size_t length = strlen(name.text), other_length = strlen(other.text);
    if (length == 0 || length > LONGEST_GUESS || other_length > LONGEST_GUESS)
        return;
    size_t edits = edit_distance(name.text, length, other.text, other_length);
    bool is_part = least(length, other_length) >= 4 &&
                   (strstr(name.text, other.text) || strstr(other.text, name.text));
    /* "Hard coal" is two letters from "Charcoal", and no slip for it. */
    bool is_slip = 3 * edits <= length + 1 && (edits <= 1 || *name.text == *other.text);
    if (!is_slip && !is_part)
        return;
    /* Of an id and a name that are as near, offer the one in the user's style. */
    bool other_style = !strpbrk(guess->name, " ABCDEFGHIJKLMNOPQRSTUVWXYZ") !=
                       !strpbrk(candidate, " ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    size_t distance = 2 * edits + other_style;
    if (!guess->best || distance < guess->distance) {
        guess->best = candidate;
        guess->distance = distance;
    }
}

rc_text rc_guess_hint(const rc_guess *guess, const char *otherwise)
{
    if (strstr(guess->name, "GCV") || strstr(guess->name, "NCV"))
        return rc_say("; give net or gross in a \"basis\" column");
    return guess->best ? rc_say("; did you mean \"%s\"?", guess->best) : rc_say("; %s", otherwise);
}
