/* Quantities: the nodes of the expression graph, and the arithmetic that makes them. */
#include "quantity/quantity.h"

#include <math.h>
#include <string.h>

/* Each operation then gets code of its own, with no test of which it is. */
#ifdef __GNUC__
#define ALWAYS_INLINE inline __attribute__((always_inline))
#else
#define ALWAYS_INLINE inline
#endif

const char *const rc_basis_names[] = {"", "net", "gross", NULL};

rc_gas rc_gas_in(rc_substance substance)
{
    const uint32_t eights = 0x888888;
    for (rc_gas gas = RC_GAS_CH4; substance && gas < RC_GASES; gas++)
        if (((uint32_t)substance + eights) / (uint32_t)RC_SUBSTANCE(gas) % 16 > 8)
            return gas;
    return RC_GASES;
}

static bool is_in_range(rc_dimension dimension)
{
    const uint32_t allowed = 15 * RC_WIDE_BASES + 7 * RC_CARBON + 3 * RC_NARROW_BASES;
    const uint32_t digits = (uint32_t)dimension + RC_BIAS;
    return !(digits & ~allowed) && !(digits & digits >> 1 & RC_NARROW_BASES);
}

static bool involves_energy(rc_dimension dimension)
{
    return ((dimension + RC_BIAS) & (15 * RC_ENERGY)) != 8 * RC_ENERGY;
}

const char *rc_input_init(rc_input *input, const rc_unit *unit, rc_basis basis, unsigned keys)
{
    rc_quantity *node = &input->quantity;
    *node = (rc_quantity){.op = RC_INPUT, .unit = unit, .keys = (uint8_t)keys, .blank = keys != 0};
    if (unit) {
        node->dimension = unit->dimension;
        node->substance = unit->substance;
        node->value = keys ? 0 : input->given * unit->times / unit->over;
        /* A heat content in TJ/TJ has no dimension left, and still has a basis. */
        if (involves_energy(unit->dimension) || (!unit->dimension && strchr(unit->name, '/')))
            node->basis = (uint8_t)basis;
    } else {
        node->value = keys ? 0 : input->given;
    }
    node->assumed = involves_energy(node->dimension) && basis == RC_UNSTATED;

    if (!isfinite(node->value))
        return "the value is not a finite number; give a number or a notation key";
    if (input->has_uncertainty && !(input->uncertainty >= 0 && isfinite(input->uncertainty)))
        return "the uncertainty must not be negative; give half the 95% interval, in percent";
    if (input->has_limits && !(input->lower <= input->upper))
        return "the lower limit is above the upper one; swap them";
    if (input->has_limits && !keys &&
        !(input->lower <= input->given && input->given <= input->upper))
        return "the value lies outside its limits; give the ends of the 95% interval, in its unit";
    return NULL;
}

static bool fits_anything(rc_term a)
{
    return a->blank || (a->value == 0 && a->dimension == RC_PURE);
}

static inline rc_fault combine_alike(rc_quantity *node, rc_term a, rc_term b)
{
    rc_term model = fits_anything(a) && (!b->blank || a->dimension == RC_PURE) ? b : a;
    node->dimension = model->dimension;
    node->unit = model->unit;
    node->blank = a->blank && b->blank;
    switch (node->op) {
    case RC_ADD:
        node->value = a->value + b->value;
        break;
    case RC_SUB:
        node->value = a->value - b->value;
        break;
    case RC_MIN:
        node->value = fmin(a->value, b->value);
        break;
    default:
        node->value = fmax(a->value, b->value);
    }
    bool fit = a->dimension == b->dimension || fits_anything(a) || fits_anything(b);
    return fit ? RC_SOUND : RC_WRONG_DIMENSION;
}

static inline rc_fault combine_product(rc_quantity *node, rc_term a, rc_term b)
{
    bool divides = node->op == RC_DIV;
    if (divides && b->value == 0)
        return RC_ZERO_DIVISOR;
    node->value = divides ? a->value / b->value : a->value * b->value;
    node->dimension = divides ? a->dimension - b->dimension : a->dimension + b->dimension;
    node->blank = a->blank || b->blank;
    if (node->dimension != RC_PURE)
        node->unit = b->dimension == RC_PURE ? a->unit : NULL;
    if (!divides && a->dimension == RC_PURE && b->dimension != RC_PURE)
        node->unit = b->unit;
    return is_in_range(node->dimension) ? RC_SOUND : RC_WRONG_DIMENSION;
}

/*
 * A sum is of the gas that either term is of. A product loses its gas with its mass, as
 * kt CH4 * TJ/kt does.
 */
static inline rc_substance substance_of(const rc_quantity *node, rc_term a, rc_term b)
{
    if (node->op != RC_MUL && node->op != RC_DIV)
        return a->substance && !a->blank ? a->substance : b->substance;
    if (rc_exponent(node->dimension, RC_MASS) == 0 && rc_exponent(a->dimension, RC_MASS) != 0)
        return 0;
    uint32_t left = (uint32_t)a->substance, right = (uint32_t)b->substance;
    return (rc_substance)(node->op == RC_MUL ? left + right : left - right);
}

static ALWAYS_INLINE rc_fault combine(rc_quantity *node, rc_op op, rc_term a, rc_term b)
{
    *node = (rc_quantity){.op = (uint8_t)op, .left = a, .right = b, .keys = a->keys | b->keys};
    bool is_product = op == RC_MUL || op == RC_DIV;
    rc_fault fault = is_product ? combine_product(node, a, b) : combine_alike(node, a, b);
    if (fault)
        return fault;
    if (a->substance || b->substance)
        node->substance = substance_of(node, a, b);
    if (a->basis && b->basis && a->basis != b->basis && !a->blank && !b->blank)
        return RC_WRONG_BASIS;
    if (involves_energy(node->dimension)) {
        node->basis = a->basis && !(a->blank && b->basis) ? a->basis : b->basis;
        node->assumed = a->assumed || b->assumed;
        node->derived =
            a->derived || b->derived || (a->dimension != RC_ENERGY && b->dimension != RC_ENERGY);
    }
    return isfinite(node->value) ? RC_SOUND : RC_OVERFLOW;
}

rc_fault rc_combine(rc_quantity *node, rc_op op, rc_term a, rc_term b)
{
    return combine(node, op, a, b);
}

static rc_quantity *overflow(rc_log *log, rc_term a, rc_term b)
{
    rc_error(log, NULL, "%s and %s give no finite result; look for a slip in a value or a unit",
             rc_show(a).text, rc_show(b).text);
    return NULL;
}

static ALWAYS_INLINE rc_quantity *make(rc_log *log, rc_op op, rc_term a, rc_term b)
{
    rc_quantity node; /* built in registers, and stored once */
    if (combine(&node, op, a, b) != RC_SOUND)
        return overflow(log, a, b);
    return memcpy(rc_take(log->arena, sizeof node), &node, sizeof node);
}

rc_term rc_add(rc_log *log, rc_term a, rc_term b)
{
    return !a ? b : !b ? a : make(log, RC_ADD, a, b);
}

rc_term rc_sub(rc_log *log, rc_term a, rc_term b)
{
    return b ? make(log, RC_SUB, a ? a : rc_nil(log, NULL, b->dimension), b) : a;
}

rc_term rc_mul(rc_log *log, rc_term a, rc_term b)
{
    return a && b ? make(log, RC_MUL, a, b) : NULL;
}

rc_term rc_div(rc_log *log, rc_term a, rc_term b)
{
    return a && b ? make(log, RC_DIV, a, b) : NULL;
}

rc_term rc_negate(rc_log *log, rc_term a)
{
    static const rc_input minus_one = {.quantity = {.value = -1}, .given = -1};
    return rc_mul(log, a, &minus_one.quantity);
}

rc_term rc_at_least_zero(rc_log *log, rc_term a)
{
    return a ? make(log, RC_MAX, a, rc_nil(log, NULL, a->dimension)) : NULL;
}

rc_term rc_add_signed(rc_log *log, rc_term sum, int sign, rc_term term)
{
    return sign > 0 ? rc_add(log, sum, term) : sign < 0 ? rc_sub(log, sum, term) : sum;
}

rc_term rc_nil(rc_log *log, rc_term replaced, rc_dimension dimension)
{
    rc_quantity *node = RC_NEW(log->arena, rc_quantity);
    *node = (rc_quantity){.op = RC_NIL,
                          .left = replaced,
                          .dimension = dimension,
                          .keys = replaced ? replaced->keys : 0,
                          .blank = !replaced || replaced->blank};
    return node;
}

rc_term rc_rebase(rc_log *log, rc_term a, rc_op op, rc_term net_per_gross, rc_basis basis)
{
    rc_quantity *node = a && net_per_gross ? make(log, op, a, net_per_gross) : NULL;
    if (node)
        node->basis = (uint8_t)basis;
    return node;
}

static const rc_input co2_per_carbon = {
    .quantity = {.value = 44.0 / 12.0, .dimension = RC_CO2 - RC_CARBON},
    .given = 44.0 / 12.0,
    .source = "44/12, the ratio of the molecular weights of CO2 and carbon"};

rc_term rc_as_co2(rc_log *log, rc_term carbon)
{
    return rc_mul(log, carbon, &co2_per_carbon.quantity);
}

rc_term rc_as_carbon(rc_log *log, rc_term co2)
{
    return rc_div(log, co2, &co2_per_carbon.quantity);
}

rc_label *rc_label_new(rc_log *log, rc_term a, const char *what)
{
    rc_label *label = RC_NEW(log->arena, rc_label);
    label->quantity = *a;
    label->quantity.op = RC_LABEL;
    label->quantity.left = a;
    label->quantity.right = NULL;
    label->what = what;
    return label;
}

/* The pipeline's own figures are shown in base units, whatever their inputs were given in. */
rc_term rc_named(rc_log *log, rc_term a, const char *what, const char *fuel, const char *flow)
{
    if (!a)
        return NULL;
    rc_label *label = rc_label_new(log, a, what);
    label->quantity.unit = NULL;
    label->fuel = fuel;
    label->flow = flow;
    return &label->quantity;
}
