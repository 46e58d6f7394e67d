/* Whether "1,234" is about one or about a thousand: the rest of the sheet decides. */
#include "files/files.h"

#include <stdlib.h>
#include <string.h>

enum { POINT = 1, COMMA = 2, BOTH = 3 };
enum { MOST_USUAL_MARK = 20 }; /* of a footnote */

typedef struct column_marks {
    uint32_t line[2]; /* of the first cell that proves a decimal point, and a decimal comma */
} column_marks;

typedef struct file_evidence {
    column_marks *columns;
    size_t width;
    const bool *counts; /* NULL if every column does */
    size_t counted_width;
    unsigned anywhere;
    bool doubtful_comma, complete;
    bool is_searched, only_points;
    file_position scouted;
    bool knows_brackets, has_negative_in_brackets;
    bool is_footnote[100];
} file_evidence;

static file_evidence *evidence_of(file_sheet *sheet)
{
    if (!sheet->evidence)
        sheet->evidence = rc_alloc(&sheet->book->arena, sizeof *sheet->evidence);
    return sheet->evidence;
}

void sheet_limit_evidence(file_sheet *sheet, file_position body, const bool *columns, size_t count)
{
    *evidence_of(sheet) =
        (file_evidence){.counts = columns, .counted_width = count, .scouted = body};
}

static column_marks *marks_of(file_sheet *sheet, size_t column)
{
    file_evidence *evidence = evidence_of(sheet);
    if (column >= evidence->width) {
        size_t width = 2 * column + 16;
        column_marks *wider = rc_alloc(&sheet->book->arena, width * sizeof *wider);
        if (evidence->width)
            memcpy(wider, evidence->columns, evidence->width * sizeof *wider);
        evidence->columns = wider;
        evidence->width = width;
    }
    return &evidence->columns[column];
}

static unsigned proven(file_sheet *sheet, size_t column)
{
    const column_marks *marks = marks_of(sheet, column);
    return (marks->line[0] ? POINT : 0U) | (marks->line[1] ? COMMA : 0U);
}

static void observe(file_sheet *sheet, const file_number *number, uint32_t line, size_t column)
{
    bool comma = number->mark == ',';
    uint32_t *first = &marks_of(sheet, column)->line[comma];
    if (number->ambiguous) {
        sheet->evidence->doubtful_comma |= comma;
    } else if (number->mark && !*first) {
        *first = line;
        sheet->evidence->anywhere |= comma ? COMMA : POINT;
    }
}

/* Reads ahead until the column has proof. Only the whole sheet can overrule a given mark. */
static void scout(file_sheet *sheet, size_t column)
{
    file_evidence *evidence = evidence_of(sheet);
    file_row row;
    while (!evidence->complete && (sheet->book->decimal || !proven(sheet, column))) {
        evidence->complete = !sheet_next(sheet, &evidence->scouted, &sheet->book->scout, &row);
        for (size_t i = 0; !evidence->complete && i < row.count; i++)
            if (!evidence->counts || (i < evidence->counted_width && evidence->counts[i])) {
                file_number number = number_parse(&row.cells[i]);
                observe(sheet, &number, row.line, i);
            }
    }
}

/* A quick look at a stretch of text, of which the compiler makes vector code. */
enum { STRETCH = 256 };
static bool may_speak_for_commas(const char *text)
{
    unsigned char found = 0;
    for (size_t i = 0; i < STRETCH; i++)
        found |= (unsigned char)((text[i] == '"') | ((text[i] == '.') & (text[i + 4] == '.')));
    return found;
}

/* Between commas, only a quoted cell or one like "1.234.567" can speak for a decimal comma. */
static bool has_only_points(const file_book *book)
{
    const file_bytes *bytes = &book->bytes;
    if (book->delimiter != ',' || book->decimal)
        return false;
    for (size_t at = 0, window_end = 0; at < bytes->size; at += STRETCH) {
        if (at >= window_end)
            window_end = bytes_window_end(bytes, at);
        const char *c = bytes->data + at;
        if (bytes->size - at >= STRETCH + 4 && !may_speak_for_commas(c))
            continue;
        for (size_t i = 0; i < STRETCH && at + i < bytes->size; i++)
            if (c[i] == '"' ||
                (c[i] == '.' && strspn(c + i + 1, "0123456789") == 3 && c[i + 4] == '.'))
                return false;
    }
    return true;
}

static char decide(file_sheet *sheet, size_t column, char usual)
{
    file_evidence *evidence = evidence_of(sheet);
    if (!evidence->is_searched)
        evidence->only_points = has_only_points(sheet->book);
    evidence->is_searched = true;
    if (evidence->only_points) /* so a large file need not be read twice */
        return '.';
    scout(sheet, column);
    unsigned marks = proven(sheet, column) ? proven(sheet, column) : evidence->anywhere;
    if (marks == POINT || marks == COMMA)
        return marks == POINT ? '.' : ',';
    if (sheet->book->decimal || marks == BOTH)
        return sheet->book->decimal;
    /* Where commas part the cells, a program that wrote decimal commas would not have been used. */
    bool is_plain_csv = sheet->book->delimiter == ',' && !evidence->doubtful_comma;
    return (char)(is_plain_csv ? '.' : usual);
}

/* The number of a mark such as "(12)" or "12)" that starts here, or 0. */
static size_t footnote_at(const char *c)
{
    size_t count = strspn(c, "0123456789");
    return count >= 1 && count <= 2 && c[count] == ')' ? strtoul(c, NULL, 10) : 0;
}

static void observe_brackets(file_evidence *evidence, const file_cell *cell, bool is_alone)
{
    if (!strchr(cell->text, ')'))
        return;
    file_number number;
    number_doubt doubt = number_read_doubtful(cell, &number);
    if (number.kind == NUMBER_VALUE && !is_alone) {
        evidence->has_negative_in_brackets |=
            doubt == DOUBT_NONE || (doubt == DOUBT_SLIGHT && number.value < -MOST_USUAL_MARK);
        return;
    }
    evidence->is_footnote[footnote_at(cell->text)] = true;
    for (const char *c = cell->text; (c = strchr(c, '(')); c++)
        evidence->is_footnote[footnote_at(c + 1)] = true;
}

/* "(12)" is a mark if a note or a label has it too. "(2)" needs a plainer figure of its kind. */
static bool is_negative(file_sheet *sheet, const file_cell *cell, number_doubt doubt)
{
    file_evidence *evidence = evidence_of(sheet);
    file_position position = {0};
    file_row row;
    while (!evidence->knows_brackets && sheet_next(sheet, &position, &sheet->book->scout, &row))
        for (size_t i = 0; i < row.count; i++) /* a note may have its mark in a cell of its own */
            observe_brackets(evidence, &row.cells[i], i == 0 && row.count <= 2);
    evidence->knows_brackets = true;
    size_t mark = strtoul(cell->text + 1, NULL, 10);
    if (*cell->text == '(' && mark > 0 && mark < COUNT(evidence->is_footnote) &&
        evidence->is_footnote[mark])
        return false;
    return doubt == DOUBT_SLIGHT || (*cell->text == '(' && evidence->has_negative_in_brackets);
}

static bool refuse(const file_cell *cell, const rc_origin *origin, rc_log *log)
{
    if (cell->type == CELL_FORMULA)
        return rc_error(log, origin,
                        "the formula has no stored value; open the workbook in a spreadsheet "
                        "program, recalculate and save it");
    if (cell->type == CELL_DATE)
        return rc_error(log, origin,
                        "the cell holds a date (%s), not a number; format it as a number, and type "
                        "the value again",
                        cell->text);
    if (cell->type == CELL_ERROR || *cell->text == '#')
        return rc_error(log, origin, "the cell holds the error \"%s\"; mend its formula",
                        cell->text);
    file_number number;
    if (number_read_doubtful(cell, &number) != DOUBT_NONE)
        return rc_error(log, origin,
                        "\"%s\" may be a negative number, or a footnote mark or a remark; write "
                        "the number with a minus sign before it, or a notation key such as NE",
                        cell->text);
    if (has_raised_text(cell->text))
        return rc_error(log, origin,
                        "\"%s\" has a superscript, which may be an exponent or a footnote mark; "
                        "write the number in plain digits",
                        rc_say("%s", cell->text).text);
    return rc_error(log, origin,
                    "\"%s\" is not a finite number; give a number, or a notation key (NO, NA, NE, "
                    "IE, C)",
                    rc_say("%s", cell->text).text);
}

bool sheet_has_points(file_sheet *sheet, size_t column)
{
    return !sheet->book->decimal &&
           (evidence_of(sheet)->only_points || proven(sheet, column) == POINT);
}

bool sheet_number(file_sheet *sheet, const file_row *row, size_t column, char usual,
                  file_number *number, rc_log *log)
{
    const file_cell *cell = row_cell(row, column);
    number_read(cell, number);
    if (number->kind == NUMBER_BAD) {
        number_doubt doubt = number_read_doubtful(cell, number);
        if (doubt != DOUBT_NONE && !is_negative(sheet, cell, doubt))
            *number = (file_number){.kind = NUMBER_BAD};
    }
    if (number->kind != NUMBER_BAD && !number->mark)
        return true;
    if (number->mark == '.' && sheet_has_points(sheet, column))
        return true;
    rc_origin origin = sheet_origin(sheet, row->line, sheet->name ? column : NO_COLUMN);
    if (number->kind == NUMBER_BAD)
        return refuse(cell, &origin, log);

    observe(sheet, number, row->line, column);
    char mark = (char)(number->ambiguous ? decide(sheet, column, usual) : number->mark);
    const bool has_both = proven(sheet, column) == BOTH && !sheet->book->decimal;
    if (has_both || !mark)
        sheet->book->asks = "decimal";
    if (has_both)
        return book_fail(sheet->book, &origin,
                         "the column of \"%s\" has both a decimal point (line %u) and a decimal "
                         "comma (line %u); make them alike, or say how to read the doubtful cells "
                         "with --decimal point or --decimal comma",
                         cell->text, marks_of(sheet, column)->line[0],
                         marks_of(sheet, column)->line[1]);
    if (!mark) {
        char small[RC_NUMBER_SIZE], large[RC_NUMBER_SIZE];
        rc_write_number(small, number->value);
        rc_write_number(large, number->grouped);
        return book_fail(sheet->book, &origin,
                         "\"%s\" may be %s or %s, and the file does not tell; give --decimal point "
                         "or --decimal comma (in an inventory, decimal = \"point\")",
                         cell->text, small, large);
    }
    if (mark != number->mark)
        number->value = number->grouped;
    return true;
}
