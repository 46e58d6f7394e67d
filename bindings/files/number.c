/* One cell as a number, a notation key or a year, in any of the ways that people write them. */
#include "files/files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

enum { MOST_DIGITS = 400, MOST_MARKS = 16 };

static const double tens[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                              1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                              1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static size_t match(const char *text, const char *const *spellings)
{
    for (; *spellings; spellings++)
        if (strncmp(text, *spellings, strlen(*spellings)) == 0)
            return strlen(*spellings);
    return 0;
}

static const char *const minus_signs[] = {"-",      "\u2212", "\u2013", "\u2014",
                                          "\u2010", "\u2011", NULL};
static const char *const gaps[] = {" ",      "'",      "\u2019", "\u00A0", "\u202F", "\u2009",
                                   "\u2002", "\u2003", "\u2004", "\u2005", "\u2006", "\u2007",
                                   "\u2008", "\u200A", "\u205F", "\u3000", "\u02BC", NULL};
static const char *const dots[] = {":", "...", "..", "\u2026", NULL};

static unsigned parse_keys(const char *text)
{
    unsigned keys = 0;
    while (*(text += strspn(text, ",;/+& "))) {
        size_t length = strcspn(text, ",;/+& ");
        if (length > 2)
            return 0;
        const char word[3] = {(char)(text[0] & ~0x20), (char)(length > 1 ? text[1] & ~0x20 : 0), 0};
        unsigned i = 0;
        while (rc_key_names[i] && strcmp(word, rc_key_names[i]) != 0)
            i++;
        if (!rc_key_names[i])
            return 0;
        keys |= 1U << i;
        text += length;
    }
    return keys;
}

static file_number parse_word(const char *text)
{
    const char *rest = text;
    for (size_t dash; (dash = match(rest, minus_signs));)
        rest += dash;
    if (!*rest)
        return (file_number){.kind = NUMBER_VALUE};
    unsigned keys = !text[match(text, dots)] ? RC_KEY_NE : parse_keys(text);
    return (file_number){.kind = keys ? NUMBER_KEYS : NUMBER_BAD, .keys = keys};
}

typedef struct spelling {
    char digits[MOST_DIGITS + 16];
    int count, exponent;
    bool has_exponent;
    struct {
        char mark; /* '.', ',', or ' ' for what can only part thousands */
        int after; /* this many digits */
    } marks[MOST_MARKS];
    int mark_count;
} spelling;

/* Returns where the digits, marks and exponent end. */
static const char *spell(spelling *s, const char *c)
{
    s->count = s->mark_count = s->exponent = 0;
    while (s->count < MOST_DIGITS) {
        if (is_digit(*c)) {
            s->digits[s->count++] = *c++;
            continue;
        }
        bool is_mark = *c == '.' || *c == ',';
        size_t length = is_mark ? 1 : *c ? match(c, gaps) : 0;
        if (!length || s->mark_count == MOST_MARKS || (!is_mark && !is_digit(c[length])))
            break;
        s->marks[s->mark_count].mark = (char)(is_mark ? *c : ' ');
        s->marks[s->mark_count++].after = s->count;
        c += length;
    }
    s->has_exponent = *c == 'e' || *c == 'E';
    if (!s->has_exponent)
        return c;
    size_t minus = match(c + 1, minus_signs);
    const char *digit = c + 1 + (minus ? minus : c[1] == '+');
    if (!is_digit(*digit))
        return c;
    for (c = digit; is_digit(*c) && s->exponent < 10000; c++)
        s->exponent = 10 * s->exponent + (*c - '0');
    s->exponent = minus ? -s->exponent : s->exponent;
    return c;
}

/* Correctly rounded: few digits and a small power are both exact as doubles. */
static double value_of(spelling *s, int decimals)
{
    int power = s->exponent - decimals;
    if (s->count <= 15 && abs(power) < (int)COUNT(tens)) {
        int64_t whole = 0;
        for (int i = 0; i < s->count; i++)
            whole = 10 * whole + (s->digits[i] - '0');
        return power < 0 ? (double)whole / tens[-power] : (double)whole * tens[power];
    }
    return strtod(rc_say("%.*se%d", s->count, s->digits, power).text, NULL);
}

/* Whether the first `marks` marks part `digits` digits in thousands, or in India's way. */
static bool parts_thousands(const spelling *s, int marks, int digits)
{
    for (int i = 0; i < marks; i++) {
        int group = (i + 1 < marks ? s->marks[i + 1].after : digits) - s->marks[i].after;
        bool is_lakh = group == 2 && i + 1 < marks && s->marks[i].mark == ',';
        if (s->marks[i].mark != s->marks[0].mark || (group != 3 && !is_lakh))
            return false;
    }
    return marks == 0 || (s->marks[0].after >= 1 && s->marks[0].after <= 3 && s->digits[0] != '0');
}

static bool read_marks(spelling *s, file_number *number)
{
    int marks = s->mark_count;
    char last = (char)(marks ? s->marks[marks - 1].mark : ' ');
    bool all_thousands = parts_thousands(s, marks, s->count) && !(marks && s->has_exponent);
    if (last == ' ' || (marks > 1 && s->marks[0].mark == last)) {
        number->value = value_of(s, 0);
        number->mark = (char)(last == ' ' ? 0 : last == '.' ? ',' : '.');
        return all_thousands;
    }
    int whole = s->marks[marks - 1].after;
    number->value = value_of(s, s->count - whole);
    number->mark = last;
    number->ambiguous = all_thousands;
    if (all_thousands)
        number->grouped = value_of(s, 0);
    return parts_thousands(s, marks - 1, whole);
}

/* Nearly every number is a few digits with at most a decimal point. Others need the grammar. */
const char *number_read_plain(const char *text, file_number *number)
{
    enum { LONGEST = 15 };
    const char *first = text + (*text == '-'), *c = first, *point = NULL;
    uint64_t whole = 0;
    if (!is_digit(*first))
        return NULL;
    for (; is_digit(*c) || (*c == '.' && !point); c++)
        if (*c == '.')
            point = c;
        else
            whole = 10 * whole + (uint64_t)(*c - '0');
    if (c - text > LONGEST)
        return NULL;
    ptrdiff_t decimals = point ? c - point - 1 : 0;
    double grouped = (double)(first > text ? -(int64_t)whole : (int64_t)whole);
    *number = (file_number){.kind = NUMBER_VALUE,
                            .value = grouped / tens[decimals],
                            .mark = point ? '.' : 0,
                            .ambiguous = decimals == 3 && point - first <= 3 && *first != '0',
                            .grouped = grouped};
    return c;
}

static bool parse_plain(const file_cell *cell, file_number *number)
{
    const char *end = cell->type == CELL_TEXT ? number_read_plain(cell->text, number) : NULL;
    return end && !*end;
}

static file_number parse_any(const file_cell *cell)
{
    const char *text = cell->text;
    if (cell->length == 0)
        return (file_number){.kind = NUMBER_EMPTY};
    if (cell->type > CELL_PERCENT)
        return (file_number){.kind = NUMBER_BAD};
    size_t minus = is_digit(*text) ? 0 : match(text, minus_signs);
    spelling s;
    const char *end = spell(&s, text + (minus ? minus : *text == '+'));
    if (s.count == 0)
        return parse_word(text);

    file_number number = {.kind = NUMBER_VALUE, .percent = cell->type == CELL_PERCENT};
    s.exponent += number.percent ? 2 : 0;
    if (*end) {
        end += match(end, gaps);
        number.percent = *end == '%';
        end += number.percent;
    }
    if (*end || !read_marks(&s, &number) || !isfinite(number.value))
        return (file_number){.kind = NUMBER_BAD};
    if (minus && number.value != 0) {
        number.value = -number.value;
        number.grouped = -number.grouped;
    }
    if (cell->type != CELL_TEXT) {
        number.mark = 0;
        number.ambiguous = false;
    }
    return number;
}

/* The digit or sign that a raised character stands for, or 0. */
static char lowered(const char **c)
{
    utf8proc_int32_t code = 0, plain[4] = {0};
    if (!(**c & 0x80))
        return 0;
    utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)*c, -1, &code);
    if (size <= 0 || utf8proc_get_property(code)->decomp_type != UTF8PROC_DECOMP_TYPE_SUPER)
        return 0;
    *c += size;
    utf8proc_decompose_char(code, plain, COUNT(plain), UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, NULL);
    return (char)(plain[0] == 0x2212 ? '-' : plain[0] < 0x80 ? plain[0] : '?');
}

bool has_raised_text(const char *text)
{
    for (; *text; text++)
        if (*text == '^' || lowered(&text))
            return true;
    return false;
}

/* Where "×10" begins, if the text ends so. */
static char *times_ten(char *text)
{
    static const char *const times[] = {"\u00D7", "x", "*", "\u00B7", "\u22C5", NULL};
    char *c = text;
    while (*c && !match(c, times))
        c++;
    const char *ten = c + match(c, times);
    if (strcmp(ten + strspn(ten, " "), "10") != 0)
        return NULL;
    while (c > text && c[-1] == ' ')
        c--;
    return c;
}

/*
 * Writes "1.5×10³" as "1.5e3", and takes a raised footnote mark off any other figure. False for
 * "10³" and "2.10³", which may be either.
 */
static bool lower_figure(char *text)
{
    char *end = text, raised[8] = "";
    const char *c = text;
    for (; *end && *end != '^' && !lowered(&c); c = end)
        end++;
    bool has_caret = *end == '^';
    size_t count = 0;
    for (c = end + has_caret; *c && count + 1 < sizeof raised; count++) {
        size_t minus = has_caret ? match(c, minus_signs) : 0;
        if (minus) {
            raised[count] = '-';
            c += minus;
        } else if (has_caret || *c == ',' || *c == ' ' || *c == ')') {
            raised[count] = *c++;
        } else if (!(raised[count] = lowered(&c))) {
            return false;
        }
    }
    if (!*end || *c)
        return !*end;
    *end = '\0';
    const char *power = raised + (*raised == '-' || *raised == '+');
    bool is_power = *power && !power[strspn(power, "0123456789")];
    char *times = times_ten(text);
    if (times && is_power) { /* "×10" and the raised digits are longer than what replaces them */
        *times = 'e';
        memcpy(times + 1, raised, count + 1);
        return true;
    }
    size_t length = (size_t)(end - text);
    bool ends_in_ten =
        length >= 2 && strcmp(end - 2, "10") == 0 && (length == 2 || !is_digit(end[-3]));
    return length > 0 && !has_caret && power == raised && !(is_power && ends_in_ten);
}

/* Takes off the brackets of "(52)" or the sign of "52-". */
static bool strip_negative(file_cell *cell, char *text)
{
    if (*text == '(' && text[cell->length - 1] == ')') {
        cell_trim(cell, text + 1, cell->length - 2);
        return true;
    }
    for (uint32_t i = 1; i < cell->length; i++)
        if (is_digit(text[i - 1]) && match(text + i, minus_signs) == cell->length - i) {
            cell_trim(cell, text, i);
            return true;
        }
    return false;
}

/* "(2)" and "(1,2)" are as often marks as figures, "(52)" seldom, and "(2019)" may be a note. */
static number_doubt doubt_of(const char *figure, bool in_brackets)
{
    size_t digits = strspn(figure, "0123456789"), length = strlen(figure);
    bool is_list = length == 3 && figure[1] == ',' && *figure != '0' && figure[2] > *figure;
    if (digits == 4 && length == 4 && strcmp(figure, "1950") >= 0 && strcmp(figure, "2050") <= 0)
        return DOUBT_GREAT;
    if (!in_brackets)
        return DOUBT_NONE;
    return length == 1 || is_list       ? DOUBT_GREAT
           : digits == 2 && length == 2 ? DOUBT_SLIGHT
                                        : DOUBT_NONE;
}

/* A figure with something raised, in brackets, or with its sign at the end. */
static number_doubt parse_dressed(const file_cell *cell, file_number *number)
{
    char text[64];
    if (cell->type != CELL_TEXT || cell->length >= sizeof text)
        return DOUBT_NONE;
    memcpy(text, cell->text, cell->length + 1);
    file_cell bare = empty_cell;
    if (!lower_figure(text))
        return DOUBT_NONE;
    cell_trim(&bare, text, strlen(text));
    bool in_brackets = *bare.text == '(';
    bool is_negative = strip_negative(&bare, text + (bare.text - text));
    if (bare.length == 0 || (is_negative && !is_digit(bare.text[*bare.text == '.'])))
        return DOUBT_NONE;
    *number = parse_any(&bare);
    if (!is_negative || number->kind != NUMBER_VALUE)
        return DOUBT_NONE;
    number->value = 0 - number->value;
    number->grouped = 0 - number->grouped;
    return doubt_of(bare.text, in_brackets);
}

number_doubt number_read_doubtful(const file_cell *cell, file_number *number)
{
    *number = parse_any(cell);
    return number->kind == NUMBER_BAD ? parse_dressed(cell, number) : DOUBT_NONE;
}

void number_read(const file_cell *cell, file_number *number)
{
    if (!parse_plain(cell, number) && number_read_doubtful(cell, number) != DOUBT_NONE)
        *number = (file_number){.kind = NUMBER_BAD};
}

/* Four digits; as a formatted number they may have a mark after the first, or ".0" at the end. */
static const char *read_year(const char *c, int *year)
{
    if (*c != '1' && *c != '2')
        return NULL;
    *year = *c++ - '0';
    c += *c == ',' || *c == '.' ? 1 : match(c, gaps);
    for (int i = 0; i < 3; i++, c++) {
        if (!is_digit(*c))
            return NULL;
        *year = 10 * *year + (*c - '0');
    }
    if ((*c == '.' || *c == ',') && c[1] == '0')
        c += 1 + strspn(c + 1, "0");
    return *year >= 1700 && *year <= 2300 ? c : NULL;
}

bool years_parse(const char *text, int *first, int *last)
{
    static const char *const links[] = {"..", "to", NULL};
    if (year_of_date(text, first)) {
        *last = *first;
        return true;
    }
    const char *c = read_year(text + (*text == 'X' || *text == 'Y'), first);
    if (!c)
        return false;
    *last = *first;
    c += strspn(c, " ");
    size_t link = match(c, minus_signs) + match(c, links);
    if (link && !(c = read_year(c + link + strspn(c + link, " "), last)))
        return false;
    if (!*c)
        return true;
    rc_text rest; /* only a footnote mark may follow */
    normalise_name(&rest, rc_say("year %s", c).text, true);
    return strcmp(rest.text, "year") == 0;
}

bool parse_basis(const char *text, rc_basis *basis, rc_text *problem)
{
    rc_text key;
    normalise_name(&key, text, true);
    bool net = strcmp(key.text, "net") == 0 || strcmp(key.text, "ncv") == 0;
    bool gross = strcmp(key.text, "gross") == 0 || strcmp(key.text, "gcv") == 0;
    *basis = net ? RC_NET : gross ? RC_GROSS : RC_UNSTATED;
    if (*key.text && !*basis)
        *problem = rc_say("unknown basis \"%s\"; write \"net\" or \"gross\"", text);
    return *basis || !*key.text;
}
