/* Tells a note among a table's rows from a row. */
#include "files/files.h"

#include <string.h>

static bool starts_with_word(const char *text)
{
    static const char *const words[] = {"note", "source", "footnote"};
    rc_text key;
    rc_normalise_ascii(&key, text, false);
    for (size_t i = 0; i < COUNT(words); i++)
        if (strncmp(key.text, words[i], strlen(words[i])) == 0)
            return true;
    return false;
}

static bool starts_as_note(const char *text, bool by_colon)
{
    size_t digits = strspn(text, "0123456789");
    return strchr("#*([", *text) || (digits > 0 && text[digits] == ')') ||
           (by_colon && strchr(text, ':') && text[1]) || starts_with_word(text);
}

static size_t count_any(const char *text, const char *characters)
{
    size_t count = 0;
    for (; (text = strpbrk(text, characters)); text++)
        count++;
    return count;
}

/* A note has no figure where the table has its figures. It stands alone, or starts as notes do. */
bool table_is_note(const file_table *table, const file_row *row)
{
    const file_cell *first = row_first(row);
    bool stands_alone = first == &row->cells[row->count - 1];
    size_t value = table->column_of[table->value];
    if (first->length > 5 && strchr(first->text, ':') && first->column < table->width &&
        table->columns[first->column].field <= FIELD_FLOW &&
        (starts_with_word(first->text) ||
         is_harmless_heading(table->sheet->book,
                             rc_say("%.*s", (int)strcspn(first->text, ":"), first->text).text)))
        return true; /* "Source: ministry, 2020" has a number by chance */
    if (!stands_alone && value < row->count && (unsigned)(*row->cells[value].text - '0') < 10)
        return false;
    bool has_figures = value != NO_COLUMN || table->across != FIELD_NONE;
    if (!has_figures && row_filled(row) > 2)
        return false;
    bool any_column = !has_figures && row->count >= table->width;
    for (size_t i = 0; i < row->count && i < table->width; i++) {
        bool counts = any_column || table->columns[i].is_value;
        number_kind kind = counts ? number_parse(&row->cells[i]).kind : NUMBER_BAD;
        if (kind == NUMBER_VALUE || kind == NUMBER_KEYS)
            return false;
    }
    /* In a table of words alone, such as a mapping, a name may hold a colon. */
    if (starts_as_note(first->text, has_figures || stands_alone))
        return true;
    /* What stands alone may also be a row with another delimiter, or the stump of one. */
    bool is_row = count_any(first->text, ",;\t") + 1 >= table->width && !strstr(first->text, ", ");
    bool is_stump = row->unended && !strchr(first->text, ' ');
    bool is_label =
        !has_figures && count_any(first->text, " ") < 2; /* its other cells may be empty */
    return stands_alone && table->width > 1 && !is_row && !is_stump && !is_label;
}
