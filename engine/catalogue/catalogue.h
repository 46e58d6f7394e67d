/* Fuels, flows, categories and factor rows. Once the library is finished, nothing changes it. */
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

static inline const rc_flow *rc_whole(const rc_flow *flow)
{
    return flow->whole ? flow->whole : flow;
}

/* The parts of the tree that the method treats apart: 1.A, 1.B and 1.D. */
typedef enum rc_sector { RC_ELSEWHERE, RC_COMBUSTION, RC_FUGITIVE, RC_MEMO } rc_sector;

typedef struct rc_category {
    const char *code, *title;
    rc_origin origin;
    bool is_own; /* it is a user's; the rest is filled in */
    const struct rc_category *parent;
    int depth; /* 1 at the top */
    rc_sector sector;
    size_t index;
    const rc_name *name;
    struct rc_category *next;           /* in the order of definition */
    const struct rc_category *namesake; /* the same but for case, spaces and points */
    rc_flow flow; /* a branch of the fixed flow at or above it; without one, a flow of its own */
} rc_category;

/* The factor of each gas comes first, as in rc_gas. */
typedef enum rc_activity_factor {
    RC_BIOMASS_MARK = RC_GASES,
    RC_PARAMETER, /* any figure that a script reads */
    RC_DENSITY,   /* of the "activities" ch4 and co2 */
    RC_ACTIVITY_FACTORS
} rc_activity_factor;
extern const char *const rc_activity_factor_names[];

typedef struct rc_row {
    rc_factor_row public;
    struct rc_row *next; /* in the library */
    const rc_name *fuel, *flow, *category, *technology, *activity;
} rc_row;
enum { RC_SCRIPT_LAYER = 1 << 24 };

typedef struct rc_candidate {
    const struct rc_candidate *next;
    const rc_row *row;
    bool by_group;
} rc_candidate;

/* The rows for an activity or a technology. Few balances need any, so they stand apart. */
typedef struct rc_annex {
    rc_map by_activity, by_technology; /* of candidates; the second has the rows for fuels */
    const rc_candidate *activity_rows, *technology_rows; /* the latest come first */
} rc_annex;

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
    const rc_category *category;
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
 * A row is unmatched if it names a fuel, flow or category that the library lacks. That is a slip,
 * unless an adjustment defines the name. Balances note what they know of each such row in these
 * bits.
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
    bool has_rows_by_category; /* for fuels */
    rc_category *categories, **categories_end;
    size_t category_count;
    const rc_category *category_of[RC_FLOWS];
    rc_annex annex;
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

/* ---- categories.c ---------------------------------------------------------------------------- */

/* `parent` is its code, or NULL at the top. A category that is there already stays as it is. */
bool rc_library_add_category(rc_library *library, const rc_category *given, const char *parent);
/*
 * The part that a balance shares. `own` lists the categories beside the library's. Gives the new
 * category, to be listed; NULL if it is known already, or with an error.
 */
rc_category *rc_new_category(const rc_library *library, const rc_category *own, rc_log *log,
                             const rc_category *given, const char *parent);
/* By its code, or by the name of its flow. NULL if there is none, or more than one reading. */
const rc_category *rc_category_named(const rc_library *library, const rc_category *own,
                                     const rc_name *name);
const rc_category *rc_category_coded(const rc_library *library, const char *code);
void rc_unknown_category(const rc_library *library, const rc_category *own, rc_log *log,
                         const rc_origin *origin, const char *text);

/* Whether it is `outer`, or below it. */
static inline bool rc_is_within(const rc_category *category, const rc_category *outer)
{
    while (category && category != outer)
        category = category->parent;
    return category != NULL;
}

/* ---- factor_rules.c, index.c, unmatched.c ---------------------------------------------------- */

static inline bool rc_is_content(rc_factor factor)
{
    return factor == RC_HEAT_CONTENT || factor == RC_CARBON_CONTENT;
}

const char *rc_usual_unit(rc_factor factor);
const char *rc_factor_name(const rc_factor_row *row);
/* A row with its names looked up, or NULL with an error. `own` lists further categories. */
rc_row *rc_new_row(const rc_library *library, const rc_category *own, rc_log *log,
                   const rc_factor_row *given);
/* False, with an error, if a unit such as "kg CH4/t" names another gas. */
bool rc_check_gas(rc_log *log, const rc_origin *origin, rc_term figure, rc_gas gas);
void rc_annex_add(rc_annex *annex, rc_arena *arena, const rc_row *row);

/* Ends the filling. From here on, any number of threads may read the library. */
void rc_library_finish(rc_library *library);
void rc_index_fuel(const rc_library *library, rc_arena *arena, rc_known_fuel *fuel);
bool rc_row_covers_group(const rc_row *row, const rc_fuel *fuel);
void rc_push_candidate(rc_arena *arena, const rc_candidate **list, const rc_row *row,
                       bool by_group);

/* Logs each unmatched row that applies to some balance, and that none has the names for. */
bool rc_check_matches(const rc_library *library, const rc_match *matches, rc_log *log);

#endif
