/* The factors and gases, and what a row of each factor may hold. */
#include "catalogue/catalogue.h"

const char *const rc_gas_names[] = {"CO2", "CH4", "N2O", "NOx", "CO", "NMVOC", "SO2", NULL};

const char *const rc_factor_names[] = {"heat_content",
                                       "carbon_content",
                                       "fraction_excluded",
                                       "fraction_oxidised",
                                       "net_per_gross",
                                       "ch4",
                                       "n2o",
                                       "nox",
                                       "co",
                                       "nmvoc",
                                       "sulphur_content",
                                       "sulphur_retention",
                                       NULL};

enum {
    ANY_FLOW = 31,
    BURNT = 1 << RC_BURNT,
    BUNKERS = 1 << RC_BUNKER,
    EXCLUDED = 1 << RC_EXCLUDED,
    PER_ENERGY = RC_MASS - RC_ENERGY
};

static const struct rule {
    const char *unit; /* for messages */
    rc_dimension dimension;
    unsigned roles; /* of the flows that a row may name */
    rc_gas gas;     /* the one that its unit may name */
} rules[RC_FACTORS] = {
    [RC_HEAT_CONTENT] = {"TJ/kt", RC_ENERGY - RC_MASS, ANY_FLOW, RC_GASES},
    [RC_CARBON_CONTENT] = {"t C/TJ", RC_CARBON - RC_ENERGY, ANY_FLOW, RC_GASES},
    [RC_FRACTION_EXCLUDED] = {"fraction", RC_PURE, EXCLUDED | BUNKERS, RC_GASES},
    [RC_FRACTION_OXIDISED] = {"fraction", RC_PURE, BURNT | BUNKERS, RC_GASES},
    [RC_NET_PER_GROSS] = {"fraction", RC_PURE, 0, RC_GASES},
    [RC_CH4] = {"kg/TJ", PER_ENERGY, BURNT, RC_GAS_CH4},
    [RC_N2O] = {"kg/TJ", PER_ENERGY, BURNT, RC_GAS_N2O},
    [RC_NOX] = {"kg/TJ", PER_ENERGY, BURNT, RC_GAS_NOX},
    [RC_CO] = {"kg/TJ", PER_ENERGY, BURNT, RC_GAS_CO},
    [RC_NMVOC] = {"kg/TJ", PER_ENERGY, BURNT, RC_GAS_NMVOC},
    [RC_SULPHUR_CONTENT] = {"%", RC_PURE, BURNT, RC_GASES},
    [RC_SULPHUR_RETENTION] = {"%", RC_PURE, BURNT, RC_GASES},
};

const char *rc_usual_unit(rc_factor factor)
{
    return rules[factor].unit;
}

static bool has_fitting_dimension(rc_factor factor, rc_term value)
{
    if (value->blank || value->dimension == rules[factor].dimension)
        return true;
    if (factor == RC_CARBON_CONTENT)
        return value->dimension == RC_CO2 - RC_ENERGY;
    /* Table 1.A(b) also converts energy to energy, as in TJ/ktoe. */
    bool is_ratio = value->dimension == RC_PURE && value->unit && strchr(value->unit->name, '/');
    return factor == RC_HEAT_CONTENT && (value->dimension == RC_ENERGY - RC_VOLUME || is_ratio);
}

bool rc_check_factor(rc_log *log, const rc_row *row)
{
    const rc_factor factor = row->public.factor;
    const char *name = rc_factor_names[factor];
    const rc_origin *origin = &row->public.origin;
    const rc_flow *flow = row->flow ? rc_library_flow(rc_library_meaning(row->flow)) : NULL;
    rc_term value = row->public.value;

    if (!has_fitting_dimension(factor, value))
        return rc_error(log, origin, "\"%s\" cannot be a %s; give it in a unit such as \"%s\"",
                        rc_show(value).text, name, rules[factor].unit);
    rc_gas gas = value->value == 0 ? RC_GASES : rc_gas_in(value->substance);
    if (gas != RC_GASES && gas != rules[factor].gas)
        return rc_error(log, origin,
                        "\"%s\" is for %s, and cannot be the factor %s; correct the factor's name, "
                        "or give it in a unit such as \"%s\"",
                        rc_show(value).text, rc_gas_names[gas], name, rules[factor].unit);
    if (rules[factor].dimension == RC_PURE && (value->value < 0 || value->value > 1))
        return rc_error(log, origin,
                        "%s \"%s\" is not between 0 and 1; write 0.99 for 99%%, or give the unit "
                        "\"%%\"",
                        name, rc_show(value).text);
    if (value->value < 0 || (factor == RC_NET_PER_GROSS && value->value == 0))
        return rc_error(log, origin, "%s \"%s\" is not above zero; correct the value", name,
                        rc_show(value).text);
    if (row->flow && !(rules[factor].roles >> (flow ? flow->role : RC_SUPPLY) & 1))
        return rc_error(log, origin, "%s does not apply to the flow \"%s\"; leave the flow out",
                        name, row->flow->text);
    if (row->public.first_year > row->public.last_year)
        return rc_error(log, origin, "the years %d-%d run backwards; put the earlier one first",
                        row->public.first_year, row->public.last_year);
    return true;
}
