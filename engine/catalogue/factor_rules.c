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

const char *const rc_activity_factor_names[] = {
    "co2", "ch4", "n2o", "nox", "co", "nmvoc", "so2", "biomass", "parameter", "density", NULL};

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
    [RC_CH4] = {"kg/TJ", PER_ENERGY, BURNT | BUNKERS, RC_GAS_CH4},
    [RC_N2O] = {"kg/TJ", PER_ENERGY, BURNT | BUNKERS, RC_GAS_N2O},
    [RC_NOX] = {"kg/TJ", PER_ENERGY, BURNT | BUNKERS, RC_GAS_NOX},
    [RC_CO] = {"kg/TJ", PER_ENERGY, BURNT | BUNKERS, RC_GAS_CO},
    [RC_NMVOC] = {"kg/TJ", PER_ENERGY, BURNT | BUNKERS, RC_GAS_NMVOC},
    [RC_SULPHUR_CONTENT] = {"%", RC_PURE, BURNT | BUNKERS, RC_GASES},
    [RC_SULPHUR_RETENTION] = {"%", RC_PURE, BURNT | BUNKERS, RC_GASES},
};

const char *rc_usual_unit(rc_factor factor)
{
    return rules[factor].unit;
}

const char *rc_factor_name(const rc_factor_row *row)
{
    return row->activity ? rc_activity_factor_names[row->of_activity]
                         : rc_factor_names[row->factor];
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

static bool check_for_fuel(rc_log *log, const rc_row *row, rc_role role)
{
    const rc_factor factor = row->public.factor;
    const char *name = rc_factor_names[factor];
    const rc_origin *origin = &row->public.origin;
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
    if (row->flow && !(rules[factor].roles >> role & 1))
        return rc_error(log, origin, "%s does not apply to the flow \"%s\"; leave the flow out",
                        name, row->flow->text);
    if ((row->category || row->technology) && !(rules[factor].roles & BURNT))
        return rc_error(log, origin, "%s does not apply to a %s; leave that out", name,
                        row->category ? "category" : "technology");
    return true;
}

bool rc_check_gas(rc_log *log, const rc_origin *origin, rc_term figure, rc_gas gas)
{
    rc_gas named = rc_gas_in(figure->substance);
    bool is_of_carbon =
        rc_exponent(figure->dimension, RC_CO2) > 0 || rc_exponent(figure->dimension, RC_CARBON) > 0;
    if (named == RC_GASES && (is_of_carbon || (figure->unit && strstr(figure->unit->name, "CO2"))))
        named = RC_GAS_CO2;
    return figure->value == 0 || named == RC_GASES || named == gas ||
           rc_error(log, origin, "\"%s\" is of %s, not %s; correct the gas or the unit",
                    rc_show(figure).text, rc_gas_names[named], rc_gas_names[gas]);
}

static bool check_for_activity(rc_log *log, const rc_factor_row *row)
{
    rc_term value = row->value;
    if (row->fuel || row->flow)
        return rc_error(log, &row->origin, "a row for an activity has no %s; leave that out%s",
                        row->fuel ? "fuel" : "flow", row->fuel ? "" : ", or give a category");
    /* Table 3.2.3 has some factors per start below zero: they correct the one per km. */
    bool may_be_negative = row->of_activity == RC_PARAMETER ||
                           (row->is_default && rc_exponent(value->dimension, RC_ITEMS) < 0);
    if (value->value < 0 && !may_be_negative)
        return rc_error(log, &row->origin, "%s \"%s\" is below zero; correct the value",
                        rc_factor_name(row), rc_show(value).text);
    if (row->of_activity == RC_BIOMASS_MARK && value->value != 0 && value->value != 1)
        return rc_error(log, &row->origin,
                        "biomass \"%s\" is neither 0 nor 1; make the two parts two activities",
                        rc_show(value).text);
    if (row->of_activity == RC_DENSITY && value->dimension != RC_MASS - RC_VOLUME &&
        value->dimension != RC_CO2 - RC_VOLUME)
        return rc_error(log, &row->origin,
                        "\"%s\" cannot be a density; give it in a unit such as \"kg/m3\"",
                        rc_show(value).text);
    return row->of_activity >= RC_GASES ||
           rc_check_gas(log, &row->origin, value, (rc_gas)row->of_activity);
}

/* A flow that the library lacks can only be an adjustment's own. */
static rc_role role_of(const rc_library *library, const rc_category *own, const rc_name *name)
{
    const rc_flow *flow = rc_library_flow(rc_library_meaning(name));
    return flow ? flow->role : rc_category_named(library, own, name) ? RC_BURNT : RC_SUPPLY;
}

rc_row *rc_new_row(const rc_library *library, const rc_category *own, rc_log *log,
                   const rc_factor_row *given)
{
    rc_row *row = RC_NEW(log->arena, rc_row);
    row->public = *given;
    const char *const texts[] = {given->fuel, given->flow, given->category, given->technology,
                                 given->activity};
    const rc_name **const names[] = {&row->fuel, &row->flow, &row->category, &row->technology,
                                     &row->activity};
    for (size_t i = 0; i < RC_COUNT(texts); i++)
        *names[i] = texts[i] ? rc_look_up(library, log->arena, texts[i]) : NULL;

    rc_role role = row->flow ? role_of(library, own, row->flow) : RC_SUPPLY;
    if (!(row->activity ? check_for_activity(log, given) : check_for_fuel(log, row, role)))
        return NULL;
    if (given->first_year <= given->last_year)
        return row;
    rc_error(log, &given->origin, "the years %d-%d run backwards; put the earlier one first",
             given->first_year, given->last_year);
    return NULL;
}
