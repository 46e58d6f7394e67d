/* What the words of a table mean: its headings, and the labels in its cells. */
#include "files/files.h"

#include <string.h>

table_field field_named(const file_book *book, const char *heading)
{
    static const struct {
        const char *key;
        table_field field;
    } synonyms[] = {{"countrycode", FIELD_COUNTRY}, {"iso3", FIELD_COUNTRY},
                    {"years", FIELD_YEAR},          {"fuels", FIELD_FUEL},
                    {"flows", FIELD_FLOW},          {"values", FIELD_VALUE},
                    {"units", FIELD_UNIT},          {"ncvgcv", FIELD_BASIS}};
    (void)book;
    rc_text key, known;
    normalise_name(&key, heading, true);
    for (table_field field = 0; field < FIELDS; field++) {
        rc_normalise_ascii(&known, table_field_names[field], false);
        if (strcmp(key.text, known.text) == 0)
            return field;
    }
    for (size_t i = 0; i < COUNT(synonyms); i++)
        if (strcmp(key.text, synonyms[i].key) == 0)
            return synonyms[i].field;
    return FIELD_NONE;
}

/* A remark in brackets changes no label, as in "Year (calendar)". It might change a figure. */
table_field field_of(const file_book *book, const char *heading)
{
    table_field field = field_named(book, heading);
    if (field != FIELD_NONE || !strpbrk(heading, "(["))
        return field;
    field = field_named(book, rc_say("%.*s", (int)strcspn(heading, "(["), heading).text);
    return field <= FIELD_FLOW || field == FIELD_BASIS ? field : FIELD_NONE;
}

table_field label_in(const file_book *book, const char *heading)
{
    (void)book;
    int first, last;
    rc_text key, group;
    normalise_name(&key, heading, true);
    for (size_t i = 0; i < RC_PEAT; i++) { /* the next, peat, is also a fuel */
        rc_normalise_ascii(&group, rc_group_names[i], false);
        if (strncmp(key.text, group.text, strlen(group.text)) == 0 &&
            strlen(key.text) <= strlen(group.text) + strlen("fuels"))
            return FIELD_GROUP;
    }
    return years_parse(heading, &first, &last) ? FIELD_YEAR
           : rc_is_flow(key.text)              ? FIELD_FLOW
                                               : FIELD_NONE;
}

void name_columns(const file_book *book, table_column *columns, size_t count)
{
    for (table_column *column = columns; column < columns + count; column++) {
        const char *heading = column->heading.text;
        column->field = field_of(book, heading);
        if (column->field == FIELD_NONE) /* "CO2 (kt)" */
            column->field = field_named(book, rc_say("%s %s", heading, column->unit.text).text);
        column->label = column->field == FIELD_NONE ? label_in(book, heading) : FIELD_NONE;
    }
}

bool is_harmless_heading(const file_book *book, const char *heading)
{
    static const char *const names[] = {"id",       "no",     "nr",      "code",   "row",
                                        "index",    "page",   "note",    "notes",  "comment",
                                        "comments", "remark", "remarks", "reason", "unnamed0"};
    (void)book;
    rc_text key;
    normalise_name(&key, heading, true);
    for (size_t i = 0; i < COUNT(names); i++)
        if (strcmp(key.text, names[i]) == 0)
            return true;
    return false;
}

bool is_total_label(const file_book *book, const char *label)
{
    (void)book;
    return rc_is_total(label);
}

bool book_unit(const file_book *book, const char *text, rc_unit *unit)
{
    (void)book;
    rc_text problem;
    return rc_unit_parse(unit, text, NULL, &problem);
}

bool is_ambiguous_unit(const file_book *book, const char *text)
{
    (void)book;
    return rc_unit_is_ambiguous(text);
}

rc_basis basis_named(const file_book *book, const char *text)
{
    (void)book;
    rc_basis basis = RC_UNSTATED;
    rc_text problem;
    return parse_basis(text, &basis, &problem) ? basis : RC_UNSTATED;
}
