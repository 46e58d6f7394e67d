/*
 * librefcarbon: CO2 from fuel combustion by the IPCC Reference Approach.
 *
 * Fill a library with fuels and factors, enter one country and year in a balance, and seal it:
 *
 *     rc_arena arena = {0};
 *     rc_library *library = rc_library_new(&arena, NULL);     rc_library_add_fuel, _add_factor
 *     rc_balance *balance = rc_balance_new(&arena, library, "XYZ", 2020, RC_NET);
 *                                                             rc_balance_enter
 *     const rc_result *result = rc_reference_approach(balance);
 *     rc_arena_free(&arena);
 *
 * A call that can fail returns NULL or false and leaves its reasons in the log of the library or
 * the balance. The engine opens no file, prints nothing and has no global state. A library and its
 * balances belong to one thread at a time. Text is UTF-8, and is not copied unless a call says so.
 * Structs may gain fields at their ends: make them with designated initializers.
 */
#ifndef REFCARBON_H
#define REFCARBON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define RC_VERSION "0.3.0"

#if defined(__GNUC__)
#define RC_PRINTF(format, first) __attribute__((__format__(__printf__, format, first)))
#else
#define RC_PRINTF(format, first)
#endif

/* ---- Memory ---------------------------------------------------------------------------------- */

/*
 * `resize` works as realloc does, and frees when `size` is 0. When it fails, `exhausted` is called
 * and must not return. It may jump: every block belongs to an arena, so nothing leaks.
 */
typedef struct rc_memory {
    void *(*resize)(void *context, void *block, size_t old_size, size_t size);
    void (*exhausted)(void *context);
    void *context;
} rc_memory;

/* Memory that is released all at once. A zeroed arena uses malloc, and aborts when that fails. */
typedef struct rc_arena {
    const rc_memory *memory;
    struct rc_block *blocks;
    char *next;
    size_t room, size;
} rc_arena;

void *rc_alloc(rc_arena *arena, size_t size); /* zeroed */
char *rc_copy(rc_arena *arena, const char *text, size_t length);
char *rc_format(rc_arena *arena, const char *format, ...) RC_PRINTF(2, 3);
void rc_arena_free(rc_arena *arena);

/* ---- Places and messages --------------------------------------------------------------------- */

typedef struct rc_origin {
    const char *file;
    const char *sheet;     /* NULL outside a workbook */
    uint32_t line, column; /* from 1; 0 where unknown */
} rc_origin;

enum { RC_TEXT_SIZE = 512 };
typedef struct rc_text {
    char text[RC_TEXT_SIZE];
} rc_text;

/* "supply.csv:14", "wide.csv:14:3" or "book.xlsx:Sheet1!C14". */
rc_text rc_place(const rc_origin *origin);

typedef struct rc_message {
    struct rc_message *next;
    const char *kind; /* NULL for an error; else the notice's id, such as "implausible_factor" */
    rc_origin origin; /* its file is NULL where the message has no single place */
    const char *text;
    const char *subject; /* what a notice is about, such as a fuel; may be NULL */
    double size;         /* of the figure in its text, to find the largest of several; or 0 */
    const char *asks; /* of an error: "fuel" or "units", if its subject is a label to be mapped */
} rc_message;

typedef struct rc_log {
    rc_arena *arena;
    rc_message *first, *last;
    size_t errors;
} rc_log;

bool rc_error(rc_log *log, const rc_origin *origin, const char *format, ...) RC_PRINTF(3, 4);
void rc_notice(rc_log *log, const char *kind, const rc_origin *origin, const char *format, ...)
    RC_PRINTF(4, 5);
/* Notes of the last error that it would be settled by saying what a label means. */
void rc_log_ask(rc_log *log, const char *asks, const char *label);
/* Empties the log, and returns what it held. */
const rc_message *rc_log_take(rc_log *log);

/* ---- Units ----------------------------------------------------------------------------------- */

/* The exponents of the base dimensions, a few bits each, so that dimensions add as integers. */
typedef int32_t rc_dimension;
enum {
    RC_PURE = 0,
    RC_MASS = 1,         /* kt */
    RC_VOLUME = 1 << 6,  /* thousand m3 */
    RC_ENERGY = 1 << 12, /* TJ */
    RC_CARBON = 1 << 18, /* kt C */
    RC_ITEMS = 1 << 22,  /* a count of wells, mines or landings */
    RC_CO2 = 1 << 24,    /* kt CO2 */
    RC_LENGTH = 1 << 29  /* km */
};

/*
 * Which gases other than CO2 a mass is of: an exponent for each, so that they too add as integers.
 * It is 0 for "kt", and the same for "kt CH4" and "kg CH4/TJ".
 */
typedef int32_t rc_substance;

/* One of this unit is times / over of the base units above. */
typedef struct rc_unit {
    const char *name;
    double times, over;
    rc_dimension dimension;
    rc_substance substance;
    rc_dimension per; /* of what stands below the line, which tells g/kg from m3/m3 */
} rc_unit;

/* What an ambiguous spelling means in one inventory: "ton" is "short ton", say. */
typedef struct rc_reading {
    const struct rc_reading *next;
    const char *spelling, *meaning;
} rc_reading;

bool rc_unit_parse(rc_unit *unit, const char *text, const rc_reading *readings, rc_text *problem);
bool rc_unit_is_ambiguous(const char *spelling);
rc_text rc_base_unit(rc_dimension dimension);

/* ---- Quantities: a number is a node ---------------------------------------------------------- */

typedef enum rc_basis { RC_UNSTATED, RC_NET, RC_GROSS } rc_basis;
extern const char *const rc_basis_names[]; /* each list of names ends with NULL */

enum { RC_KEY_NO = 1, RC_KEY_NA = 2, RC_KEY_NE = 4, RC_KEY_IE = 8, RC_KEY_C = 16 };
enum { RC_KEYS_INCOMPLETE = RC_KEY_NE | RC_KEY_C };
extern const char *const rc_key_names[]; /* in the order of the bits */

typedef enum rc_op {
    RC_INPUT, /* the node is an rc_input */
    RC_LABEL, /* the node is an rc_label: `left` under a name */
    RC_NIL,   /* zero, in place of `left` if there is one */
    RC_ADD,
    RC_SUB,
    RC_MUL,
    RC_DIV,
    RC_MIN,
    RC_MAX
} rc_op;

typedef struct rc_quantity {
    double value; /* in base units */
    const struct rc_quantity *left, *right;
    const rc_unit *unit; /* the unit to show it in; NULL for the base unit */
    rc_dimension dimension;
    uint8_t op;    /* rc_op */
    uint8_t basis; /* rc_basis */
    uint8_t keys;  /* the notation keys that went into it */
    bool blank;    /* no number went into it, so it is a zero of any dimension */
    bool derived;  /* it is energy that was calculated, not given */
    bool assumed;  /* it took the inventory's basis for want of its own */
    rc_substance substance;
} rc_quantity;

typedef enum rc_input_kind { RC_CONSTANT, RC_DATUM, RC_FACTOR } rc_input_kind;

/* A leaf of the graph. Set its fields, then call rc_input_init. */
typedef struct rc_input {
    rc_quantity quantity;
    double given;        /* in its own unit */
    double uncertainty;  /* half the 95% interval in percent, if has_uncertainty */
    double lower, upper; /* the ends of the 95% interval in its own unit, if has_limits */
    rc_origin origin;
    const char *source;
    rc_input_kind kind;
    bool has_uncertainty, has_limits;
    const char *what; /* a factor's name */
} rc_input;

/* With `keys` it is a notation key, and `unit` may be NULL. Returns what is wrong, or NULL. */
const char *rc_input_init(rc_input *input, const rc_unit *unit, rc_basis basis, unsigned keys);

typedef struct rc_label {
    rc_quantity quantity;
    const char *what;
    const char *fuel, *flow; /* ids, or NULL */
    const rc_origin *origin; /* the script's line, where a script is behind it */
} rc_label;

typedef enum rc_fault {
    RC_SOUND,
    RC_WRONG_DIMENSION,
    RC_WRONG_BASIS,
    RC_ZERO_DIVISOR,
    RC_OVERFLOW
} rc_fault;

/* Makes `node` the result of RC_ADD to RC_MAX. It points at its operands, which must outlive it. */
rc_fault rc_combine(rc_quantity *node, rc_op op, const rc_quantity *a, const rc_quantity *b);
double rc_value_in(const rc_quantity *quantity, const rc_unit *unit);
rc_text rc_show(const rc_quantity *quantity); /* "4,300 TJ", "NO" */
rc_text rc_show_keys(unsigned keys);          /* "NO,IE" */

enum { RC_NUMBER_SIZE = 48 };
/* The shortest digits that read back as exactly `value`, in any locale. Returns their length. */
size_t rc_write_number(char text[RC_NUMBER_SIZE], double value);

/* ---- Fuels, flows and factors ---------------------------------------------------------------- */

typedef enum rc_group {
    RC_LIQUID,
    RC_SOLID,
    RC_GASEOUS,
    RC_OTHER_FOSSIL,
    RC_PEAT,
    RC_BIOMASS,
    RC_GROUPS
} rc_group;
extern const char *const rc_group_names[];

typedef enum rc_kind { RC_PRIMARY, RC_SECONDARY } rc_kind;
extern const char *const rc_kind_names[];

typedef struct rc_fuel {
    const char *id, *name;
    rc_group group;
    rc_kind kind;
    const char *aliases; /* joined by ";" or "|"; may be NULL */
    rc_origin origin;
} rc_fuel;

typedef enum rc_role {
    RC_SUPPLY,   /* counts in apparent consumption, with its sign */
    RC_BUNKER,   /* the same, and is a memo item */
    RC_EXCLUDED, /* activity data for excluded carbon */
    RC_BURNT,    /* a category of the sectoral approach */
    RC_BETWEEN   /* lies between supply and use: transformation, transfers, losses */
} rc_role;
extern const char *const rc_role_names[];

/* What to make of a negative amount in a data row. */
typedef enum rc_negative {
    RC_NEGATIVE_IS_ODD,
    RC_NEGATIVE_IS_USUAL,
    RC_NEGATIVE_IS_WRONG
} rc_negative;

typedef struct rc_flow {
    const char *id;
    rc_role role;
    int sign;             /* in apparent consumption: 1, -1 or 0 */
    const char *category; /* "1.A.3.b", for fuel burnt */
    const char *aliases;
    size_t order;
    rc_negative negative;
    bool is_own; /* an adjustment defined it */
    /* Private: a branch is the part of the flow `whole` that is `in` a category, or technology. */
    const struct rc_flow *whole;
    const struct rc_category *in;
    const struct rc_name *technology;
} rc_flow;

typedef enum rc_factor {
    RC_HEAT_CONTENT,
    RC_CARBON_CONTENT,
    RC_FRACTION_EXCLUDED,
    RC_FRACTION_OXIDISED,
    RC_NET_PER_GROSS,
    RC_CH4,
    RC_N2O,
    RC_NOX,
    RC_CO,
    RC_NMVOC,
    RC_SULPHUR_CONTENT,
    RC_SULPHUR_RETENTION,
    RC_FACTORS
} rc_factor;
extern const char *const rc_factor_names[];

/* The released fields keep their order. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding) */
typedef struct rc_factor_row {
    const char *fuel; /* a fuel or a group */
    rc_factor factor;
    const rc_quantity *value;
    const char *flow, *country; /* NULL for any */
    int first_year, last_year;  /* 0 for any */
    const char *notice;         /* given wherever the row is used; may be NULL */
    rc_origin origin;
    const char *set;         /* filled in: the set's name, or NULL for a script's row */
    const char *reason;      /* a script's */
    bool optional;           /* it is no error if nothing defines its fuel or flow */
    bool country_is_implied; /* by its set, so that it ranks as a row that names none */
    int step, serial;        /* filled in, as for an entry */
    int layer;               /* filled in: a row of a higher layer wins */
    /* Private: a row may be for a category and a technology, and for an activity with no `fuel`. */
    const char *category, *technology, *activity;
    int of_activity;  /* which of an activity's factors it is, in place of `factor` */
    int tier;         /* 0 if it is not stated */
    bool is_default;  /* of the Guidelines */
    bool is_midpoint; /* of a range that has no central value */
} rc_factor_row;

/* ---- The library: layered sets of fuels and factors ------------------------------------------ */

typedef struct rc_library rc_library;
typedef struct rc_name rc_name;

/* Reduces a name to what counts when names are matched; `bare` also drops footnote marks. */
typedef void rc_name_normaliser(rc_text *key, const char *name, bool bare);

/* Without a normaliser, ASCII case, spaces and punctuation do not count. */
rc_library *rc_library_new(rc_arena *arena, rc_name_normaliser *normalise);
rc_log *rc_library_log(rc_library *library);
/* What is added from here on beats all before it. Add everything before the first balance. */
void rc_library_begin_set(rc_library *library, const char *name);
bool rc_library_add_fuel(rc_library *library, const rc_fuel *fuel);
bool rc_library_add_factor(rc_library *library, const rc_factor_row *row);
/* A factor beyond `margin` times the limits that `defaults` has for it gets a notice. */
void rc_library_set_default_limits(rc_library *library, rc_library *defaults, double margin);
/* Logs each row that has fitted a balance, and whose fuel or flow no balance has defined. */
bool rc_library_check_names(rc_library *library);
/* The library's copy of a name, which matches in constant time. */
const rc_name *rc_name_of(rc_library *library, const char *text);

/* ---- The balance: one country and year ------------------------------------------------------- */

typedef struct rc_balance rc_balance;

typedef struct rc_entry {
    const rc_fuel *fuel;
    const rc_flow *flow;
    const rc_quantity *amount;
    const char *detail; /* a data row's detail or a script's reason; may be NULL */
    rc_origin origin;
    int step;   /* 0 for data, else the number of the adjustment that made it */
    int serial; /* counts the entries and factors that adjustments have made, from 1 */
} rc_entry;

rc_balance *rc_balance_new(rc_arena *arena, rc_library *library, const char *country, int year,
                           rc_basis basis);
rc_log *rc_balance_log(rc_balance *balance);
/* A data row. It waits if an adjustment has yet to define its fuel or flow. */
void rc_balance_enter(rc_balance *balance, const rc_name *fuel, const rc_name *flow,
                      const rc_input *amount, const char *detail);

/* Adjustments. What follows rc_balance_begin_step is that adjustment's work. */
int rc_balance_begin_step(rc_balance *balance);
bool rc_balance_add(rc_balance *balance, const rc_entry *entry);
bool rc_balance_set_factor(rc_balance *balance, const rc_factor_row *row);
bool rc_balance_define_fuel(rc_balance *balance, const rc_fuel *fuel);
bool rc_balance_define_flow(rc_balance *balance, const char *id, int sign);
/* Logs the rows that still wait, or with `misspelt_only` those that are close to a known name. */
bool rc_balance_check_names(rc_balance *balance, bool misspelt_only);

const rc_fuel *rc_balance_fuel(rc_balance *balance, const char *name);
const rc_flow *rc_balance_flow(rc_balance *balance, const char *name);
/* To iterate, begin with NULL; the end is NULL. Entries come by fuel, flow and step. */
const rc_fuel *rc_balance_next_fuel(const rc_balance *balance, const rc_fuel *after);
const rc_flow *rc_balance_next_flow(const rc_balance *balance, const rc_flow *after);
const rc_entry *rc_balance_next_entry(rc_balance *balance, const rc_fuel *fuel,
                                      const rc_entry *after);
/* False if it holds no number, and no notation key but those of missing data. */
bool rc_balance_has_values(const rc_balance *balance);

/* The figures so far. Energy, and factors that involve it, are in the balance's basis. */
const rc_quantity *rc_amount(rc_balance *balance, const rc_fuel *fuel, const rc_flow *flow);
const rc_quantity *rc_energy(rc_balance *balance, const rc_fuel *fuel, const rc_flow *flow);
const rc_quantity *rc_apparent_consumption(rc_balance *balance, const rc_fuel *fuel);
const rc_quantity *rc_factor_in_force(rc_balance *balance, const rc_fuel *fuel, rc_factor factor,
                                      const rc_flow *flow);

typedef struct rc_use {
    const struct rc_use *next;
    const rc_factor_row *row;
    bool met_amount; /* other than zero */
} rc_use;

/* The rows that this fuel's figures have drawn on, and the rows that nothing overrides. */
const rc_use *rc_factors_used(const rc_balance *balance, const rc_fuel *fuel);
const rc_use *rc_factors_in_force(rc_balance *balance, const rc_fuel *fuel);

/* ---- The Reference Approach ------------------------------------------------------------------ */

typedef enum rc_level { RC_LEVEL_FUEL, RC_LEVEL_GROUP, RC_LEVEL_TOTAL, RC_LEVEL_MEMO } rc_level;
extern const char *const rc_level_names[];

typedef struct rc_line {
    struct rc_line *next;
    rc_level level;
    const char *id;
    const rc_fuel *fuel; /* NULL above the level of a fuel */
    const rc_quantity *energy, *carbon, *excluded, *net, *co2;
    const rc_quantity *oxidised; /* NULL above the level of a fuel, or where none was needed */
} rc_line;

typedef struct rc_result {
    const rc_line *lines;             /* fuels, fossil groups, the total, the memo items */
    const rc_line *groups[RC_GROUPS]; /* NULL where a fossil group has no fuel */
    const rc_line *total, *biomass, *bunkers;
} rc_result;

/* Seals the balance and runs the method. */
const rc_result *rc_reference_approach(rc_balance *balance);

typedef struct rc_totals {
    double fossil, biomass, bunkers; /* kt CO2 */
} rc_totals;

/* The totals after the first `steps` adjustments. A fuel that lacks a factor then counts as 0. */
rc_totals rc_totals_after(rc_balance *balance, int steps);
/* The energy that Table 1.A(c) takes out of a fuel's apparent consumption. */
const rc_quantity *rc_non_energy_use(rc_balance *balance, const rc_fuel *fuel);

/* ---- The sectoral approach, and the gap between the two -------------------------------------- */

typedef enum rc_gas {
    RC_GAS_CO2,
    RC_GAS_CH4,
    RC_GAS_N2O,
    RC_GAS_NOX,
    RC_GAS_CO,
    RC_GAS_NMVOC,
    RC_GAS_SO2,
    RC_GASES
} rc_gas;
extern const char *const rc_gas_names[];

typedef struct rc_combustion {
    struct rc_combustion *next;
    const rc_flow *flow;
    const rc_fuel *fuel;
    const rc_quantity *energy;
    /* The key NE where a factor is missing; NULL for a gas that no set of the library covers. */
    const rc_quantity *emissions[RC_GASES];
    bool is_recovered;
} rc_combustion;

/* By flow and fuel. `*first` is NULL where the balance has no fuel burnt. */
bool rc_sectoral_approach(rc_balance *balance, bool co2_only, const rc_combustion **first);

typedef enum rc_sum_level {
    RC_SUM_FUEL,     /* one fuel in one category */
    RC_SUM_CATEGORY, /* it follows its fuels */
    RC_SUM_TOTAL,    /* all of 1.A */
    RC_SUM_MEMO      /* the CO2 of biomass, which is in no other sum */
} rc_sum_level;
extern const char *const rc_sum_level_names[];

/* A figure that nothing went into is NULL. */
typedef struct rc_emission_sum {
    struct rc_emission_sum *next;
    rc_sum_level level;
    const rc_flow *flow; /* NULL above the level of a category */
    const rc_fuel *fuel; /* NULL above the level of a fuel */
    const rc_quantity *energy;
    const rc_quantity *co2_energy; /* the part of it that `emissions[RC_GAS_CO2]` is from */
    const rc_quantity *emissions[RC_GASES];
    const rc_quantity *co2e;
} rc_emission_sum;

/*
 * The sectoral approach with its totals. `potentials` has the warming potential of each gas that
 * counts in CO2e beside CO2, in kt CO2/kt. `*first` is NULL where the balance has no fuel burnt.
 */
bool rc_sectoral_totals(rc_balance *balance, const rc_quantity *const potentials[RC_GASES],
                        const rc_emission_sum **first);

/* In an array by fossil group, the fossil total takes the place of biomass. */
enum { RC_FOSSIL = RC_BIOMASS };

/* The sectoral figures that a country has worked out elsewhere. */
typedef struct rc_supplied {
    const rc_quantity *co2[RC_GROUPS];    /* by fossil group; NULL where there is none */
    const rc_quantity *energy[RC_GROUPS]; /* the same, in the balance's basis */
} rc_supplied;

/* A row of Table 1.A(c). Energy is in TJ and CO2 in kt; a number that cannot be given is NaN. */
typedef struct rc_comparison {
    struct rc_comparison *next;
    const char *group; /* or "fossil" */
    double reference_energy, sectoral_energy, energy_difference_pct;
    double reference_co2, sectoral_co2, co2_difference_pct;
    double reference_less_non_energy, less_non_energy_difference_pct;
    const rc_quantity *sectoral; /* the CO2; may be NULL */
    const rc_quantity *burnt;    /* private: the sectoral energy; may be NULL */
} rc_comparison;

/*
 * Seals the balance and sets its result beside the supplied figures, or if `supplied` is NULL
 * beside its own fuel burnt. `*first` is NULL where there is nothing to compare with.
 */
bool rc_compare(rc_balance *balance, const rc_supplied *supplied, const rc_comparison **first);

typedef enum rc_cause {
    RC_CAUSE_STATISTICAL_DIFFERENCE,
    RC_CAUSE_REFINERIES,
    RC_CAUSE_SOLID_TRANSFORMATION,
    RC_CAUSE_OTHER_TRANSFORMATION,
    RC_CAUSE_TRANSFERS,
    RC_CAUSE_LOSSES,
    RC_CAUSE_UNCOUNTED_SUPPLY,
    RC_CAUSE_EXCLUDED_CARBON,
    RC_CAUSE_FACTORS,
    RC_CAUSE_ADJUSTMENTS,
    RC_CAUSE_UNEXPLAINED,
    RC_CAUSES
} rc_cause;
extern const char *const rc_cause_names[];

/* Splits one fuel's reference minus sectoral CO2. A cause that plays no part is NULL. */
bool rc_reconcile(rc_balance *balance, const rc_fuel *fuel, const rc_quantity *causes[RC_CAUSES]);

typedef struct rc_fuel_gap {
    struct rc_fuel_gap *next;
    const rc_fuel *fuel;
    const rc_quantity *causes[RC_CAUSES];
} rc_fuel_gap;

/* The arrays are by fossil group. */
typedef struct rc_gap {
    const rc_fuel_gap *fuels;
    bool has_group[RC_GROUPS];
    const rc_quantity *causes[RC_GROUPS][RC_CAUSES];
    const rc_quantity *supplied[RC_GROUPS]; /* the computed sectoral CO2 less the supplied */
} rc_gap;

/* The same for all fossil fuels, summed. `*gap` is NULL where none of them is burnt. */
bool rc_reconcile_all(rc_balance *balance, const rc_supplied *supplied, const rc_gap **gap);

/* ---- Uncertainty: 2006 Guidelines, Volume 1, Chapter 3 --------------------------------------- */

/* The graph in the order of calculation. It takes in each quantity that it is asked about. */
typedef struct rc_tape rc_tape;

/* Data that state no uncertainty take `usual`, in percent. It lives in the log's arena. */
rc_tape *rc_tape_new(rc_log *log, double usual);
/* Gives one such input a percentage of its own, before the tape is asked about it. */
void rc_tape_assume(rc_tape *tape, const rc_quantity *input, double percent);
bool rc_is_uncertain(rc_tape *tape, const rc_quantity *quantity);

typedef struct rc_interval {
    const rc_quantity *figure;
    double lower, upper; /* filled in: the ends of its 95% interval, in base units */
} rc_interval;

/* Approach 1: error propagation. Lopsided limits count by their larger side. */
bool rc_propagate(rc_tape *tape, rc_interval *intervals, size_t count);

enum { RC_LEAST_DRAWS = 100, RC_MOST_DRAWS = 1000000000 };

typedef struct rc_simulation {
    size_t draws;
    uint64_t seed;
    size_t threads; /* the result does not depend on it */
    /* Called on the caller's thread while no other runs, so it may jump. False stops the work. */
    bool (*progress)(void *context, double done);
    void *context;
    double *sample; /* takes the first `sample_size` draws of the first figure */
    size_t sample_size;
} rc_simulation;

/* Approach 2: Monte Carlo. It is fastest with the figure that depends on the others first. */
bool rc_simulate(rc_tape *tape, rc_interval *intervals, size_t count, const rc_simulation *how);

typedef struct rc_share {
    const rc_input *input;
    const rc_label *entry; /* the script's entry that it is part of; may be NULL */
    double half_width;     /* of its own interval, in base units */
    double share;          /* of the figure's variance, to first order */
} rc_share;

/* The tape's uncertain inputs, by share. Without `larger_side`, both sides of limits count. */
const rc_share *rc_rank(rc_tape *tape, const rc_quantity *figure, bool larger_side, size_t *count);

/* ---- Earlier names, which keep working ------------------------------------------------------- */

typedef rc_name_normaliser rc_folder;
void rc_library_set_yardstick(rc_library *library, rc_library *yardstick, double margin);

#endif
