/* What the engine's files share with each other and with nobody else. */
#ifndef REFCARBON_INTERNAL_H
#define REFCARBON_INTERNAL_H

#include "refcarbon.h"

#include <stdalign.h>
#include <string.h>

#define RC_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* A small piece of an arena, not zeroed. It is inline, since a run takes millions. */
void rc_refill(rc_arena *arena);
static inline void *rc_take(rc_arena *arena, size_t size)
{
    size = (size + alignof(double) - 1) & ~(alignof(double) - 1);
    if (size > arena->room)
        rc_refill(arena);
    arena->room -= size;
    arena->next += size;
    return arena->next - size;
}
#define RC_NEW(arena, type) ((type *)memset(rc_take((arena), sizeof(type)), 0, sizeof(type)))

/* ---- graph.c: arithmetic for the pipeline ---------------------------------------------------- */

/*
 * NULL stands for a term that is absent: a sum passes over it, and a product with it is absent too.
 * A step that fails logs why and returns NULL, so one run finds every fault and the caller need
 * only count the errors at the end.
 */
typedef const rc_quantity *rc_term;

rc_term rc_add(rc_log *log, rc_term a, rc_term b);
rc_term rc_sub(rc_log *log, rc_term a, rc_term b);
rc_term rc_mul(rc_log *log, rc_term a, rc_term b);
rc_term rc_div(rc_log *log, rc_term a, rc_term b);
rc_term rc_at_least_zero(rc_log *log, rc_term a);
rc_term rc_add_signed(rc_log *log, rc_term sum, int sign, rc_term term);
rc_term rc_nil(rc_log *log, rc_term replaced, rc_dimension dimension);
rc_term rc_rebase(rc_log *log, rc_term a, rc_op op, rc_term net_per_gross, rc_basis basis);
rc_term rc_as_co2(rc_log *log, rc_term carbon);
rc_term rc_as_carbon(rc_log *log, rc_term co2);
rc_label *rc_label_new(rc_log *log, rc_term a, const char *what);
rc_term rc_named(rc_log *log, rc_term a, const char *what, const rc_fuel *fuel,
                 const rc_flow *flow);
int rc_exponent(rc_dimension dimension, rc_dimension base);

/* ---- flows.c --------------------------------------------------------------------------------- */

enum {
    RC_PRODUCTION,
    RC_IMPORTS,
    RC_EXPORTS,
    RC_MARINE_BUNKERS,
    RC_AVIATION_BUNKERS,
    RC_BUNKERS,
    RC_STOCK_CHANGE,
    RC_ADJUSTMENT,
    RC_FEEDSTOCK,
    RC_REDUCTANT,
    RC_NON_ENERGY,
    RC_FIRST_BURNT,
    RC_REFINERY_INPUT = RC_FIRST_BURNT + 11,
    RC_REFINERY_OUTPUT,
    RC_SOLID_INPUT,
    RC_SOLID_OUTPUT,
    RC_OTHER_INPUT,
    RC_OTHER_OUTPUT,
    RC_OTHER_SOURCES,
    RC_TRANSFERS,
    RC_LOSSES,
    RC_PROCESS_COMBUSTION,
    RC_STATISTICAL_DIFFERENCE,
    RC_FLOWS
};
extern const rc_flow rc_flows[RC_FLOWS];

/* Copies the next item of a list joined by ";" or "|", and steps past it. False at the end. */
bool rc_next_alias(const char **list, rc_text *alias);

/* ---- library.c ------------------------------------------------------------------------------- */

typedef struct rc_row {
    rc_factor_row public;
    struct rc_row *next; /* in the library */
    const rc_name *fuel, *flow;
    bool met;                 /* it has fitted the country and year of a balance */
    const rc_fuel *plausible; /* the fuel for which it last passed the yardstick */
} rc_row;
enum { RC_SCRIPT_LAYER = 1 << 24 };

typedef struct rc_candidate {
    struct rc_candidate *next;
    rc_row *row;
    bool by_group;
} rc_candidate;

typedef struct rc_known_fuel {
    rc_fuel public;
    struct rc_known_fuel *next;
    size_t index;
    int layer;
    rc_candidate *rows[RC_FACTORS]; /* those for any country and year */
    bool has_choice[RC_FACTORS];    /* among those and its group's; else there is at most this: */
    rc_row *only[RC_FACTORS];
} rc_known_fuel;

/* What a folded name stands for. */
typedef struct rc_key {
    rc_known_fuel *fuel;
    int fuel_layer;
    const rc_flow *flow;
    rc_group group; /* RC_GROUPS if none */
    bool scripted;  /* some balance has defined it */
} rc_key;

struct rc_name {
    const char *text;
    rc_key *key, *bare;
    rc_known_fuel *id_of;
    rc_candidate *locals; /* the rows for the country of this name */
    bool is_total;
};

struct rc_library {
    rc_log log;
    rc_folder *folder;
    rc_map names, keys;
    const char *set;
    int layer;
    rc_known_fuel *fuels, **fuels_end;
    size_t fuel_count;
    rc_row *rows, **rows_end;
    bool indexed;
    rc_candidate *group_rows[RC_GROUPS][RC_FACTORS]; /* for any country and year */
    rc_candidate *dated;                             /* for any country, but some years */
    rc_candidate *strays;                            /* with a name that the library lacks */
    bool has_factor[RC_FACTORS];
    rc_library *yardstick;
    double margin;
};

static inline bool rc_is_content(rc_factor factor)
{
    return factor == RC_HEAT_CONTENT || factor == RC_CARBON_CONTENT;
}

void rc_library_index(rc_library *library);
void rc_index_fuel(const rc_library *library, rc_known_fuel *fuel);
rc_known_fuel *rc_library_fuel(const rc_name *name);
const rc_flow *rc_library_flow(const rc_name *name);
bool rc_same_name(const rc_name *a, const rc_name *b);
bool rc_row_covers_group(const rc_row *row, const rc_fuel *fuel);
void rc_push_candidate(rc_arena *arena, rc_candidate **list, rc_row *row, bool by_group);
bool rc_check_id(rc_log *log, const rc_origin *origin, const char *id);
bool rc_check_factor(rc_log *log, const rc_row *row);
void rc_guess_fuel(rc_guess *guess, const rc_known_fuel *fuels);

/* ---- balance.c ------------------------------------------------------------------------------- */

typedef struct rc_item {
    rc_entry public;
    struct rc_item *next;
    struct rc_cell *cell;
} rc_item;

/* The entries of one fuel and flow. */
typedef struct rc_cell {
    struct rc_cell *next; /* in the order of the flows */
    const rc_flow *flow;
    rc_item *first, *last;
    bool unsettled;
    rc_term energy; /* once the balance is sealed */
} rc_cell;

/* All that a balance holds for one fuel. */
typedef struct rc_account {
    rc_known_fuel *fuel;
    rc_cell *cells;
    rc_candidate *rows; /* for this country or year alone, and those that scripts set */
    rc_use *uses;
    unsigned missed; /* a bit for each factor that has been reported missing or tied */
} rc_account;

struct rc_balance {
    rc_log log;
    rc_library *library;
    const char *country;
    int year;
    rc_basis basis;
    rc_account *accounts; /* by the fuel's index */
    size_t fuel_count, capacity;
    rc_known_fuel *own_fuels;
    struct rc_own_flow *own_flows;
    struct rc_waiting *waiting, **waiting_end;
    rc_candidate *locals; /* every library row that depends on this country or year */
    int step, serial;
    bool sealed;
    bool looking_back; /* `step` has been wound back, so nothing is recorded */
    bool for_zero;     /* the factor in hand is for an amount of zero, so it gets no notice */
    bool has_number;
    unsigned keys;
    const rc_result *result;
};

rc_account *rc_account_of(const rc_balance *balance, const rc_fuel *fuel);
rc_cell *rc_cell_of(const rc_account *account, const rc_flow *flow);
/* A cell's entries in an order that does not depend on the order of the rows. */
const rc_item *rc_items(rc_balance *balance, rc_cell *cell);
const rc_flow *rc_find_flow(const rc_balance *balance, const rc_name *name);
void rc_admit_waiting(rc_balance *balance);
void rc_offer_row(rc_balance *balance, rc_account *account, rc_row *row);
rc_known_fuel *rc_find_fuel(const rc_balance *balance, const rc_name *name);
void rc_unknown_fuel(rc_balance *balance, const rc_origin *origin, const char *name,
                     bool near_only);
void rc_unknown_flow(rc_balance *balance, const rc_origin *origin, const char *name,
                     bool near_only);
bool rc_check_open(rc_balance *balance);

/* A loop over a cell's entries as far as the present adjustment. Each is `item`. */
#define RC_EACH_ITEM(balance, cell)                                                                \
    for (const rc_item *item = rc_items(balance, cell);                                            \
         item && item->public.step <= (balance)->step; item = item->next)

/* ---- factors.c, energy.c, plausible_*.c, reference.c ----------------------------------------- */

typedef struct rc_query {
    rc_account *account;
    rc_factor factor;
    const rc_flow *flow; /* NULL for the fuel as a whole */
    rc_dimension per;    /* for a heat content, the dimension of the amount */
} rc_query;

/* Whether rows compete for this factor. Mostly there is one, for every flow. */
static inline bool rc_has_choice(const rc_account *account, rc_factor factor)
{
    return account->rows || account->fuel->has_choice[factor];
}

rc_row *rc_rank_rows(rc_balance *balance, const rc_query *query);
bool rc_fits_measure(const rc_row *row, rc_dimension per);

static inline rc_row *rc_best_row(rc_balance *balance, const rc_query *query)
{
    if (rc_has_choice(query->account, query->factor))
        return rc_rank_rows(balance, query);
    rc_row *only = query->account->fuel->only[query->factor];
    return only && (!query->per || rc_fits_measure(only, query->per)) ? only : NULL;
}

/* Records that the row is used, and gives its value as it stands. */
rc_term rc_use_row(rc_balance *balance, rc_account *account, rc_row *row);
rc_term rc_missing_factor(rc_balance *balance, const rc_query *query);
/* The factor in the balance's basis; an error if there is none. */
rc_term rc_need_factor(rc_balance *balance, rc_account *account, rc_factor factor,
                       const rc_flow *flow);
/* The same, or a heat content, for an amount of zero; NULL and no error if there is none. */
rc_term rc_spare_factor(rc_balance *balance, const rc_query *query);
rc_term rc_heat_content(rc_balance *balance, rc_account *account, const rc_flow *flow,
                        rc_dimension per);
rc_term rc_in_basis(rc_balance *balance, rc_account *account, rc_term a);
rc_term rc_item_energy(rc_balance *balance, rc_account *account, const rc_item *item);
rc_term rc_cell_energy(rc_balance *balance, rc_account *account, rc_cell *cell);
int rc_supply_sign(const rc_account *account, const rc_flow *flow);
rc_term rc_account_apparent(rc_balance *balance, rc_account *account);
bool rc_is_excluded_amount(rc_term amount);

void rc_judge_row(rc_balance *balance, const rc_account *account, rc_row *row);
void rc_judge_heat_content(rc_balance *balance, const rc_query *query, const rc_row *used);
void rc_judge_general_factor(rc_balance *balance, const rc_query *query);
void rc_judge_basis(rc_balance *balance, rc_account *account);
void rc_judge_balance(rc_balance *balance, const rc_result *result);

/* `amount` times a factor, which is not looked for if the amount is zero. */
rc_term rc_apply(rc_balance *balance, rc_account *account, rc_term amount, rc_factor factor,
                 const rc_flow *flow);
rc_term rc_item_excluded(rc_balance *balance, rc_account *account, const rc_item *item);
rc_term rc_carbon_to_co2(rc_balance *balance, rc_account *account, rc_term carbon,
                         const rc_flow *flow);

#endif
