/* The whole energy sector: each source's amount times its factors, and the totals up the tree. */
#ifndef REFCARBON_EMISSIONS_H
#define REFCARBON_EMISSIONS_H

#include "method/method.h"

enum { RC_CO2E = RC_GASES, RC_FIGURES };

/* Whose a factor is. */
enum { RC_DEFAULT = 1, RC_COUNTRY_SPECIFIC = 2, RC_PLANT_SPECIFIC = 4 };

typedef struct rc_figure {
    rc_term emissions;    /* NULL where nothing went into it */
    uint8_t tiers, kinds; /* a bit for each tier, from 1, and kind of factor that went into it */
    double co2e;          /* in a row: what it adds to the row's CO2e, in kt */
} rc_figure;

typedef enum rc_source_kind {
    RC_FROM_FUEL,
    RC_FROM_ACTIVITY,
    RC_FROM_MEASUREMENT, /* with no fuel or activity */
    RC_FROM_RECOVERY,    /* its figures are negative */
    RC_FROM_OTHERS       /* a memo item that sums other sources */
} rc_source_kind;
extern const char *const rc_source_kind_names[];

typedef struct rc_source {
    struct rc_source *next;
    rc_source_kind kind;
    const rc_category *category;
    const char *id;
    const rc_fuel *fuel;                  /* may be NULL */
    const rc_name *activity, *technology; /* so may these */
    rc_term amount;                       /* energy, or the activity; NULL if it has only gases */
    double largest_change;                /* by a script, to a fuel's energy */
    bool is_biomass;                      /* so its CO2 counts only in 1.D.3 */
    rc_figure gases[RC_GASES];
    rc_term factors[RC_GASES]; /* as they were given */
} rc_source;

/* ---- sources.c, source_list.c, burning.c, activities.c, measured.c --------------------------- */

/* Of a sealed balance. They are worked out once, so each figure is one node for every caller. */
bool rc_sources(rc_balance *balance, const rc_source **first);
bool rc_has_only_supply(const rc_balance *balance);

typedef struct rc_source_list {
    rc_balance *balance;
    rc_source *first, **end;
} rc_source_list;

/* The source that is like `model`, from `start` on; or else a new one, at the end of the list. */
rc_source *rc_source_like(rc_source_list *list, rc_source *start, const rc_source *model);
/* Names a gas of a source, and notes the tier of the row that it took, if any. */
void rc_set_gas(rc_balance *balance, rc_source *source, rc_gas gas, rc_term emissions,
                const rc_row *row);

/* Whether the tables ask for no other gas: CO2 transport and storage, and two memo items. */
bool rc_has_only_co2(const rc_balance *balance, const rc_category *category);

extern const rc_input rc_not_estimated;
bool rc_lacks_factor(rc_term emissions); /* of one source: whether that is why it is NE */
rc_term rc_key_for_gas(rc_log *log, rc_term key, rc_gas gas); /* a zero that keeps its keys */

/* CO2, CH4 and N2O, and any other that the sets have a factor of some fuel for. */
void rc_covered_gases(const rc_balance *balance, bool covered[RC_GASES]);
/* One gas from some fuel. `*row` becomes its main factor, or NULL. */
rc_term rc_burn(rc_balance *balance, rc_account *account, const rc_flow *flow, rc_term energy,
                rc_gas gas, const rc_row **row);
void rc_add_fuel_sources(rc_source_list *list);

/* A mass, a volume or an amount of carbon, as a mass of the gas. */
rc_term rc_mass_of_gas(rc_balance *balance, const rc_category *category, rc_term amount,
                       rc_gas gas);
void rc_add_activity_sources(rc_source_list *list);

/* Whether a measured figure stands for this gas. If so, the source gets the key IE for it. */
bool rc_yield_to_measured(rc_balance *balance, rc_source *source, rc_gas gas);
void rc_add_measured_sources(rc_source_list *list);

/* ---- tree.c ---------------------------------------------------------------------------------- */

typedef enum rc_row_level { RC_ROW_TOTAL, RC_ROW_GROUP, RC_ROW_SOURCE } rc_row_level;
extern const char *const rc_row_level_names[];

typedef struct rc_emission_row {
    struct rc_emission_row *next;
    const rc_category *category;
    rc_row_level level;
    const char *id;
    const rc_source *source; /* NULL for a sum */
    rc_term amount;          /* in a sum, the energy of its fuels */
    rc_figure figures[RC_FIGURES];
    rc_term equivalents[RC_GASES]; /* of a source: each gas as CO2e; NULL if it is no part of it */
} rc_emission_row;

/* In kt CO2/kt. */
typedef struct rc_potentials {
    rc_term of[RC_GASES]; /* NULL for a gas that is not in CO2e */
    rc_term fugitive_ch4; /* for the fossil methane of 1.B, if it has one of its own */
} rc_potentials;

/* For each category with anything in or below it: its total, groups, sources, and children. */
bool rc_emission_tree(rc_balance *balance, const rc_potentials *potentials,
                      const rc_emission_row **first);

#endif
