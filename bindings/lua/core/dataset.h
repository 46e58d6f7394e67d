/* The data rows of a whole run, packed by country and year until their balance is made. */
#ifndef REFCARBON_DATASET_H
#define REFCARBON_DATASET_H

#include "lua/core/core.h"

/* What many rows have in common. */
typedef struct data_labels {
    const rc_name *fuel, *flow;
    const rc_unit *unit;
    const char *fuel_text, *flow_text;
    const char *file, *sheet;
    rc_basis basis;
    struct data_labels *follower; /* those of the row that came next, last time */
    uint32_t lengths[4];          /* of the four texts, which stand together in `texts` */
    const char *texts;
} data_labels;

/* What few rows have at all. */
typedef struct data_extras {
    const char *detail, *source;
    double uncertainty;
    bool has_uncertainty;
} data_extras;

typedef struct data_row {
    double value;
    const data_labels *labels;
    const data_extras *extras;
    uint32_t line;
    uint16_t column;
    uint8_t keys;
} data_row;

typedef struct data_chunk {
    struct data_chunk *next;
    size_t count;
    data_row rows[16];
} data_chunk;

typedef struct data_year {
    struct data_year *next; /* of its country, in no order */
    const char *country;
    int year;
    rc_basis basis; /* as a file states it for itself */
    size_t count;
    bool failed;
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
} data_store;

/* Its user values are the library, and the function that turns a country's label into its code. */
typedef struct lua_dataset {
    const data_store *store; /* `own`, or another Lua state's */
    data_store own;
    rc_arena arena;
    lua_host *host;
    lua_units *units;
    rc_map by_label, labels, extras;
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
