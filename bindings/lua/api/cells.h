/*
 * The cells of energy balances, packed until their country and year is judged. An importer's script
 * says what each label means and where each amount goes; the work for each cell is done here.
 * Products and flows are the numbers of a mapping's rows, from 1. scripts/refcarbon.d.lua has the
 * tables that the calls take.
 */
#ifndef REFCARBON_CELLS_H
#define REFCARBON_CELLS_H

#include "lua/core/dataset.h"

typedef struct packed_cell {
    double value;
    uint32_t line;
    uint16_t column, source, product, flow, unit;
    uint8_t keys;
    bool is_there;
} packed_cell;

typedef struct cell_chunk {
    struct cell_chunk *next;
    size_t count;
    packed_cell cells[32];
} cell_chunk;

enum { MOST_KINDS = 15 };
enum { FLOW_ABSENT, FLOW_HAS_ROW, FLOW_HAS_NUMBER };

typedef struct cell_year {
    struct cell_year *next;
    struct cell_year *follower; /* the one that was needed next, last time */
    const char *country;
    int year;
    cell_chunk *first, *last;
    uint8_t *flows; /* what the files have of each */
} cell_year;

typedef struct cell_unit {
    const char *text;
    double size; /* roughly, in TJ */
    int rank;    /* of a figure that a file gives in several ranked units, the lowest counts */
} cell_unit;

typedef struct cell_flow {
    uint16_t parent, first_child, next; /* flow 0 is the parent of all that have none */
    bool is_of_supply;
} cell_flow;

/* One data row that an amount gives. */
typedef struct route_row {
    struct route_row *next;
    const char *fuel, *flow, *basis;
    double times;
    const data_extras *extras;
    const struct route_row *above; /* the row that it was last a branch of */
    const data_extras *as_branch;  /* with that row's detail before its own label */
    const data_labels *labels;     /* those of the last source and unit */
    uint16_t source, unit;
} route_row;

/* Where the cell of one product and flow goes. */
typedef struct cell_route {
    const char *target, *category, *label;
    size_t kind; /* 0 for none */
    double sign, in_total, in_apparent;
    bool is_total, is_sum, is_use, is_burnt, keeps_key, is_watched, is_watched_if_negative;
    route_row *rows, *negative_rows;
} cell_route;

typedef struct open_cell {
    packed_cell cell;
    const char *note;
    double elsewhere; /* while it is booked: how much of it rows below it take to other targets */
} open_cell;

/* One product of the year that is open. */
typedef struct cell_account {
    open_cell *cells; /* by flow */
    uint16_t unit;
    bool is_open, has_amount, needs_only_supply;
} cell_account;

typedef struct lua_cells {
    rc_arena arena;
    lua_dataset *dataset;
    size_t products, flows;
    cell_flow *tree;
    cell_account *accounts;
    cell_route **routes;
    file_bytes units, sources; /* of cell_unit and rc_origin */
    rc_map by_year;
    cell_year *years, *last_year, *open;
} lua_cells;

enum { CELLS_DATASET = 1, CELLS_PLAN, CELLS_RENEW }; /* its user values */

/* In all of these the cells are at index 1. */
lua_cells *check_cells(lua_State *L);
uint16_t check_item(lua_State *L, int index, size_t count);
/* Pushes a function of the plan. */
void push_plan_call(lua_State *L, const char *name);
/* A table's field, interned; NULL if it is not text. */
const char *cells_text(lua_State *L, int table, const char *field);
double cells_number(lua_State *L, int table, const char *field);
/* Pops a number or notation keys into the cell. False for anything else. */
bool pop_cell_value(lua_State *L, packed_cell *cell);
void push_cell_value(lua_State *L, const packed_cell *cell);
rc_origin cell_origin(const lua_cells *self, const packed_cell *cell);
void push_cell_origin(lua_State *L, const lua_cells *self, const packed_cell *cell);

uint16_t cells_unit(lua_State *L, lua_cells *self, const char *interned);
uint16_t cells_source(lua_State *L, lua_cells *self, const rc_origin *kept);
cell_year *cells_year(lua_cells *self, const char *interned, int year);
/* Notes that the year has the cell's row, and keeps the cell if it is there and of any use. */
void cells_keep(lua_cells *self, cell_year *year, const packed_cell *cell, bool drops_zeros);
cell_route *cells_route(lua_State *L, lua_cells *self, size_t product, size_t flow, bool variant);

static inline const cell_unit *unit_at(const lua_cells *self, size_t index)
{
    return (const cell_unit *)(const void *)self->units.data + index;
}

static inline bool is_number(const packed_cell *cell)
{
    return cell->is_there && !cell->keys;
}

static inline bool is_amount(const packed_cell *cell)
{
    return cell->value != 0;
}

/* Whether the two are one figure of one file, given in two ranked units. */
bool is_in_two_units(const lua_cells *self, const packed_cell *a, const packed_cell *b);

#define CELLS_CLASS "refcarbon.cells"
core_part open_cells, open_cells_scan, open_cells_year, open_cells_book;

#endif
