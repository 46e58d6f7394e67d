/* What counts in a name: its letters and digits, without case, accents or footnote marks. */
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

static size_t add_folded(char *out, size_t length, utf8proc_int32_t code)
{
    utf8proc_int32_t parts[18];
    utf8proc_ssize_t count = utf8proc_decompose_char(
        code, parts, COUNT(parts),
        UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK, NULL);
    for (utf8proc_ssize_t i = 0; i < count && i < (int)COUNT(parts) && length < RC_TEXT_SIZE - 5;
         i++) {
        utf8proc_category_t category = utf8proc_category(parts[i]);
        if ((category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO) ||
            (category >= UTF8PROC_CATEGORY_ND && category <= UTF8PROC_CATEGORY_NO))
            length += (size_t)utf8proc_encode_char(parts[i], (utf8proc_uint8_t *)out + length);
    }
    return length;
}

void normalise_name(rc_text *key, const char *name, bool bare)
{
    size_t length = 0;
    for (const char *c = name; *c && length < RC_TEXT_SIZE - 5;) {
        size_t mark = bare && length > 0 ? bracketed_mark(c) : 0;
        utf8proc_int32_t code = (unsigned char)*c;
        if (mark) {
            c += mark;
        } else if (code >= 0x80) {
            utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)c, -1, &code);
            c += size > 0 ? size : 1;
            if (size > 0 && !(bare && is_superscript(code)))
                length = add_folded(key->text, length, code);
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
