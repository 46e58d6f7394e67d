/* The data rows of a whole run, packed by country and year until their balance is made. */
#ifndef REFCARBON_DATASET_H
#define REFCARBON_DATASET_H

#include "lua/core/core.h"

/* Where a row is from, which decides what happens when it meets another file's figure. */
typedef enum data_role { ROLE_IMPORTED, ROLE_OWN, ROLE_REPLACING } data_role;
extern const char *const data_role_names[];

/* What many rows have in common. */
typedef struct data_labels {
    const rc_name *fuel, *flow;
    const rc_unit *unit;
    const char *fuel_text, *flow_text;
    const char *file, *sheet;
    rc_basis basis;
    data_role role;
    struct data_labels *follower; /* those of the row that came next, last time */
    uint32_t lengths[4];          /* of the four texts, which stand together in `texts` */
    const char *texts;
    uint32_t number; /* in the store */
} data_labels;

/* What few rows have at all. */
typedef struct data_extras {
    const char *detail, *source;
    double uncertainty;
    bool has_uncertainty;
    const char *category, *technology;
    const rc_name *category_name, *technology_name; /* filled in */
} data_extras;

typedef struct data_row {
    double value;
    const data_labels *labels;
    const data_extras *extras;
    uint32_t line;
    uint16_t column;
    uint8_t keys;
} data_row;

/* Rows as they are kept: a few million take 16 bytes each. */
enum { CHUNK_ROWS = 16 };
typedef struct data_chunk {
    struct data_chunk *next;
    unsigned count, dropped; /* a bit for each row that another has replaced */
    struct {
        double value;
        uint32_t line;
        unsigned labels : 27, keys : 5;
    } rows[CHUNK_ROWS];
    uint16_t *columns; /* each of these is NULL while no row has one */
    const data_extras **extras;
} data_chunk;

typedef struct data_year {
    struct data_year *next; /* of its country, in no order */
    const char *country;
    int year;
    rc_basis basis; /* as a file states it for itself */
    size_t count;
    unsigned roles;   /* a bit for each that its rows have */
    const char *file; /* that of its first row */
    bool has_other_files, has_details, has_categories, has_technologies, failed;
    data_chunk *first, *last;
} data_year;

typedef struct data_country {
    struct data_country *next;
    const char *code;
    data_year *years;
} data_country;

/* Once it is finished nothing changes it, so the Lua states of other threads may read it. */
typedef struct data_store {
    rc_library *library;
    rc_map by_code, by_year;
    data_country *countries;
    file_bytes labels; /* pointers to them, by number */
} data_store;

static inline data_row dataset_row(const data_store *store, const data_chunk *chunk, size_t i)
{
    const data_labels *const *labels = (const void *)store->labels.data;
    return (data_row){.value = chunk->rows[i].value,
                      .labels = labels[chunk->rows[i].labels],
                      .extras = chunk->extras ? chunk->extras[i] : NULL,
                      .line = chunk->rows[i].line,
                      .column = chunk->columns ? chunk->columns[i] : 0,
                      .keys = (uint8_t)chunk->rows[i].keys};
}

/* Its user values are the library, and the function that turns a country's label into its code. */
typedef struct lua_dataset {
    const data_store *store; /* `own`, or another Lua state's */
    data_store own;
    rc_arena arena;
    lua_host *host;
    lua_units *units;
    rc_map by_label, labels, extras;
    data_role role; /* of the rows to come */
    data_labels *last;
    file_bytes key;
} lua_dataset;

typedef struct data_texts {
    const file_cell *fuel, *flow, *unit, *basis;
} data_texts;

#define DATASET_CLASS "refcarbon.dataset"
lua_dataset *check_dataset(lua_State *L, int index);
/* The dataset is at index 1. */
data_year *dataset_year(lua_State *L, lua_dataset *self, const file_cell *label, int year);
const data_labels *dataset_labels(lua_dataset *self, const data_texts *texts,
                                  const rc_origin *origin, bool needs_unit, rc_text *problem);
const data_extras *dataset_extras(lua_dataset *self, const data_extras *extras);
const char *dataset_append(lua_dataset *self, data_year *year, const data_row *row);
/* Notes the basis that a file states for the year as a whole. */
bool dataset_basis(data_year *year, const char *text, rc_text *problem);
const char *dataset_input(rc_input *input, const data_row *row);
/* NULL if the data has no such year. */
const data_year *dataset_find(const data_store *store, const char *code, int year);

#endif
