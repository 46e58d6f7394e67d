/* Dates and fiscal years, where a year is wanted. */
#include "files/files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char digits[] = "0123456789";

static bool is_letter(char c)
{
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

/* Whether the text starts with these small letters, in either case. */
static bool starts_with(const char *text, const char *letters)
{
    for (; *letters; letters++, text++)
        if ((*text | 0x20) != *letters)
            return false;
    return true;
}

typedef struct date_part {
    int value;
    size_t digits; /* 0 for a month's name */
} date_part;

static const char *read_part(const char *c, date_part *part)
{
    static const char *const months[] = {"jan", "feb", "mar", "apr", "may", "jun",
                                         "jul", "aug", "sep", "oct", "nov", "dec"};
    *part = (date_part){.digits = strspn(c, digits)};
    if (part->digits > 4)
        return NULL;
    for (size_t i = 0; i < part->digits; i++)
        part->value = 10 * part->value + (c[i] - '0');
    if (part->digits > 0)
        return c + part->digits;
    for (size_t i = 0; i < COUNT(months); i++)
        part->value = starts_with(c, months[i]) ? (int)i + 1 : part->value;
    while (is_letter(*c))
        c++;
    return part->value ? c : NULL;
}

typedef enum date_kind { NO_DATE, DATE_OF_YEAR, DATE_IN_YEAR, DATE_WITHOUT_CENTURY } date_kind;

/* The last hours of 31 December may be the next year's start, as seen from another time zone. */
static bool ends_year(const char *time)
{
    bool is_midnight = strspn(time + strspn(time, "0:."), digits) == 0 ||
                       (starts_with(time, "12:00") && strstr(time, "AM"));
    return is_midnight || starts_with(time, "23:59");
}

/* The order of day and month does not matter for the first and last days of a year. */
static date_kind read_date(const char *c, int *year)
{
    date_part parts[3];
    c += *c == 'X'; /* as R writes a heading */
    for (size_t i = 0; i < COUNT(parts); i++) {
        size_t gap = i > 0 ? strspn(c, "-/., ") : 0;
        if ((i > 0 && gap == 0) || !(c = read_part(c + gap, &parts[i])))
            return NO_DATE;
    }
    bool has_time = (*c == 'T' || *c == ' ') && c[1 + strspn(c + 1, digits)] == ':';
    if (*c && !has_time && strcmp(c, "Z") != 0)
        return NO_DATE;
    const date_part *day = parts + (parts[0].digits == 4),
                    *of_year = day == parts ? parts + 2 : parts;
    int less = day[0].value < day[1].value ? day[0].value : day[1].value;
    int more = day[0].value + day[1].value - less;
    if (less < 1 || less > 12 || more > 31)
        return NO_DATE;
    if (of_year->digits == 2)
        return DATE_WITHOUT_CENTURY;
    *year = of_year->value;
    if (*year < 1700 || *year > 2300)
        return NO_DATE;
    bool is_last = less == 12 && more == 31 && (!has_time || ends_year(c + 1));
    return more == 1 || is_last ? DATE_OF_YEAR : DATE_IN_YEAR;
}

bool year_of_date(const char *text, int *year)
{
    return read_date(text, year) == DATE_OF_YEAR;
}

/* "2018/19", "2018-2019", "FY2019", "FY 18/19", "2019 FY". */
static bool is_fiscal_year(const char *text)
{
    text += *text == 'X';
    const char *first = text + strcspn(text, digits), *c = first + strspn(first, digits);
    if (c - first != 4 && c - first != 2)
        return false;
    size_t gap = strspn(c, " /-_.\u2010\u2011\u2013\u2014\u2212");
    if (starts_with(text, "fiscal") || (starts_with(text, "fy") && !is_letter(text[2])) ||
        (first == text && starts_with(c + gap, "fy")))
        return true;
    size_t count = strspn(c + gap, digits);
    long next = strtol(first, NULL, 10) + 1;
    const char *rest = c + gap + count;
    return first == text && (c - first == 4 || *c == '/') && gap > 0 &&
           (count == 2 || count == 4) && !(*rest && strchr("/-.", *rest)) &&
           strtol(c + gap, NULL, 10) == (count == 2 ? next % 100 : next);
}

bool is_other_period(const char *text)
{
    int year;
    return read_date(text, &year) > DATE_OF_YEAR || is_fiscal_year(text);
}

rc_text why_no_year(const char *text)
{
    int year;
    date_kind date = read_date(text, &year);
    if (date == DATE_IN_YEAR)
        return rc_say("\"%.40s\" is not a year, but a date within one; add up the parts of a year, "
                      "and write the year, such as %d; for a fiscal year, write the calendar year "
                      "that it is to count as",
                      text, year);
    if (date == DATE_WITHOUT_CENTURY)
        return rc_say("\"%.40s\" is not a year, but a date without its century; write one such as "
                      "2019",
                      text);
    if (is_fiscal_year(text))
        return rc_say("\"%.40s\" is a fiscal year, and an inventory goes by calendar years; write "
                      "the year that it is to count as (the one that holds most of its months), or "
                      "convert the figures to calendar years",
                      text);
    return rc_say("\"%.40s\" is not a year; write one such as 2019", text);
}

/* Of months across, January would pass for the year. */
bool table_check_periods(const file_table *table)
{
    size_t others = table->labels[FIELD_FLOW] + table->labels[FIELD_GROUP], found = NO_COLUMN;
    for (size_t i = table->width; i-- > 0;) {
        const char *heading = table->columns[i].heading.text;
        int year;
        others += table->columns[i].label == FIELD_YEAR && !year_of_date(heading, &year);
        found = table->columns[i].label != FIELD_YEAR && is_other_period(heading) ? i : found;
    }
    bool is_wide = !table_has(table, table->value) && table->kind != TABLE_FUELS &&
                   (table->kind != TABLE_OTHER || table->across != FIELD_NONE);
    if (!is_wide || others > 0 || found == NO_COLUMN)
        return true;
    rc_origin origin = sheet_origin(table->sheet, table->header_line, found);
    return book_fail(table->sheet->book, &origin, "%s",
                     why_no_year(table->columns[found].heading.text).text);
}

static int days_in(int year, int month)
{
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return days[month - 1] + (month == 2 && is_leap);
}

/* ECMA-376 Part 1, 18.17.4: 1 January 1904 is day 0 of one system, and day 1462 of the other. */
rc_text date_of_serial(double serial, bool from_1904, bool year_only)
{
    enum { FIRST = 2301, LAST = 146000 }; /* a smaller one is a time, or a year typed as such */
    if (serial < FIRST || serial > LAST)
        return (rc_text){""};
    int minutes = (int)floor(serial * 1440 + 1e-3), year = 1904, month = 1;
    int day = minutes / 1440 - (from_1904 ? 0 : 1462);
    for (; day >= days_in(year, 2) + 337; year++)
        day -= days_in(year, 2) + 337;
    for (; day >= days_in(year, month); month++)
        day -= days_in(year, month);
    if (year_only)
        return rc_say("%d", year);
    rc_text date = rc_say("%d-%02d-%02d", year, month, day + 1);
    return minutes % 1440 ? rc_say("%s %02d:%02d", date.text, minutes / 60 % 24, minutes % 60)
                          : date;
}
