/* Excel refuses a whole workbook for one cell or name beyond its limits. */
#include "files/xlsx_write.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>
#include <utf8proc.h>

enum {
    LONGEST_TEXT = 32767,
    LONGEST_FORMULA = 8192,
    LONGEST_QUOTED = 255,
    LONGEST_NAME = 31,
    DEEPEST_CALL = 64,
    MOST_ARGUMENTS = 255
};

/* Reads a character and steps over it. Negative where the bytes are not UTF-8. */
static int32_t next_character(const char **text, const char *end)
{
    int32_t character = -1;
    utf8proc_ssize_t size = utf8proc_iterate((const uint8_t *)*text, end - *text, &character);
    *text += size > 0 ? size : 1;
    return size > 0 ? character : -1;
}

void xlsx_clean_text(char *text, size_t length)
{
    const char *end = text + length;
    bool is_utf8 = true;
    for (const char *at = text; is_utf8 && at < end;)
        is_utf8 = next_character(&at, end) >= 0;
    char *to = text;
    for (const char *at = text; at < end;) {
        const char *start = at;
        int32_t character = is_utf8 ? next_character(&at, end) : (unsigned char)*at++;
        if (character < ' ' && character != '\t' && character != '\n')
            *to++ = ' ';
        else if (is_utf8 ? character == 0xFFFE || character == 0xFFFF : character > 127)
            *to++ = '?';
        else
            while (start < at)
                *to++ = *start++;
    }
    *to = '\0';
}

/* Excel counts in UTF-16, where a character of four bytes is two. */
static size_t characters_in(char byte)
{
    unsigned char bits = (unsigned char)byte;
    return bits >= 0xF0 ? 2 : (bits & 0xC0) != 0x80;
}

static bool is_longer(const char *text, size_t most)
{
    if (strlen(text) <= most)
        return false;
    size_t count = 0;
    for (; *text; text++)
        count += characters_in(*text);
    return count > most;
}

const char *xlsx_number_problem(double number)
{
    if (!isfinite(number))
        return "the value is not a finite number; give a number or text";
    return fabs(number) < 1e308 ? NULL : "Excel takes no number from 1e308 up; give it as text";
}

const char *xlsx_text_problem(const char *text)
{
    if (is_longer(text, LONGEST_TEXT))
        return "the text is longer than Excel's 32,767 characters; spread it over several cells";
    return NULL;
}

/* Steps from an opening quote to the closing one. A doubled quote stands for itself. */
static const char *quoted_problem(const char **at)
{
    const char quote = **at;
    size_t count = 0;
    for (++*at; **at != quote || (*at)[1] == quote; *at += **at == quote ? 2 : 1) {
        if (**at == '\0')
            return "a quote in the formula is not closed; close it";
        count += characters_in(**at);
    }
    if (quote == '"' && count > LONGEST_QUOTED)
        return "a text in the formula is longer than Excel's 255 characters; put it in a cell";
    return NULL;
}

static bool ends_function_name(char c)
{
    return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9');
}

static const char *bracket_problem(const char *formula)
{
    static const char unpaired[] = "the formula's brackets do not pair up; correct them";
    uint16_t arguments[LONGEST_FORMULA + 1]; /* for each open bracket; 0 if it is no function's */
    size_t open = 0, calls = 0;
    arguments[0] = 0;
    for (const char *at = formula; *at; at++) {
        if (*at == '"' || *at == '\'') {
            const char *problem = quoted_problem(&at);
            if (problem)
                return problem;
        } else if (*at == '(' || *at == '{') {
            arguments[++open] = *at == '(' && at > formula && ends_function_name(at[-1]);
            calls += arguments[open];
            if (calls > DEEPEST_CALL + 1) /* the outermost is not nested */
                return "the formula nests more than Excel's 64 functions; use several cells";
        } else if (*at == ')' || *at == '}') {
            if (open == 0)
                return unpaired;
            calls -= arguments[open--] > 0;
        } else if (*at == ',' && arguments[open] && ++arguments[open] > MOST_ARGUMENTS) {
            return "a function has more than Excel's 255 arguments; give it a range, as in B2:B900";
        }
    }
    return open ? unpaired : NULL;
}

const char *xlsx_formula_problem(const char *formula)
{
    formula += *formula == '=';
    if (formula[strspn(formula, " \t\n")] == '\0')
        return "the formula is empty; write one, or leave the field out";
    if (is_longer(formula, LONGEST_FORMULA))
        return "the formula is longer than Excel's 8,192 characters; use several cells";
    return bracket_problem(formula);
}

static bool is_same_name(const char *a, const char *b)
{
    const char *a_end = a + strlen(a), *b_end = b + strlen(b);
    while (a < a_end && b < b_end)
        if (utf8proc_tolower(utf8proc_toupper(next_character(&a, a_end))) !=
            utf8proc_tolower(utf8proc_toupper(next_character(&b, b_end))))
            return false;
    return a == a_end && b == b_end;
}

const char *xlsx_name_problem(const lxw_workbook *book, const char *name)
{
    if (*name == '\0' || is_longer(name, LONGEST_NAME))
        return "give it 1 to 31 characters";
    if (strpbrk(name, "[]:*?/\\\t\n"))
        return "leave out line breaks, tabs and []:*?/\\";
    if (*name == '\'' || name[strlen(name) - 1] == '\'')
        return "leave out the quote at its start or end";
    if (is_same_name(name, "History"))
        return "Excel keeps that name for itself, so choose another";
    for (const lxw_worksheet *sheet = STAILQ_FIRST(book->worksheets); sheet;
         sheet = STAILQ_NEXT(sheet, list_pointers))
        if (is_same_name(name, sheet->name))
            return "an earlier sheet has that name, and case does not count, so choose another";
    return NULL;
}
