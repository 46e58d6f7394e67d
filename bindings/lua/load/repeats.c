/*
 * A large table repeats its labels in the same order for each country and year. So a line is first
 * compared, byte for byte, with what is expected next, and then only its value needs reading. Any
 * line that differs takes the full way, through every check.
 */
#include "lua/load/load.h"

enum { MOST_PATTERNS = 1 << 14 };

void repeats_begin(repeats *self, file_table *table)
{
    *self = (repeats){.table = table};
    if (table->sheet->name || table->across != FIELD_NONE || table->fields != table->width)
        return;
    size_t count = 0;
    for (size_t i = 0; i < table->width; i++) {
        table_field field = table->columns[i].field;
        column_span span = {SPAN_LABELS, 1};
        if (field == FIELD_COUNTRY || field == FIELD_YEAR || field == FIELD_INVENTORY_BASIS)
            span.holds = SPAN_YEAR;
        else if (i == table->column_of[FIELD_VALUE])
            span.holds = SPAN_VALUE;
        if (count > 0 && self->spans[count - 1].holds == span.holds)
            self->spans[count - 1].columns++;
        else if (count < MOST_SPANS)
            self->spans[count++] = span;
        else
            return;
    }
    self->span_count = count;
}

/* The line just read, if it is short and has no quote, and all the table's cells. */
static const char *plain_line(const file_table *table, size_t *length)
{
    const char *first = table->sheet->book->bytes.data, *end = first + table->position.offset;
    end -= end > first && end[-1] == '\n';
    end -= end > first && end[-1] == '\r';
    const char *start = end;
    while (start > first && start[-1] != '\n' && start[-1] != '\r')
        start--;
    *length = (size_t)(end - start);
    bool is_plain = *length < RC_TEXT_SIZE && !memchr(start, '"', *length) &&
                    table->row.fields == table->width && table->row.cells[0].length > 0;
    return is_plain ? start : NULL;
}

static line_pattern *pattern_of(repeats *self, const span_texts *labels, size_t length,
                                const data_row *row)
{
    rc_arena *arena = &self->table->sheet->book->arena;
    line_pattern *pattern = rc_map_get(&self->patterns, labels->text, length);
    if (pattern || self->patterns.count >= MOST_PATTERNS)
        return pattern;
    pattern = rc_alloc(arena, sizeof *pattern);
    *pattern = (line_pattern){.labels = *labels, .row = *row};
    pattern->labels.text = rc_copy(arena, labels->text, length);
    pattern->row.keys = 0;
    return *rc_map_at(&self->patterns, arena, labels->text, length) = pattern;
}

void repeats_learn(repeats *self, const data_row *row)
{
    size_t length = 0;
    const char *at =
        self->span_count && row && row->labels->unit ? plain_line(self->table, &length) : NULL;
    if (!at) {
        self->last = NULL;
        return;
    }
    const char delimiter = self->table->sheet->book->delimiter, *const end = at + length;
    char label_text[RC_TEXT_SIZE];
    span_texts labels = {.text = label_text};
    span_texts *texts[] = {[SPAN_YEAR] = &self->year, [SPAN_LABELS] = &labels};
    char *out[] = {[SPAN_YEAR] = self->year_text, [SPAN_LABELS] = label_text};
    self->year.text = self->year_text;
    for (size_t i = 0; i < self->span_count; i++) {
        const char *start = at;
        for (size_t left = self->spans[i].columns; left > 0 && at < end; at++)
            left -= *at == delimiter;
        if (self->spans[i].holds == SPAN_VALUE)
            continue;
        size_t kind = self->spans[i].holds, size = (size_t)(at - start);
        texts[kind]->lengths[i] = (uint16_t)size;
        out[kind] = (char *)memcpy(out[kind], start, size) + size;
    }
    line_pattern *pattern = pattern_of(self, &labels, (size_t)(out[SPAN_LABELS] - label_text), row);
    if (self->last)
        self->last->follower = pattern;
    self->last = pattern;
}

/* One with all the digits that a program writes. */
static const char *read_long_value(const char *at, file_number *number)
{
    char text[32];
    size_t length = strspn(at, "0123456789.-");
    if (length >= sizeof text)
        return NULL;
    memcpy(text, at, length);
    text[length] = '\0';
    number_read(&(file_cell){.text = text, .length = (uint32_t)length}, number);
    return number->kind == NUMBER_VALUE ? at + length : NULL;
}

/* Gives where a plain number ends; NULL for anything else. */
static const char *read_value(const repeats *self, const char *at, double *value)
{
    file_number number;
    const char *end = number_read_plain(at, &number);
    if (!end)
        end = read_long_value(at, &number);
    if (!end)
        return NULL;
    *value = number.value;
    const file_table *table = self->table;
    bool is_sure = !number.mark || (number.mark == '.' &&
                                    sheet_has_points(table->sheet, table->column_of[FIELD_VALUE]));
    return is_sure ? end : NULL;
}

/* As memcmp, without its call: these texts are a few words long. */
static inline bool are_same(const char *a, const char *b, size_t size)
{
    enum { WORD = 8 };
    if (size < WORD)
        return size < WORD / 2
                   ? memcmp(a, b, size) == 0
                   : memcmp(a, b, WORD / 2) == 0 &&
                         memcmp(a + size - WORD / 2, b + size - WORD / 2, WORD / 2) == 0;
    for (size_t i = 0; i + WORD < size; i += WORD)
        if (memcmp(a + i, b + i, WORD) != 0)
            return false;
    return memcmp(a + size - WORD, b + size - WORD, WORD) == 0;
}

bool repeats_next(repeats *self, data_row *row)
{
    line_pattern *pattern = self->last ? self->last->follower : NULL;
    if (!pattern)
        return false;
    file_position *position = &self->table->position;
    const file_book *book = self->table->sheet->book;
    const char *at = book->bytes.data + position->offset,
               *end = book->bytes.data + book->bytes.size;
    const span_texts *texts[] = {[SPAN_YEAR] = &self->year, [SPAN_LABELS] = &pattern->labels};
    const char *expected[] = {[SPAN_YEAR] = self->year.text, [SPAN_LABELS] = pattern->labels.text};
    *row = pattern->row;
    for (size_t i = 0; i < self->span_count; i++) {
        size_t kind = self->spans[i].holds;
        if (kind == SPAN_VALUE) {
            at = read_value(self, at, &row->value);
            if (!at || (i + 1 < self->span_count && *at++ != book->delimiter))
                return false;
            continue;
        }
        size_t size = texts[kind]->lengths[i];
        if (size > (size_t)(end - at) || !are_same(at, expected[kind], size))
            return false;
        at += size;
        expected[kind] += size;
    }
    at += *at == '\r' && at[1] == '\n';
    if (*at != '\n')
        return false;
    row->line = position->line;
    *position = (file_position){(size_t)(at + 1 - book->bytes.data), position->line + 1};
    self->last = pattern;
    return true;
}
