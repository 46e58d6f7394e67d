/*
 * What counts in a name: its letters and digits, without case or footnote marks. An accent on a
 * Latin or Greek letter does not count. In other scripts a mark makes another word, and is kept.
 */
#include "files/files.h"

#include <string.h>
#include <utf8proc.h>

/* "(3)", "(5,6)", "[note 4]", "(a)": returns the length of the mark at `c`, or 0. */
static size_t bracketed_mark(const char *c)
{
    if (*c != '(' && *c != '[')
        return 0;
    size_t length = 1 + strcspn(c + 1, ")]");
    if (!c[length])
        return 0;
    const char *inner = c + 1;
    if (strncmp(inner, "note", 4) == 0 || strncmp(inner, "Note", 4) == 0)
        return length + 1;
    bool is_letter = length == 2 && *inner >= 'a' && *inner <= 'z';
    bool is_numbers =
        inner + strspn(inner, "0123456789,* ") == c + length && strspn(inner, "0123456789") <= 2;
    return is_letter || is_numbers ? length + 1 : 0;
}

/* "1)" at the end of a name that has no opening bracket. */
static bool is_closing_mark(const char *name, const char *c)
{
    size_t digits = strspn(c, "0123456789");
    return digits > 0 && digits <= 2 && strcmp(c + digits, ")") == 0 && !strchr(name, '(');
}

static bool is_superscript(utf8proc_int32_t code)
{
    return utf8proc_get_property(code)->decomp_type == UTF8PROC_DECOMP_TYPE_SUPER;
}

static bool is_latin_or_greek(utf8proc_int32_t code)
{
    return code < 0x400 || (code >= 0x1D00 && code < 0x2000) || (code >= 0x2C60 && code < 0x2C80) ||
           (code >= 0xA720 && code < 0xA800) || (code >= 0xAB30 && code < 0xAB70);
}

/* These only choose among the shapes of a letter. */
static bool is_selector(utf8proc_int32_t code)
{
    return utf8proc_get_property(code)->ignorable;
}

/* Where the character before `end` starts. */
static size_t step_back(const char *text, size_t end, utf8proc_int32_t *code)
{
    size_t start = end - 1;
    while (start > 0 && (text[start] & 0xC0) == 0x80)
        start--;
    utf8proc_iterate((const utf8proc_uint8_t *)text + start, (utf8proc_ssize_t)(end - start), code);
    return start;
}

/* The marks of one letter go in Unicode's order, however they were typed. */
static size_t add_mark(char *out, size_t length, utf8proc_int32_t mark)
{
    int rank = utf8proc_get_property(mark)->combining_class;
    size_t at = length;
    while (rank > 0 && at > 0) {
        utf8proc_int32_t before = 0;
        size_t start = step_back(out, at, &before);
        if (utf8proc_get_property(before)->combining_class <= rank)
            break;
        at = start;
    }
    utf8proc_uint8_t bytes[4];
    size_t size = (size_t)utf8proc_encode_char(mark, bytes);
    memmove(out + at + size, out + at, length - at);
    memcpy(out + at, bytes, size);
    return length + size;
}

/* `*takes_marks` tells whether the last letter is one whose marks count. */
static size_t add_folded(char *out, size_t length, utf8proc_int32_t code, bool *takes_marks)
{
    utf8proc_int32_t parts[18];
    utf8proc_ssize_t count = utf8proc_decompose_char(
        code, parts, COUNT(parts), UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD, NULL);
    for (utf8proc_ssize_t i = 0; i < count && i < (int)COUNT(parts) && length < RC_TEXT_SIZE - 5;
         i++) {
        utf8proc_category_t category = utf8proc_category(parts[i]);
        if (category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ME) {
            if (*takes_marks && !is_selector(parts[i]))
                length = add_mark(out, length, parts[i]);
        } else if ((category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO) ||
                   (category >= UTF8PROC_CATEGORY_ND && category <= UTF8PROC_CATEGORY_NO)) {
            *takes_marks = !is_latin_or_greek(parts[i]);
            length += (size_t)utf8proc_encode_char(parts[i], (utf8proc_uint8_t *)out + length);
        }
    }
    return length;
}

void normalise_name(rc_text *key, const char *name, bool bare)
{
    size_t length = 0;
    bool takes_marks = false;
    for (const char *c = name; *c && length < RC_TEXT_SIZE - 5;) {
        size_t mark = bare && length > 0 ? bracketed_mark(c) : 0;
        utf8proc_int32_t code = (unsigned char)*c;
        takes_marks &= code >= 0x80;
        if (mark) {
            c += mark;
        } else if (code >= 0x80) {
            utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)c, -1, &code);
            c += size > 0 ? size : 1;
            if (size > 0 && !(bare && is_superscript(code)))
                length = add_folded(key->text, length, code, &takes_marks);
        } else if (code >= '0' && code <= '9') {
            if (bare && length > 0 && is_closing_mark(name, c))
                break;
            key->text[length++] = *c++;
        } else {
            if ((code | 0x20) >= 'a' && (code | 0x20) <= 'z')
                key->text[length++] = (char)(code | 0x20);
            c++;
        }
    }
    key->text[length] = '\0';
}
