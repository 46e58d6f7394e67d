/* A workbook's string as a cell's text: its escapes, and what its raised parts mean. */
#include "files/files.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

static const char digits[] = "0123456789";

/* The UTF-16 unit of "_xHHHH_", or -1. */
static int escape_at(const char *c)
{
    bool is_escape = c[0] == '_' && c[1] == 'x' && strspn(c + 2, "0123456789abcdefABCDEF") == 4;
    return is_escape && c[6] == '_' ? (int)strtol(c + 2, NULL, 16) : -1;
}

/* ECMA-376 Part 1, 22.9.2.19. An escaped control character becomes a space. */
size_t xlsx_unescape(char *text)
{
    char *out = text;
    for (const char *c = text; *c;) {
        int code = escape_at(c);
        if (code < 0) {
            *out++ = *c++;
            continue;
        }
        c += strlen("_xHHHH_");
        int low = code >> 10 == 0xD800 >> 10 ? escape_at(c) : -1;
        if (low >= 0xDC00 && low <= 0xDFFF) {
            code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
            c += strlen("_xHHHH_");
        }
        code = code < ' ' ? ' ' : utf8proc_codepoint_valid(code) ? code : 0xFFFD;
        out += utf8proc_encode_char(code, (utf8proc_uint8_t *)out);
    }
    *out = '\0';
    return (size_t)(out - text);
}

typedef enum raised_kind {
    RAISED_PLAIN,    /* it reads the same on the line: "m3", "Peat(5)", "1st" */
    RAISED_EXPONENT, /* of ten */
    RAISED_MARK,     /* a footnote's, which must not become a part of the word before it */
    RAISED_DROPPED   /* a footnote's, at the end of a figure or a unit */
} raised_kind;

static bool ends_with_ten(const char *text, size_t length)
{
    return length >= 2 && strcmp(text + length - 2, "10") == 0 &&
           (length == 2 || !strchr(digits, text[length - 3]));
}

/* "m", "Nm" and "ft" take a power, and the 2 of CO2 is often raised by mistake. */
static bool takes_digit(const char *text, size_t length)
{
    const char *word = text + length;
    while (word > text && (word[-1] | 0x20) >= 'a' && (word[-1] | 0x20) <= 'z')
        word--;
    size_t letters = strlen(word);
    return (letters > 0 && letters <= 3 && (word[letters - 1] | 0x20) == 'm') ||
           strcmp(word, "ft") == 0 || (letters >= 2 && strcmp(word + letters - 2, "CO") == 0);
}

/* "1000", "NO", "TJ" or "Imports (kt)". */
static bool is_figure_or_unit(const char *text)
{
    rc_text copy = rc_say("%s", text), problem;
    file_cell cell = empty_cell;
    cell_trim(&cell, copy.text, strlen(copy.text));
    if (cell.length == 0)
        return false;
    file_number number;
    number_read_doubtful(&cell, &number);
    const char *open = strrchr(cell.text, cell.text[cell.length - 1] == ']' ? '[' : '(');
    rc_unit unit;
    rc_text name =
        open ? rc_say("%.*s", (int)strcspn(open + 1, ")]"), open + 1) : rc_say("%s", cell.text);
    return number.kind != NUMBER_BAD ||
           (rc_unit_parse(&unit, name.text, NULL, &problem) && *unit.name);
}

/* `before` is all the text so far, and `raised` ends at XLSX_LOWER or with the string. */
static raised_kind kind_of(const char *before, size_t length, const char *raised, size_t size)
{
    static const char minus[] = "\u2212\u2013-";
    const char *first = raised + strspn(raised, " "), *after = raised + size + (raised[size] != 0);
    const char *number = first + strspn(first, minus), *end = number + strspn(number, digits);
    bool is_whole = end > number && end + strspn(end, " ") == raised + size;
    bool is_last = !after[strspn(after, " \r\n")];
    if (first == raised + size)
        return RAISED_PLAIN;
    if (is_whole && first == raised && ends_with_ten(before, length))
        return RAISED_EXPONENT;
    if (is_whole && (number > first ||
                     (end == raised + 1 && strchr("23", *first) && takes_digit(before, length))))
        return RAISED_PLAIN;
    if (is_last && is_figure_or_unit(before))
        return RAISED_DROPPED;
    bool is_letter =
        *first >= 'a' && *first <= 'z' && first + 1 + strspn(first + 1, " )") == raised + size;
    return strchr(digits, *first) || is_letter || (is_last && length == 0) ? RAISED_MARK
                                                                           : RAISED_PLAIN;
}

/* Unicode's raised form of a character, or 0. */
static int raised_form(char c)
{
    static const char plain[] = "0123456789()abcdefghijklmnoprstuvwxyz";
    static const uint16_t forms[] = {0x2070, 0x00B9, 0x00B2, 0x00B3, 0x2074, 0x2075, 0x2076, 0x2077,
                                     0x2078, 0x2079, 0x207D, 0x207E, 0x1D43, 0x1D47, 0x1D9C, 0x1D48,
                                     0x1D49, 0x1DA0, 0x1D4D, 0x02B0, 0x2071, 0x02B2, 0x1D4F, 0x02E1,
                                     0x1D50, 0x207F, 0x1D52, 0x1D56, 0x02B3, 0x02E2, 0x1D57, 0x1D58,
                                     0x1D5B, 0x02B7, 0x02E3, 0x02B8, 0x1DBB};
    const char *found = strchr(plain, c);
    return found && c ? forms[found - plain] : 0;
}

static char *write_raised(char *out, raised_kind kind, const char *raised, size_t size)
{
    if (kind == RAISED_EXPONENT)
        *out++ = '^';
    for (size_t i = 0; i < size && kind != RAISED_DROPPED; i++) {
        int form = kind == RAISED_MARK ? raised_form(raised[i]) : 0;
        if (form)
            out += utf8proc_encode_char(form, (utf8proc_uint8_t *)out);
        else
            *out++ = raised[i];
    }
    return out;
}

file_cell xlsx_text(rc_arena *arena, const char *stored, size_t size)
{
    file_cell cell = empty_cell;
    if (size == 0)
        return cell;
    char *text = rc_copy(arena, stored, size);
    size_t length = xlsx_unescape(text);
    if (strchr(text, XLSX_RAISE)) {
        const char *c = text;
        char *out = text = rc_alloc(arena, 3 * length + 1);
        while (*c) {
            if (*c != XLSX_RAISE) {
                *out++ = *c++;
                continue;
            }
            size_t raised = strcspn(++c, (const char[]){XLSX_LOWER, 0});
            *out = '\0';
            out = write_raised(out, kind_of(text, (size_t)(out - text), c, raised), c, raised);
            c += raised + (c[raised] != 0);
        }
        length = (size_t)(out - text);
    }
    cell_trim(&cell, text, length);
    return cell;
}
