/* Arithmetic on the graph, for the pipeline. */
#ifndef REFCARBON_QUANTITY_H
#define REFCARBON_QUANTITY_H

#include "base/base.h"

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
rc_term rc_negate(rc_log *log, rc_term a);
rc_term rc_at_least_zero(rc_log *log, rc_term a);
rc_term rc_add_signed(rc_log *log, rc_term sum, int sign, rc_term term);
rc_term rc_nil(rc_log *log, rc_term replaced, rc_dimension dimension);
rc_term rc_rebase(rc_log *log, rc_term a, rc_op op, rc_term net_per_gross, rc_basis basis);
rc_term rc_as_co2(rc_log *log, rc_term carbon);
rc_term rc_as_carbon(rc_log *log, rc_term co2);
rc_label *rc_label_new(rc_log *log, rc_term a, const char *what);
/* `fuel` and `flow` are ids, or NULL. */
rc_term rc_named(rc_log *log, rc_term a, const char *what, const char *fuel, const char *flow);

/*
 * An exponent lies from -8 to 7; that of carbon from -4 to 3; that of a length or count from -1 to
 * 1. Adding the bias makes them all plain digits.
 */
enum {
    RC_WIDE_BASES = RC_MASS + RC_VOLUME + RC_ENERGY + RC_CO2,
    RC_NARROW_BASES = RC_LENGTH + RC_ITEMS,
    RC_BIAS = 8 * RC_WIDE_BASES + 4 * RC_CARBON + RC_NARROW_BASES
};

static inline int rc_exponent(rc_dimension dimension, rc_dimension base)
{
    int bias = base & RC_WIDE_BASES ? 8 : base == RC_CARBON ? 4 : 1;
    return (dimension + RC_BIAS) / base % (4 * bias) - bias;
}

/* Only activities have these. */
static inline bool rc_has_length_or_count(rc_dimension dimension)
{
    return rc_exponent(dimension, RC_LENGTH) || rc_exponent(dimension, RC_ITEMS);
}

/* Four bits for each gas. CO2 has a dimension of its own. */
#define RC_SUBSTANCE(gas) (1 << 4 * ((gas)-RC_GAS_CH4))
/* The first gas that stands above the line, as CH4 does in "kg CH4/TJ"; else RC_GASES. */
rc_gas rc_gas_in(rc_substance substance);

/* The English for a unit that is in other words. False if it is not. */
bool rc_unit_in_english(const rc_vocabulary *vocabulary, const char *text, rc_text *english);
/* As rc_unit_parse, and in the vocabulary's words where it is not English. */
bool rc_unit_read(rc_unit *unit, const char *text, const rc_reading *readings,
                  const rc_vocabulary *vocabulary, rc_text *problem);

/* In base units; 0 for an absent term. */
static inline double rc_value(rc_term a)
{
    return a ? a->value : 0;
}

#endif
