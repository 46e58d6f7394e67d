/*
 * Every public name of release 0.1.0's refcarbon.h. Compiled with -Werror and linked, this fails
 * if one is gone or has another type, place or value.
 */
#include <refcarbon.h>
#include <stdio.h>
#include <string.h>

#define SAME(a, b) __builtin_types_compatible_p(a, b)
#define TYPE(name, old) _Static_assert(SAME(name, old), #name " is another type")
#define VALUE(name, old) _Static_assert(name == old, #name " has another value")
#define COUNT(name, old) _Static_assert(name >= old, #name " has shrunk")
#define POINTER_TO(type, field) __typeof__(&((type *)0)->field)
#define FIELD(type, field)                                                                         \
    _Static_assert(offsetof(type, field) == offsetof(struct old_##type, field) &&                  \
                       SAME(POINTER_TO(type, field), POINTER_TO(struct old_##type, field)),        \
                   #type "." #field " has another place or type")
#define NAMES(list, ...) begins_with(#list, list, (const char *const[]){__VA_ARGS__, NULL})

#ifndef REFCARBON_H
#error "REFCARBON_H is gone"
#endif
const char version[] = RC_VERSION;
void print_like(const char *format, ...) RC_PRINTF(1, 2);

VALUE(RC_TEXT_SIZE, 512);
VALUE(RC_PURE, 0);
VALUE(RC_MASS, 1);
VALUE(RC_VOLUME, 64);
VALUE(RC_ENERGY, 4096);
VALUE(RC_CARBON, 262144);
VALUE(RC_CO2, 16777216);
VALUE(RC_UNSTATED, 0);
VALUE(RC_NET, 1);
VALUE(RC_GROSS, 2);
VALUE(RC_KEY_NO, 1);
VALUE(RC_KEY_NA, 2);
VALUE(RC_KEY_NE, 4);
VALUE(RC_KEY_IE, 8);
VALUE(RC_KEY_C, 16);
VALUE(RC_KEYS_INCOMPLETE, 20);
VALUE(RC_INPUT, 0);
VALUE(RC_LABEL, 1);
VALUE(RC_NIL, 2);
VALUE(RC_ADD, 3);
VALUE(RC_SUB, 4);
VALUE(RC_MUL, 5);
VALUE(RC_DIV, 6);
VALUE(RC_MIN, 7);
VALUE(RC_MAX, 8);
VALUE(RC_CONSTANT, 0);
VALUE(RC_DATUM, 1);
VALUE(RC_FACTOR, 2);
VALUE(RC_SOUND, 0);
VALUE(RC_WRONG_DIMENSION, 1);
VALUE(RC_WRONG_BASIS, 2);
VALUE(RC_ZERO_DIVISOR, 3);
VALUE(RC_OVERFLOW, 4);
VALUE(RC_NUMBER_SIZE, 48);
VALUE(RC_LIQUID, 0);
VALUE(RC_SOLID, 1);
VALUE(RC_GASEOUS, 2);
VALUE(RC_OTHER_FOSSIL, 3);
VALUE(RC_PEAT, 4);
VALUE(RC_BIOMASS, 5);
COUNT(RC_GROUPS, 6);
VALUE(RC_PRIMARY, 0);
VALUE(RC_SECONDARY, 1);
VALUE(RC_SUPPLY, 0);
VALUE(RC_BUNKER, 1);
VALUE(RC_EXCLUDED, 2);
VALUE(RC_BURNT, 3);
VALUE(RC_BETWEEN, 4);
VALUE(RC_NEGATIVE_IS_ODD, 0);
VALUE(RC_NEGATIVE_IS_USUAL, 1);
VALUE(RC_NEGATIVE_IS_WRONG, 2);
VALUE(RC_HEAT_CONTENT, 0);
VALUE(RC_CARBON_CONTENT, 1);
VALUE(RC_FRACTION_EXCLUDED, 2);
VALUE(RC_FRACTION_OXIDISED, 3);
VALUE(RC_NET_PER_GROSS, 4);
VALUE(RC_CH4, 5);
VALUE(RC_N2O, 6);
VALUE(RC_NOX, 7);
VALUE(RC_CO, 8);
VALUE(RC_NMVOC, 9);
VALUE(RC_SULPHUR_CONTENT, 10);
VALUE(RC_SULPHUR_RETENTION, 11);
COUNT(RC_FACTORS, 12);
VALUE(RC_LEVEL_FUEL, 0);
VALUE(RC_LEVEL_GROUP, 1);
VALUE(RC_LEVEL_TOTAL, 2);
VALUE(RC_LEVEL_MEMO, 3);
VALUE(RC_GAS_CO2, 0);
VALUE(RC_GAS_CH4, 1);
VALUE(RC_GAS_N2O, 2);
VALUE(RC_GAS_NOX, 3);
VALUE(RC_GAS_CO, 4);
VALUE(RC_GAS_NMVOC, 5);
VALUE(RC_GAS_SO2, 6);
COUNT(RC_GASES, 7);
VALUE(RC_CAUSE_STATISTICAL_DIFFERENCE, 0);
VALUE(RC_CAUSE_REFINERIES, 1);
VALUE(RC_CAUSE_SOLID_TRANSFORMATION, 2);
VALUE(RC_CAUSE_OTHER_TRANSFORMATION, 3);
VALUE(RC_CAUSE_TRANSFERS, 4);
VALUE(RC_CAUSE_LOSSES, 5);
VALUE(RC_CAUSE_UNCOUNTED_SUPPLY, 6);
VALUE(RC_CAUSE_EXCLUDED_CARBON, 7);
VALUE(RC_CAUSE_FACTORS, 8);
VALUE(RC_CAUSE_ADJUSTMENTS, 9);
VALUE(RC_CAUSE_UNEXPLAINED, 10);
COUNT(RC_CAUSES, 11);
VALUE(RC_LEAST_DRAWS, 100);
VALUE(RC_MOST_DRAWS, 1000000000);

TYPE(rc_dimension, int32_t);
TYPE(rc_basis, enum rc_basis);
TYPE(rc_op, enum rc_op);
TYPE(rc_input_kind, enum rc_input_kind);
TYPE(rc_fault, enum rc_fault);
TYPE(rc_group, enum rc_group);
TYPE(rc_kind, enum rc_kind);
TYPE(rc_role, enum rc_role);
TYPE(rc_negative, enum rc_negative);
TYPE(rc_factor, enum rc_factor);
TYPE(rc_library, struct rc_library);
TYPE(rc_name, struct rc_name);
TYPE(rc_folder, void(rc_text *, const char *, bool));
TYPE(rc_balance, struct rc_balance);
TYPE(rc_level, enum rc_level);
TYPE(rc_gas, enum rc_gas);
TYPE(rc_cause, enum rc_cause);
TYPE(rc_tape, struct rc_tape);

struct old_rc_memory {
    void *(*resize)(void *context, void *block, size_t old_size, size_t size);
    void (*exhausted)(void *context);
    void *context;
};
TYPE(rc_memory, struct rc_memory);
FIELD(rc_memory, resize);
FIELD(rc_memory, exhausted);
FIELD(rc_memory, context);

struct old_rc_arena {
    const rc_memory *memory;
    struct rc_block *blocks;
    char *next;
    size_t room, size;
};
TYPE(rc_arena, struct rc_arena);
FIELD(rc_arena, memory);
FIELD(rc_arena, blocks);
FIELD(rc_arena, next);
FIELD(rc_arena, room);
FIELD(rc_arena, size);

struct old_rc_origin {
    const char *file;
    const char *sheet;
    uint32_t line, column;
};
TYPE(rc_origin, struct rc_origin);
FIELD(rc_origin, file);
FIELD(rc_origin, sheet);
FIELD(rc_origin, line);
FIELD(rc_origin, column);

struct old_rc_text {
    char text[RC_TEXT_SIZE];
};
TYPE(rc_text, struct rc_text);
FIELD(rc_text, text);

struct old_rc_message {
    struct rc_message *next;
    const char *kind;
    rc_origin origin;
    const char *text;
};
TYPE(rc_message, struct rc_message);
FIELD(rc_message, next);
FIELD(rc_message, kind);
FIELD(rc_message, origin);
FIELD(rc_message, text);

struct old_rc_log {
    rc_arena *arena;
    rc_message *first, *last;
    size_t errors;
};
TYPE(rc_log, struct rc_log);
FIELD(rc_log, arena);
FIELD(rc_log, first);
FIELD(rc_log, last);
FIELD(rc_log, errors);

struct old_rc_unit {
    const char *name;
    double times, over;
    rc_dimension dimension;
};
TYPE(rc_unit, struct rc_unit);
FIELD(rc_unit, name);
FIELD(rc_unit, times);
FIELD(rc_unit, over);
FIELD(rc_unit, dimension);

struct old_rc_reading {
    const struct rc_reading *next;
    const char *spelling, *meaning;
};
TYPE(rc_reading, struct rc_reading);
FIELD(rc_reading, next);
FIELD(rc_reading, spelling);
FIELD(rc_reading, meaning);

struct old_rc_quantity {
    double value;
    const struct rc_quantity *left, *right;
    const rc_unit *unit;
    rc_dimension dimension;
    uint8_t op;
    uint8_t basis;
    uint8_t keys;
    bool blank;
    bool derived;
    bool assumed;
};
TYPE(rc_quantity, struct rc_quantity);
FIELD(rc_quantity, value);
FIELD(rc_quantity, left);
FIELD(rc_quantity, right);
FIELD(rc_quantity, unit);
FIELD(rc_quantity, dimension);
FIELD(rc_quantity, op);
FIELD(rc_quantity, basis);
FIELD(rc_quantity, keys);
FIELD(rc_quantity, blank);
FIELD(rc_quantity, derived);
FIELD(rc_quantity, assumed);

struct old_rc_input {
    rc_quantity quantity;
    double given;
    double uncertainty;
    double lower, upper;
    rc_origin origin;
    const char *source;
    rc_input_kind kind;
    bool has_uncertainty, has_limits;
    const char *what;
};
TYPE(rc_input, struct rc_input);
FIELD(rc_input, quantity);
FIELD(rc_input, given);
FIELD(rc_input, uncertainty);
FIELD(rc_input, lower);
FIELD(rc_input, upper);
FIELD(rc_input, origin);
FIELD(rc_input, source);
FIELD(rc_input, kind);
FIELD(rc_input, has_uncertainty);
FIELD(rc_input, has_limits);
FIELD(rc_input, what);

struct old_rc_label {
    rc_quantity quantity;
    const char *what;
    const char *fuel, *flow;
    const rc_origin *origin;
};
TYPE(rc_label, struct rc_label);
FIELD(rc_label, quantity);
FIELD(rc_label, what);
FIELD(rc_label, fuel);
FIELD(rc_label, flow);
FIELD(rc_label, origin);

struct old_rc_fuel {
    const char *id, *name;
    rc_group group;
    rc_kind kind;
    const char *aliases;
    rc_origin origin;
};
TYPE(rc_fuel, struct rc_fuel);
FIELD(rc_fuel, id);
FIELD(rc_fuel, name);
FIELD(rc_fuel, group);
FIELD(rc_fuel, kind);
FIELD(rc_fuel, aliases);
FIELD(rc_fuel, origin);

struct old_rc_flow {
    const char *id;
    rc_role role;
    int sign;
    const char *category;
    const char *aliases;
    size_t order;
    rc_negative negative;
    bool is_own;
};
TYPE(rc_flow, struct rc_flow);
FIELD(rc_flow, id);
FIELD(rc_flow, role);
FIELD(rc_flow, sign);
FIELD(rc_flow, category);
FIELD(rc_flow, aliases);
FIELD(rc_flow, order);
FIELD(rc_flow, negative);
FIELD(rc_flow, is_own);

struct old_rc_factor_row {
    const char *fuel;
    rc_factor factor;
    const rc_quantity *value;
    const char *flow, *country;
    int first_year, last_year;
    const char *notice;
    rc_origin origin;
    const char *set;
    const char *reason;
    bool optional;
    int step, serial;
    int layer;
};
TYPE(rc_factor_row, struct rc_factor_row);
FIELD(rc_factor_row, fuel);
FIELD(rc_factor_row, factor);
FIELD(rc_factor_row, value);
FIELD(rc_factor_row, flow);
FIELD(rc_factor_row, country);
FIELD(rc_factor_row, first_year);
FIELD(rc_factor_row, last_year);
FIELD(rc_factor_row, notice);
FIELD(rc_factor_row, origin);
FIELD(rc_factor_row, set);
FIELD(rc_factor_row, reason);
FIELD(rc_factor_row, optional);
FIELD(rc_factor_row, step);
FIELD(rc_factor_row, serial);
FIELD(rc_factor_row, layer);

struct old_rc_entry {
    const rc_fuel *fuel;
    const rc_flow *flow;
    const rc_quantity *amount;
    const char *detail;
    rc_origin origin;
    int step;
    int serial;
};
TYPE(rc_entry, struct rc_entry);
FIELD(rc_entry, fuel);
FIELD(rc_entry, flow);
FIELD(rc_entry, amount);
FIELD(rc_entry, detail);
FIELD(rc_entry, origin);
FIELD(rc_entry, step);
FIELD(rc_entry, serial);

struct old_rc_use {
    const struct rc_use *next;
    const rc_factor_row *row;
    bool met_amount;
};
TYPE(rc_use, struct rc_use);
FIELD(rc_use, next);
FIELD(rc_use, row);
FIELD(rc_use, met_amount);

struct old_rc_line {
    struct rc_line *next;
    rc_level level;
    const char *id;
    const rc_fuel *fuel;
    const rc_quantity *energy, *carbon, *excluded, *net, *co2;
    const rc_quantity *oxidised;
};
TYPE(rc_line, struct rc_line);
FIELD(rc_line, next);
FIELD(rc_line, level);
FIELD(rc_line, id);
FIELD(rc_line, fuel);
FIELD(rc_line, energy);
FIELD(rc_line, carbon);
FIELD(rc_line, excluded);
FIELD(rc_line, net);
FIELD(rc_line, co2);
FIELD(rc_line, oxidised);

struct old_rc_result {
    const rc_line *lines;
    const rc_line *groups[RC_GROUPS];
    const rc_line *total, *biomass, *bunkers;
};
TYPE(rc_result, struct rc_result);
FIELD(rc_result, lines);
FIELD(rc_result, groups);
FIELD(rc_result, total);
FIELD(rc_result, biomass);
FIELD(rc_result, bunkers);

struct old_rc_totals {
    double fossil, biomass, bunkers;
};
TYPE(rc_totals, struct rc_totals);
FIELD(rc_totals, fossil);
FIELD(rc_totals, biomass);
FIELD(rc_totals, bunkers);

struct old_rc_combustion {
    struct rc_combustion *next;
    const rc_flow *flow;
    const rc_fuel *fuel;
    const rc_quantity *energy;
    const rc_quantity *emissions[RC_GASES];
};
TYPE(rc_combustion, struct rc_combustion);
FIELD(rc_combustion, next);
FIELD(rc_combustion, flow);
FIELD(rc_combustion, fuel);
FIELD(rc_combustion, energy);
FIELD(rc_combustion, emissions);

struct old_rc_interval {
    const rc_quantity *figure;
    double lower, upper;
};
TYPE(rc_interval, struct rc_interval);
FIELD(rc_interval, figure);
FIELD(rc_interval, lower);
FIELD(rc_interval, upper);

struct old_rc_simulation {
    size_t draws;
    uint64_t seed;
    size_t threads;
    bool (*progress)(void *context, double done);
    void *context;
    double *sample;
    size_t sample_size;
};
TYPE(rc_simulation, struct rc_simulation);
FIELD(rc_simulation, draws);
FIELD(rc_simulation, seed);
FIELD(rc_simulation, threads);
FIELD(rc_simulation, progress);
FIELD(rc_simulation, context);
FIELD(rc_simulation, sample);
FIELD(rc_simulation, sample_size);

struct old_rc_share {
    const rc_input *input;
    const rc_label *entry;
    double half_width;
    double share;
};
TYPE(rc_share, struct rc_share);
FIELD(rc_share, input);
FIELD(rc_share, entry);
FIELD(rc_share, half_width);
FIELD(rc_share, share);

void *(*old_rc_alloc)(rc_arena *arena, size_t size) = rc_alloc;
char *(*old_rc_copy)(rc_arena *arena, const char *text, size_t length) = rc_copy;
char *(*old_rc_format)(rc_arena *arena, const char *format, ...) = rc_format;
void (*old_rc_arena_free)(rc_arena *arena) = rc_arena_free;
rc_text (*old_rc_place)(const rc_origin *origin) = rc_place;
bool (*old_rc_error)(rc_log *log, const rc_origin *origin, const char *format, ...) = rc_error;
void (*old_rc_notice)(rc_log *log, const char *kind, const rc_origin *origin, const char *format,
                      ...) = rc_notice;
const rc_message *(*old_rc_log_take)(rc_log *log) = rc_log_take;
bool (*old_rc_unit_parse)(rc_unit *unit, const char *text, const rc_reading *readings,
                          rc_text *problem) = rc_unit_parse;
bool (*old_rc_unit_is_ambiguous)(const char *spelling) = rc_unit_is_ambiguous;
rc_text (*old_rc_base_unit)(rc_dimension dimension) = rc_base_unit;
const char *(*old_rc_input_init)(rc_input *input, const rc_unit *unit, rc_basis basis,
                                 unsigned keys) = rc_input_init;
rc_fault (*old_rc_combine)(rc_quantity *node, rc_op op, const rc_quantity *a,
                           const rc_quantity *b) = rc_combine;
double (*old_rc_value_in)(const rc_quantity *quantity, const rc_unit *unit) = rc_value_in;
rc_text (*old_rc_show)(const rc_quantity *quantity) = rc_show;
rc_text (*old_rc_show_keys)(unsigned keys) = rc_show_keys;
size_t (*old_rc_write_number)(char text[RC_NUMBER_SIZE], double value) = rc_write_number;
rc_library *(*old_rc_library_new)(rc_arena *arena, rc_folder *folder) = rc_library_new;
rc_log *(*old_rc_library_log)(rc_library *library) = rc_library_log;
void (*old_rc_library_begin_set)(rc_library *library, const char *name) = rc_library_begin_set;
bool (*old_rc_library_add_fuel)(rc_library *library, const rc_fuel *fuel) = rc_library_add_fuel;
bool (*old_rc_library_add_factor)(rc_library *library,
                                  const rc_factor_row *row) = rc_library_add_factor;
void (*old_rc_library_set_yardstick)(rc_library *library, rc_library *yardstick,
                                     double margin) = rc_library_set_yardstick;
bool (*old_rc_library_check_names)(rc_library *library) = rc_library_check_names;
const rc_name *(*old_rc_name_of)(rc_library *library, const char *text) = rc_name_of;
rc_balance *(*old_rc_balance_new)(rc_arena *arena, rc_library *library, const char *country,
                                  int year, rc_basis basis) = rc_balance_new;
rc_log *(*old_rc_balance_log)(rc_balance *balance) = rc_balance_log;
void (*old_rc_balance_enter)(rc_balance *balance, const rc_name *fuel, const rc_name *flow,
                             const rc_input *amount, const char *detail) = rc_balance_enter;
int (*old_rc_balance_begin_step)(rc_balance *balance) = rc_balance_begin_step;
bool (*old_rc_balance_add)(rc_balance *balance, const rc_entry *entry) = rc_balance_add;
bool (*old_rc_balance_set_factor)(rc_balance *balance,
                                  const rc_factor_row *row) = rc_balance_set_factor;
bool (*old_rc_balance_define_fuel)(rc_balance *balance,
                                   const rc_fuel *fuel) = rc_balance_define_fuel;
bool (*old_rc_balance_define_flow)(rc_balance *balance, const char *id,
                                   int sign) = rc_balance_define_flow;
bool (*old_rc_balance_check_names)(rc_balance *balance,
                                   bool misspelt_only) = rc_balance_check_names;
const rc_fuel *(*old_rc_balance_fuel)(rc_balance *balance, const char *name) = rc_balance_fuel;
const rc_flow *(*old_rc_balance_flow)(rc_balance *balance, const char *name) = rc_balance_flow;
const rc_fuel *(*old_rc_balance_next_fuel)(const rc_balance *balance,
                                           const rc_fuel *after) = rc_balance_next_fuel;
const rc_flow *(*old_rc_balance_next_flow)(const rc_balance *balance,
                                           const rc_flow *after) = rc_balance_next_flow;
const rc_entry *(*old_rc_balance_next_entry)(rc_balance *balance, const rc_fuel *fuel,
                                             const rc_entry *after) = rc_balance_next_entry;
bool (*old_rc_balance_has_values)(const rc_balance *balance) = rc_balance_has_values;
const rc_quantity *(*old_rc_amount)(rc_balance *balance, const rc_fuel *fuel,
                                    const rc_flow *flow) = rc_amount;
const rc_quantity *(*old_rc_energy)(rc_balance *balance, const rc_fuel *fuel,
                                    const rc_flow *flow) = rc_energy;
const rc_quantity *(*old_rc_apparent_consumption)(rc_balance *balance,
                                                  const rc_fuel *fuel) = rc_apparent_consumption;
const rc_quantity *(*old_rc_factor_in_force)(rc_balance *balance, const rc_fuel *fuel,
                                             rc_factor factor,
                                             const rc_flow *flow) = rc_factor_in_force;
const rc_use *(*old_rc_factors_used)(const rc_balance *balance,
                                     const rc_fuel *fuel) = rc_factors_used;
const rc_use *(*old_rc_factors_in_force)(rc_balance *balance,
                                         const rc_fuel *fuel) = rc_factors_in_force;
const rc_result *(*old_rc_reference_approach)(rc_balance *balance) = rc_reference_approach;
rc_totals (*old_rc_totals_after)(rc_balance *balance, int steps) = rc_totals_after;
const rc_quantity *(*old_rc_non_energy_use)(rc_balance *balance,
                                            const rc_fuel *fuel) = rc_non_energy_use;
bool (*old_rc_sectoral_approach)(rc_balance *balance, bool co2_only,
                                 const rc_combustion **first) = rc_sectoral_approach;
bool (*old_rc_reconcile)(rc_balance *balance, const rc_fuel *fuel,
                         const rc_quantity *causes[RC_CAUSES]) = rc_reconcile;
rc_tape *(*old_rc_tape_new)(rc_log *log, double usual) = rc_tape_new;
bool (*old_rc_is_uncertain)(rc_tape *tape, const rc_quantity *quantity) = rc_is_uncertain;
bool (*old_rc_propagate)(rc_tape *tape, rc_interval *intervals, size_t count) = rc_propagate;
bool (*old_rc_simulate)(rc_tape *tape, rc_interval *intervals, size_t count,
                        const rc_simulation *how) = rc_simulate;
const rc_share *(*old_rc_rank)(rc_tape *tape, const rc_quantity *figure, bool larger_side,
                               size_t *count) = rc_rank;

static bool begins_with(const char *name, const char *const *list, const char *const *old)
{
    for (size_t i = 0; old[i]; i++) {
        if (!list[i] || strcmp(list[i], old[i]) != 0) {
            fprintf(stderr, "%s[%zu] is no longer \"%s\"\n", name, i, old[i]);
            return false;
        }
    }
    return true;
}

int main(void)
{
    bool same = true;
    same &= NAMES(rc_basis_names, "", "net", "gross");
    same &= NAMES(rc_key_names, "NO", "NA", "NE", "IE", "C");
    same &= NAMES(rc_group_names, "liquid", "solid", "gaseous", "other_fossil", "peat", "biomass");
    same &= NAMES(rc_kind_names, "primary", "secondary");
    same &= NAMES(rc_role_names, "supply", "bunker", "excluded", "burnt", "between");
    same &= NAMES(rc_factor_names, "heat_content", "carbon_content", "fraction_excluded",
                  "fraction_oxidised", "net_per_gross", "ch4", "n2o", "nox", "co", "nmvoc",
                  "sulphur_content", "sulphur_retention");
    same &= NAMES(rc_level_names, "fuel", "group", "total", "memo");
    same &= NAMES(rc_gas_names, "CO2", "CH4", "N2O", "NOx", "CO", "NMVOC", "SO2");
    same &= NAMES(rc_cause_names, "statistical_difference", "refineries", "solid_transformation",
                  "other_transformation", "transfers", "losses", "uncounted_supply",
                  "excluded_carbon", "factors", "adjustments", "unexplained");
    return same ? 0 : 1;
}
