/* Delimited text. The book's bytes are UTF-8, and end with the only NUL. */
#include "files/files.h"

#include <string.h>

/* A spreadsheet takes a cell that starts with one of these for a formula. */
static const char formula_starts[] = "=+-@\t\r";

typedef struct scanner {
    file_book *book;
    const char *at;
    uint32_t line;
    char delimiter;
    bool met_tail; /* text after a closing quote */
} scanner;

static bool ends_line(char c)
{
    return c == '\n' || c == '\r' || c == '\0';
}

static const char *field_end(const char *at, char delimiter)
{
    while (*at != delimiter && !ends_line(*at))
        at++;
    return at;
}

/* Steps over a field that starts with a quote. Returns its closing quote, or NULL for none. */
static const char *skip_quoted(scanner *s, const char *quote)
{
    uint32_t first_line = s->line;
    const char *at = quote + 1;
    for (; *at != '"' || at[1] == '"'; at += *at == '"' ? 2 : 1) {
        if (!*at)
            return NULL;
        s->line += *at == '\n' || (*at == '\r' && at[1] != '\n');
    }
    s->at = field_end(at + 1, s->delimiter);
    /* Text after the quote is harmless within a line; across lines, a quote has swallowed rows. */
    bool has_tail = at + 1 + strspn(at + 1, " ") < s->at;
    s->met_tail |= has_tail;
    return has_tail && s->line > first_line ? NULL : at;
}

static size_t unquote(char *out, const char *quote, const char *closing, const char *end)
{
    size_t length = 0;
    for (const char *at = quote + 1; at < closing; at += *at == '"' ? 2 : 1)
        out[length++] = *at;
    for (const char *at = closing + 1; at < end; at++)
        out[length++] = *at;
    return length;
}

static bool fail_at(const scanner *s, uint32_t line, const char *cause)
{
    return book_fail(s->book, &(rc_origin){.file = s->book->name, .line = line}, "%s", cause);
}

/* A line's fields, and which of the first 64 hold a number, and which a word. */
typedef struct line_shape {
    size_t fields;
    uint64_t numbers, words;
} line_shape;

/* Takes the quote `stray` as any other character. */
static line_shape shape_of_line(const char *at, char delimiter, const char *stray)
{
    line_shape found = {0};
    do {
        const char *start = at;
        for (bool quoted = false; !ends_line(*at) && (quoted || *at != delimiter); at++)
            quoted ^= *at == '"' && at != stray;
        rc_text text = rc_say("%.*s", (int)(at - start), start);
        file_cell cell = empty_cell;
        cell_trim(&cell, text.text, strlen(text.text));
        number_kind kind = number_parse(&cell).kind;
        uint64_t bit = found.fields < 64 ? (uint64_t)1 << found.fields : 0;
        found.numbers |= kind == NUMBER_VALUE ? bit : 0;
        found.words |= kind == NUMBER_BAD && !strchr(cell.text, '"') ? bit : 0;
        found.fields++;
    } while (*at++ == delimiter);
    return found;
}

static bool stands_alone(const char *quote, char delimiter)
{
    const char *before = quote - 1, *after = quote + 1 + strspn(quote + 1, " ");
    while (*before == ' ')
        before--;
    return (*before == delimiter || ends_line(*before)) &&
           (*after == delimiter || ends_line(*after));
}

/*
 * Two ditto marks make one cell of all that is between them. Then the lines are whole rows without
 * the quotes, as those of a remark or a heading are not.
 */
static bool swallows_row(const scanner *s, const char *quote, const char *closing)
{
    const char *at = quote, delimiter = s->delimiter;
    while (at > s->book->bytes.data && !ends_line(at[-1]))
        at--;
    line_shape first = shape_of_line(at, delimiter, quote);
    const char *after = quote + 1 + strspn(quote + 1, " ");
    bool are_dittos =
        (*after == delimiter || ends_line(*after)) && stands_alone(closing, delimiter);
    if (first.fields < (are_dittos ? 2 : s->book->usual_width))
        return false;
    while ((at += strcspn(at, "\r\n")) < closing) {
        line_shape next = shape_of_line(++at, delimiter, closing);
        bool is_alike = (first.numbers & next.numbers) && !(first.words & next.numbers);
        bool is_whole = next.fields >= s->book->usual_width;
        if (are_dittos ? is_alike ||
                             (is_whole && next.fields == first.fields && (first.words & next.words))
                       : is_alike && is_whole)
            return true;
    }
    return false;
}

/* Appends one field's text to the scratch, with a NUL after it. */
static bool read_field(scanner *s, file_bytes *text, size_t *length)
{
    const char *start = s->at, *closing = NULL;
    const uint32_t line = s->line;
    while (*start == ' ')
        start++;
    if (*start != '"')
        s->at = field_end(start, s->delimiter);
    else if (!(closing = skip_quoted(s, start)))
        return fail_at(s, line,
                       "a quote opens here and is never closed, so the file may be cut off; "
                       "close the quote, or copy the file again; for a ditto mark, write the text");
    if (closing && s->line > line && s->book->usual_width > 1 && swallows_row(s, start, closing))
        return fail_at(s, line,
                       rc_say("a quote opens here and closes in line %u, so that rows become part "
                              "of one cell; for a ditto mark, write the text; in a remark, take "
                              "out the line break",
                              s->line)
                           .text);
    *length = (size_t)(s->at - start);
    if (*length > FILE_MOST_CELL_BYTES)
        return fail_at(s, line,
                       rc_say("a cell is longer than the limit of %d KB; look for a missing quote",
                              FILE_MOST_CELL_BYTES >> 10)
                           .text);
    char *out = bytes_reserve(text, s->book->arena.memory, *length + 1);
    if (closing)
        *length = unquote(out, start, closing, s->at);
    else
        memcpy(out, start, *length);
    out[*length] = '\0';
    text->size += *length + 1;
    return true;
}

static bool is_plain(char c)
{
    return c > '\'' && c < 0x7F;
}

static void finish_cell(file_cell *cell, char *text)
{
    size_t guard = text[0] == '\'' && text[1] && strchr(formula_starts, text[1]);
    cell_trim(cell, text + guard, cell->length - guard);
}

static bool read_any_row(scanner *s, file_scratch *scratch, file_row *row)
{
    *row = (file_row){.line = s->line};
    scratch->text.size = 0;
    file_cell *cells = (void *)scratch->cells.data;
    do {
        size_t length = 0;
        if (row->fields == FILE_MOST_COLUMNS)
            return fail_at(
                s, row->line,
                rc_say("the row has more than the limit of %d cells; check its line ends",
                       FILE_MOST_COLUMNS)
                    .text);
        if (!read_field(s, &scratch->text, &length))
            return false;
        size_t needed = (row->fields + 1) * sizeof *cells;
        if (needed > scratch->cells.capacity)
            cells = (void *)bytes_reserve(&scratch->cells, s->book->arena.memory, 2 * needed);
        cells[row->fields] =
            (file_cell){.length = (uint32_t)length, .column = (uint16_t)row->fields};
        row->fields++;
    } while (*s->at == s->delimiter && s->at++);

    char *text = scratch->text.data; /* it no longer moves */
    for (uint32_t i = 0; i < row->fields; i++) {
        char *next = text + cells[i].length + 1;
        finish_cell(&cells[i], text);
        row->count = cells[i].length ? i + 1 : row->count;
        text = next;
    }
    row->cells = cells;
    return true;
}

/* Most lines are short and have no quote. They are copied whole, and cut at each delimiter. */
static void read_plain_row(scanner *s, size_t length, file_scratch *scratch, file_row *row)
{
    const rc_memory *memory = s->book->arena.memory;
    const char delimiter = s->delimiter, *const line = s->at, *const last = line + length;
    scratch->text.size = 0;
    char *text = memcpy(bytes_reserve(&scratch->text, memory, length + 1), line, length);
    file_cell *cells = (void *)bytes_reserve(&scratch->cells, memory, (length + 1) * sizeof *cells);
    uint32_t fields = 0;
    for (const char *start = line; start <= last; fields++) {
        const char *end = memchr(start, delimiter, (size_t)(last - start));
        uint32_t size = (uint32_t)((end ? end : last) - start);
        text[size] = '\0';
        cells[fields] = (file_cell){text, size, (uint16_t)fields, CELL_TEXT};
        if (size > 0 && !(is_plain(*start) && is_plain(start[size - 1])))
            finish_cell(&cells[fields], text);
        start += size + 1;
        text += size + 1;
    }
    *row = (file_row){.cells = cells, .count = fields, .line = s->line, .fields = fields};
    while (row->count > 0 && cells[row->count - 1].length == 0)
        row->count--;
    s->at = last;
}

/* Many exports quote whole cells that hold no quote or line break. False for any other line. */
static bool read_quoted_row(scanner *s, file_scratch *scratch, file_row *row)
{
    const rc_memory *memory = s->book->arena.memory;
    const size_t length = strcspn(s->at, "\r\n");
    if (length >= FILE_MOST_COLUMNS)
        return false;
    scratch->text.size = 0;
    const char *const line = s->at, *const last = line + length;
    char *copy = memcpy(bytes_reserve(&scratch->text, memory, length + 1), line, length);
    file_cell *cells = (void *)bytes_reserve(&scratch->cells, memory, (length + 1) * sizeof *cells);
    uint32_t fields = 0, count = 0;
    for (const char *start = line; start <= last; fields++) {
        const bool is_quoted = *start == '"';
        start += is_quoted;
        const char *end = memchr(start, is_quoted ? '"' : s->delimiter, (size_t)(last - start));
        if (is_quoted ? !end || (end + 1 < last && end[1] != s->delimiter) : *start == ' ')
            return false;
        uint32_t size = (uint32_t)((end ? end : last) - start);
        char *text = copy + (start - line);
        text[size] = '\0';
        cells[fields] = (file_cell){text, size, (uint16_t)fields, CELL_TEXT};
        if (size > 0 && !(is_plain(*start) && is_plain(start[size - 1])))
            finish_cell(&cells[fields], text);
        count = cells[fields].length ? fields + 1 : count;
        start += size + 1 + is_quoted;
    }
    *row = (file_row){.cells = cells, .count = count, .line = s->line, .fields = fields};
    s->at = last;
    return true;
}

static bool read_row(scanner *s, file_scratch *scratch, file_row *row)
{
    size_t length = strcspn(s->at, "\"\r\n");
    if (s->at[length] != '"' && length < FILE_MOST_COLUMNS)
        read_plain_row(s, length, scratch, row);
    else if (!read_quoted_row(s, scratch, row) && !read_any_row(s, scratch, row))
        return false;
    row->unended = !*s->at;
    s->at += !*s->at ? 0 : *s->at == '\r' && s->at[1] == '\n' ? 2 : 1;
    s->line++;
    return true;
}

bool csv_next(file_book *book, file_position *position, file_scratch *scratch, file_row *row)
{
    scanner s = {book, book->bytes.data + position->offset, position->line, book->delimiter, false};
    if (!*s.at || !read_row(&s, scratch, row))
        return false;
    *position = (file_position){(size_t)(s.at - book->bytes.data), s.line};
    return true;
}

typedef struct shape {
    size_t rows, alike, width; /* `alike` of the rows have `width` fields */
    bool breaks_quotes;
} shape;

static size_t score(shape found)
{
    return found.alike * (found.width - 1);
}

static shape measure(file_book *book, char delimiter)
{
    enum { SAMPLE = 60 };
    uint32_t widths[SAMPLE];
    shape found = {.width = 1};
    scanner s = {book, book->bytes.data + book->sheets->start.offset, 1, delimiter, false};
    file_row row;
    while (found.rows < SAMPLE && *s.at && read_row(&s, &book->scratch, &row))
        if (row.count > 0)
            widths[found.rows++] = row.count > 1 ? row.fields : 1;
    found.breaks_quotes = s.met_tail || book->failed;
    book->failed = false; /* if this is the delimiter after all, it will fail again */
    for (size_t i = 0; i < found.rows; i++) {
        shape other = {found.rows, 0, widths[i], found.breaks_quotes};
        for (size_t j = 0; j < found.rows; j++)
            other.alike += widths[j] == widths[i];
        found = score(other) > score(found) ? other : found;
    }
    return found;
}

/* Tabs are seldom there by chance. Of the others, the one that parts most cells evenly wins. */
static char find_delimiter(file_book *book)
{
    char best = ',';
    shape best_shape = {.width = 1, .breaks_quotes = true};
    for (const char *delimiter = "\t;,|"; *delimiter; delimiter++) {
        shape found = measure(book, *delimiter);
        if (found.width > 1 && *delimiter == '\t' && !found.breaks_quotes &&
            2 * found.alike > found.rows)
            return '\t';
        bool is_cleaner =
            best_shape.breaks_quotes && !found.breaks_quotes && 2 * found.alike > found.rows;
        bool is_dirtier = found.breaks_quotes && !best_shape.breaks_quotes &&
                          2 * best_shape.alike > best_shape.rows;
        if (found.width > 1 && (is_cleaner || (!is_dirtier && score(found) > score(best_shape)))) {
            best = *delimiter;
            best_shape = found;
        }
    }
    return best;
}

bool csv_open(file_book *book)
{
    const char *text = book->bytes.data;
    text += strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    const char *hint = text + (*text == '"');
    bool is_told = (strncmp(hint, "sep=", 4) == 0 || strncmp(hint, "SEP=", 4) == 0) &&
                   !ends_line(hint[4]) && strchr(",;\t|", hint[4]);
    if (is_told)
        text += strcspn(text, "\r\n"); /* what is left of the line is an empty row */
    book->sheets = rc_alloc(&book->arena, sizeof(file_sheet));
    *book->sheets = (file_sheet){.book = book, .start = {(size_t)(text - book->bytes.data), 1}};
    book->delimiter = (char)(is_told ? hint[4] : find_delimiter(book));
    book->usual_width = measure(book, book->delimiter).width;
    return true;
}

size_t csv_write_text(char *cell, const char *text)
{
    bool guard = *text && strchr(formula_starts, *text);
    bool quote = strpbrk(text, "\",;\t\r\n") != NULL;
    char *at = cell;
    if (quote)
        *at++ = '"';
    if (guard)
        *at++ = '\'';
    for (; *text; *at++ = *text++)
        if (*text == '"')
            *at++ = '"';
    if (quote)
        *at++ = '"';
    return (size_t)(at - cell);
}
