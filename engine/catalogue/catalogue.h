/* Fuels, flows and factor rows. Once the library is finished, a look-up changes nothing in it. */
#ifndef REFCARBON_CATALOGUE_H
#define REFCARBON_CATALOGUE_H

#include "quantity/quantity.h"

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
bool rc_is_flow(const char *name); /* one of the fixed flows, by any of its names */

typedef struct rc_row {
    rc_factor_row public;
    struct rc_row *next; /* in the library */
    const rc_name *fuel, *flow;
} rc_row;
enum { RC_SCRIPT_LAYER = 1 << 24 };

typedef struct rc_candidate {
    const struct rc_candidate *next;
    const rc_row *row;
    bool by_group;
} rc_candidate;

typedef struct rc_known_fuel {
    rc_fuel public;
    struct rc_known_fuel *next;
    size_t index;
    int layer;
    const rc_candidate *rows[RC_FACTORS]; /* those for any country and year */
    bool has_choice[RC_FACTORS]; /* among those and its group's; else there is at most this: */
    const rc_row *only[RC_FACTORS];
    const struct rc_known_fuel *in_default_limits; /* the same fuel there, if any */
} rc_known_fuel;

/* What a normalised name stands for. */
typedef struct rc_key {
    const char *text;
    rc_known_fuel *fuel;
    int fuel_layer;
    const rc_flow *flow;
    rc_group group; /* RC_GROUPS if none */
} rc_key;

struct rc_name {
    const char *text;
    const rc_key *key, *bare;
    rc_known_fuel *id_of;
    const rc_candidate *locals; /* the rows for the country of this name */
    const rc_name *english;     /* the fuel, group or flow that it names in another language */
    bool is_total;
};

/*
 * A row is unmatched if it names a fuel or flow that the library lacks. That is a slip, unless an
 * adjustment defines the name. Balances note what they know of each such row in these bits.
 */
typedef uint8_t rc_match;
enum { RC_ROW_APPLIES = 1, RC_FUEL_DEFINED = 2, RC_FLOW_DEFINED = 4 };

struct rc_library {
    rc_log log;
    rc_name_normaliser *normalise;
    const rc_vocabulary *vocabulary; /* set it before any name is added */
    rc_map names, keys;
    const char *set;
    int layer;
    rc_known_fuel *fuels, **fuels_end;
    size_t fuel_count;
    rc_row *rows, **rows_end;
    bool has_factor[RC_FACTORS];
    const rc_library *default_limits;
    double margin;

    bool is_finished;                                      /* and then these are filled in: */
    const rc_candidate *group_rows[RC_GROUPS][RC_FACTORS]; /* for any country and year */
    const rc_candidate *dated;                             /* for any country, but some years */
    const rc_candidate *unmatched;
    size_t unmatched_count;
    rc_match *matches; /* for the balances of rc_balance_new, which keep none of their own */
};

/* ---- spellings.c ----------------------------------------------------------------------------- */

rc_key *rc_add_key(rc_library *library, const char *text, bool bare);
rc_name *rc_add_name(rc_library *library, const char *text);
/* The library's copy of a name, or else a new one in the arena. */
const rc_name *rc_look_up(const rc_library *library, rc_arena *arena, const char *text);
bool rc_same_name(const rc_name *written, const rc_name *defined);
bool rc_check_id(rc_log *log, const rc_origin *origin, const char *id);
void rc_guess_fuel(rc_guess *guess, const rc_known_fuel *fuels);

static inline rc_known_fuel *rc_library_fuel(const rc_name *name)
{
    return name->id_of ? name->id_of : name->key->fuel ? name->key->fuel : name->bare->fuel;
}

static inline const rc_flow *rc_library_flow(const rc_name *name)
{
    return name->key->flow ? name->key->flow : name->bare->flow;
}

/* The name's English, unless the library knows the name itself. */
static inline const rc_name *rc_library_meaning(const rc_name *name)
{
    bool is_foreign = name->english && !rc_library_fuel(name) && !rc_library_flow(name) &&
                      name->key->group == RC_GROUPS;
    return is_foreign ? name->english : name;
}

/* ---- factor_rules.c, index.c, unmatched.c ---------------------------------------------------- */

static inline bool rc_is_content(rc_factor factor)
{
    return factor == RC_HEAT_CONTENT || factor == RC_CARBON_CONTENT;
}

const char *rc_usual_unit(rc_factor factor);
bool rc_check_factor(rc_log *log, const rc_row *row);

/* Ends the filling. From here on, any number of threads may read the library. */
void rc_library_finish(rc_library *library);
void rc_index_fuel(const rc_library *library, rc_arena *arena, rc_known_fuel *fuel);
bool rc_row_covers_group(const rc_row *row, const rc_fuel *fuel);
void rc_push_candidate(rc_arena *arena, const rc_candidate **list, const rc_row *row,
                       bool by_group);

/* Logs each unmatched row that applies to some balance, and that none has the names for. */
bool rc_check_matches(const rc_library *library, const rc_match *matches, rc_log *log);

#endif
