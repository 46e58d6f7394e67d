/* What the words of a table mean: its headings, and the labels in its cells. English comes first.
 */
#include "files/files.h"

#include <string.h>

const char *const table_field_names[] = {"country",
                                         "year",
                                         "fuel",
                                         "flow",
                                         "value",
                                         "unit",
                                         "basis",
                                         "detail",
                                         "uncertainty",
                                         "source",
                                         "inventory_basis",
                                         "factor",
                                         "lower",
                                         "upper",
                                         "notice",
                                         "name",
                                         "group",
                                         "kind",
                                         "aliases",
                                         "co2_kt",
                                         "energy_tj",
                                         "category",
                                         "technology",
                                         "activity",
                                         "gas",
                                         "method",
                                         "title",
                                         "parent",
                                         NULL};

static bool is_name_of(const char *key, table_field field)
{
    for (const char *name = table_field_names[field]; *name; name++)
        if (*name != '_' && *name != *key++)
            return false;
    return !*key;
}

static table_field english_field(const char *heading)
{
    static const struct {
        const char *key;
        table_field field;
    } synonyms[] = {{"countrycode", FIELD_COUNTRY}, {"iso3", FIELD_COUNTRY},
                    {"years", FIELD_YEAR},          {"fuels", FIELD_FUEL},
                    {"flows", FIELD_FLOW},          {"values", FIELD_VALUE},
                    {"units", FIELD_UNIT},          {"ncvgcv", FIELD_BASIS}};
    rc_text key;
    normalise_name(&key, heading, true);
    for (table_field field = 0; field < FIELD_CATEGORY; field++)
        if (is_name_of(key.text, field))
            return field;
    for (size_t i = 0; i < COUNT(synonyms); i++)
        if (strcmp(key.text, synonyms[i].key) == 0)
            return synonyms[i].field;
    return FIELD_NONE;
}

table_field field_by_kind(const char *heading)
{
    rc_text key;
    rc_normalise_ascii(&key, heading, false);
    for (table_field field = FIELD_CATEGORY; field < FIELDS; field++)
        if (is_name_of(key.text, field))
            return field;
    return FIELD_NONE;
}

/* By the words of one kind, or in English if that is NULL. */
static table_field field_by(const file_book *book, const char *kind, const char *heading)
{
    const char *english = kind ? rc_translate(book->vocabulary, kind, heading) : heading;
    return english ? english_field(english) : FIELD_NONE;
}

/* A remark in brackets changes no label, as in "Year (calendar)". It might change a figure. */
static table_field field_with_remark(const file_book *book, const char *kind, const char *heading)
{
    table_field field = field_by(book, kind, heading);
    if (field != FIELD_NONE || !strpbrk(heading, "(["))
        return field;
    field = field_by(book, kind, rc_say("%.*s", (int)strcspn(heading, "(["), heading).text);
    return field <= FIELD_FLOW || field == FIELD_BASIS ? field : FIELD_NONE;
}

table_field field_named(const file_book *book, const char *heading)
{
    table_field field = english_field(heading);
    return field != FIELD_NONE ? field : field_by(book, "header", heading);
}

table_field field_of(const file_book *book, const char *heading)
{
    table_field field = field_with_remark(book, NULL, heading);
    return field != FIELD_NONE ? field : field_with_remark(book, "header", heading);
}

table_field label_in(const file_book *book, const char *heading)
{
    int first, last;
    rc_text key, group;
    normalise_name(&key, rc_in_english(book->vocabulary, "group", heading), true);
    for (size_t i = 0; i < RC_PEAT; i++) { /* the next, peat, is also a fuel */
        rc_normalise_ascii(&group, rc_group_names[i], false);
        if (strncmp(key.text, group.text, strlen(group.text)) == 0 &&
            strlen(key.text) <= strlen(group.text) + strlen("fuels"))
            return FIELD_GROUP;
    }
    if (years_parse(heading, &first, &last))
        return FIELD_YEAR;
    bool is_flow = rc_is_flow(key.text) || rc_translate(book->vocabulary, "flow", heading);
    return is_flow ? FIELD_FLOW : FIELD_NONE;
}

/* Names the columns that have no field yet, by fields other than those `taken`. Gives theirs. */
static unsigned name_by(const file_book *book, const char *kind, unsigned taken,
                        table_column *columns, size_t count)
{
    unsigned named = 0;
    for (table_column *column = columns; column < columns + count; column++) {
        const char *heading = column->heading.text;
        if (column->field != FIELD_NONE)
            continue;
        table_field field = field_with_remark(book, kind, heading);
        if (field == FIELD_NONE) /* "CO2 (kt)" */
            field = field_by(book, kind, rc_say("%s %s", heading, column->unit.text).text);
        if (field == FIELD_NONE || taken & FIELD_BIT(field))
            continue;
        column->field = field;
        column->is_translated = kind != NULL;
        named |= FIELD_BIT(field);
    }
    return named;
}

void name_columns(const file_book *book, table_column *columns, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        columns[i].field = FIELD_NONE;
        columns[i].is_translated = false;
    }
    unsigned english = name_by(book, NULL, 0, columns, count);
    bool has_flows = english & FIELD_BIT(FIELD_FLOW);
    for (size_t i = 0; i < count; i++) {
        table_column *column = &columns[i];
        column->label =
            column->field == FIELD_NONE ? label_in(book, column->heading.text) : FIELD_NONE;
        has_flows |= column->label == FIELD_FLOW;
    }
    /* No other word makes a factors table of an English data table. */
    if (has_flows && english & FIELD_BIT(FIELD_FUEL))
        english |= FIELD_BIT(FIELD_FACTOR);
    unsigned others = name_by(book, "header", english, columns, count);
    /* "Base" and "Type" are English too, and count only where the fuel's heading is not. */
    if (others & FIELD_BIT(FIELD_FUEL))
        name_by(book, "header_beside_fuel", english | others, columns, count);
}

/* Such a heading may be numbered, as "Note 2" and "Unnamed: 0" are. */
/* "Reviewer's comments", "Source of the figure". */
static bool is_of_remarks(const char *key)
{
    static const char *const stems[] = {"comment", "notes", "remark", "sourceof", "sourcedoc"};
    for (size_t i = 0; i < COUNT(stems); i++)
        if (strstr(key, stems[i]))
            return true;
    return false;
}

bool is_harmless_heading(const file_book *book, const char *heading)
{
    static const char names[] =
        ";id;no;nr;num;number;code;row;rowno;rownumber;rowid;line;lineno;index;sn;sno;slno;srno;"
        "serial;serialno;serialnumber;unnamed;page;pages;note;notes;footnote;footnotes;comment;"
        "comments;remark;remarks;reason;source;sources;datasource;datasources;ref;refs;reference;"
        "references;citation;url;link;description;explanation;observation;observations;author;"
        "compiler;contact;checked;checkedby;enteredby;preparedby;reviewedby;approvedby;reviewer;"
        "label;countryname;fuelname;flowname;";
    rc_text key;
    normalise_name(&key, heading, true);
    size_t length = strlen(key.text);
    for (int i = 0; i < 2 && length > 0 && strchr("0123456789", key.text[length - 1]); i++)
        key.text[--length] = '\0';
    return strstr(names, rc_say(";%s;", key.text).text) || is_of_remarks(key.text) ||
           strcmp(heading, "#") == 0 || strcmp(heading, "...1") == 0 ||
           rc_translate(book->vocabulary, "harmless", key.text) ||
           field_named(book, key.text) == FIELD_SOURCE;
}

bool is_total_label(const file_book *book, const char *label)
{
    return rc_is_total(rc_in_english(book->vocabulary, "total", label));
}

bool book_unit(const file_book *book, const char *text, rc_unit *unit)
{
    rc_text problem;
    return rc_unit_read(unit, text, NULL, book->vocabulary, &problem) &&
           !rc_has_length_or_count(unit->dimension);
}

bool is_ambiguous_unit(const file_book *book, const char *text)
{
    rc_text english;
    return rc_unit_is_ambiguous(text) || (rc_unit_in_english(book->vocabulary, text, &english) &&
                                          rc_unit_is_ambiguous(english.text));
}

rc_basis basis_named(const file_book *book, const char *text)
{
    rc_basis basis = RC_UNSTATED;
    rc_text problem;
    parse_basis(rc_in_english(book->vocabulary, "basis", text), &basis, &problem);
    return basis;
}

/* "Brut" is gross in such a column, and crude oil in a title. */
bool read_basis(const rc_vocabulary *vocabulary, const char *text, rc_basis *basis,
                rc_text *problem)
{
    if (parse_basis(text, basis, problem))
        return true;
    const char *english = rc_in_english(vocabulary, "basis", text);
    return parse_basis(rc_in_english(vocabulary, "basis_in_column", english), basis, problem);
}
