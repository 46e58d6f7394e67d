/* The C of the loader: the path that millions of rows take. */
#ifndef REFCARBON_LOAD_H
#define REFCARBON_LOAD_H

#include "lua/core/dataset.h"

/* ---- repeats.c ------------------------------------------------------------------------------- */

enum { MOST_SPANS = 16 };

/* Some columns of a table that stand together. */
typedef struct column_span {
    enum { SPAN_YEAR, SPAN_LABELS, SPAN_VALUE } holds;
    size_t columns;
} column_span;

/* The text of a line's spans of one kind, each with the delimiter after it. */
typedef struct span_texts {
    const char *text;
    uint16_t lengths[MOST_SPANS];
} span_texts;

typedef struct line_pattern {
    span_texts labels;
    data_row row;                  /* but for its value and line */
    struct line_pattern *follower; /* that of the line which came next, last time */
} line_pattern;

/* What the lines read so far have taught about those to come. */
typedef struct repeats {
    file_table *table;
    column_span spans[MOST_SPANS];
    size_t span_count; /* 0 if the table is not of the kind that repeats */
    rc_map patterns;
    line_pattern *last;
    span_texts year;
    char year_text[RC_TEXT_SIZE];
} repeats;

void repeats_begin(repeats *self, file_table *table);
/* The line just read has given this row and no message; or, with NULL, it has not. */
void repeats_learn(repeats *self, const data_row *row);
/* Takes the next line if it has the last one's country and year, and the labels expected next. */
bool repeats_next(repeats *self, data_row *row);

core_part open_data_table;

#endif
