/* Notices for factors that are valid, and look like a slip. */
#include "balance/balance.h"

static const rc_input *limits_among(const rc_candidate *candidate, rc_dimension dimension)
{
    for (; candidate; candidate = candidate->next) {
        rc_term value = candidate->row->public.value;
        if (value->op == RC_INPUT && value->dimension == dimension && !candidate->row->flow &&
            ((const rc_input *)value)->has_limits)
            return (const rc_input *)value;
    }
    return NULL;
}

static const rc_input *usual_range(const rc_library *defaults, const rc_known_fuel *fuel,
                                   rc_factor factor, rc_dimension dimension)
{
    const rc_known_fuel *known = fuel->in_default_limits;
    const rc_input *range = known ? limits_among(known->rows[factor], dimension) : NULL;
    return range ? range
                 : limits_among(defaults->group_rows[fuel->public.group][factor], dimension);
}

static const char *likely_slip(rc_factor factor, double ratio)
{
    if (ratio > 100 || ratio < 0.01)
        return "look for a slip of 1000 in the value or the unit";
    if (factor == RC_CARBON_CONTENT && ratio > 2 && ratio < 6)
        return "if it is a CO2 factor, give it the unit \"t CO2/TJ\"";
    return "check the value and the unit";
}

static void judge_range(rc_balance *balance, const rc_known_fuel *fuel, const rc_factor_row *row)
{
    const rc_library *library = balance->library;
    if (!library->default_limits)
        return;
    rc_term value = row->value;
    if (value->dimension == RC_CO2 - RC_ENERGY)
        value = rc_as_carbon(&balance->log, value);
    const rc_input *range =
        usual_range(library->default_limits, fuel, row->factor, value->dimension);
    if (!range || !range->quantity.unit)
        return;
    const rc_unit *unit = range->quantity.unit;
    double number = rc_value_in(value, unit);
    if (number >= range->lower / library->margin && number <= range->upper * library->margin)
        return;
    rc_notice_about(&balance->log, "implausible_factor", fuel->public.id, 0, &row->origin,
                    "the %s of %s, %s, is far outside the usual range of %g to %g%s%s; %s",
                    rc_factor_names[row->factor], fuel->public.id, rc_show(row->value).text,
                    range->lower, range->upper, *unit->name ? " " : "", unit->name,
                    likely_slip(row->factor, number / range->given));
}

void rc_tell_of_row(rc_balance *balance, const rc_factor_row *row)
{
    if (!row->notice && !row->is_midpoint)
        return;
    rc_text of =
        rc_say("%s%s%s%s", row->activity ? row->activity : row->fuel, row->technology ? " (" : "",
               row->technology ? row->technology : "", row->technology ? ")" : "");
    if (row->notice)
        rc_notice(&balance->log, "factor_notice", &row->origin, "the %s of %s, %s, is %s",
                  rc_factor_name(row), of.text, rc_show(row->value).text, row->notice);
    const rc_input *range = (const rc_input *)row->value;
    if (row->is_midpoint)
        rc_notice_about(&balance->log, "range_midpoint", "", 0, &row->origin,
                        "the %s of %s is only a range, %g to %g %s, and counts by its midpoint; "
                        "choose for all such factors with ranges = \"lower\", \"upper\", "
                        "\"geometric\" or \"midpoint\" in the inventory",
                        rc_factor_name(row), of.text, range->lower, range->upper,
                        row->value->unit ? row->value->unit->name : "");
}

void rc_judge_row(rc_balance *balance, const rc_account *account, const rc_row *row)
{
    const rc_fuel *fuel = &account->fuel->public;
    const rc_factor_row *r = &row->public;
    const char *factor = rc_factor_names[r->factor];
    rc_tell_of_row(balance, r);
    bool cancels = rc_is_content(r->factor) || r->factor == RC_FRACTION_OXIDISED;
    if (r->value->blank && r->factor < RC_CH4)
        rc_notice_about(
            &balance->log, "key_as_factor", fuel->id, 0, &r->origin,
            "the %s of %s is the notation key %s, so the fuel that uses it counts as zero; "
            "give a number",
            factor, fuel->id, rc_show(r->value).text);
    else if (r->value->value == 0 && cancels)
        rc_notice_about(
            &balance->log, "implausible_factor", fuel->id, 0, &r->origin,
            "the %s of %s is zero, so the fuel that uses it gives no CO2; check the value", factor,
            fuel->id);
    else if (!(r->technology && r->optional)) /* the usual range is that of Tier 1 */
        judge_range(balance, account->fuel, r);
}

/* A later set has a heat content for this fuel, and yet an amount takes an earlier set's. */
void rc_judge_heat_content(rc_balance *balance, const rc_query *query, const rc_row *used)
{
    const rc_dimension other = query->per == RC_MASS ? RC_VOLUME : RC_MASS;
    const rc_query rivals[] = {
        {query->account, RC_HEAT_CONTENT, query->flow, other},
        {query->account, RC_HEAT_CONTENT, &rc_flows[RC_PRODUCTION], query->per},
        {query->account, RC_HEAT_CONTENT, &rc_flows[RC_IMPORTS], query->per}};
    for (size_t i = 0; i < RC_COUNT(rivals) && query->flow; i++) {
        const rc_row *row = rc_best_row(balance, &rivals[i]);
        if (!row || row->public.layer <= used->public.layer)
            continue;
        const char *scope = i > 0              ? rivals[i].flow->id
                            : other == RC_MASS ? "amounts by mass"
                                               : "amounts by volume";
        rc_notice_about(
            &balance->log, "factor_passed_over", query->account->fuel->public.id, 0,
            &row->public.origin,
            "this heat_content is for %s alone, so %s %s (%s) takes the one at %s; add a row "
            "that fits it",
            scope, query->account->fuel->public.id, query->flow->id, balance->country,
            rc_place(&used->public.origin).text);
        return;
    }
}

/* A script asks for the fuel's factor, while its amounts take a later set's row for their flow. */
void rc_judge_general_factor(rc_balance *balance, const rc_query *query)
{
    const rc_row *general = rc_best_row(balance, query), *other = NULL;
    for (rc_cell *cell = query->account->cells; cell && general; cell = cell->next) {
        rc_query own = *query;
        own.flow = cell->flow;
        const rc_row *row =
            rc_supply_sign(query->account, own.flow) && own.flow->order != RC_STOCK_CHANGE
                ? rc_best_row(balance, &own)
                : NULL;
        if (row && row->public.layer > general->public.layer)
            other = other ? other : row;
    }
    if (other)
        rc_notice(
            &balance->log, "factor_passed_over", &other->public.origin,
            "a script asks for the %s of %s with no flow, and gets the one at %s and not this "
            "one for %s; name the flow if this is meant",
            rc_factor_names[query->factor], query->account->fuel->public.id,
            rc_place(&general->public.origin).text, other->public.flow);
}

typedef struct meeting {
    const rc_origin *unstated; /* a row that took the inventory's basis */
    const rc_origin *other;    /* a row that states the other basis */
} meeting;

static void observe(meeting *side, const rc_balance *balance, rc_term a, const rc_origin *origin)
{
    if (a->value == 0)
        return;
    if (a->assumed && a->basis == RC_UNSTATED && !side->unstated)
        side->unstated = origin;
    if (a->basis != RC_UNSTATED && a->basis != balance->basis)
        side->other = origin;
}

/* The fuel's energy, from amounts and heat contents, meets its carbon content. */
void rc_judge_basis(rc_balance *balance, rc_account *account)
{
    meeting energy = {0}, carbon = {0};
    for (const rc_use *use = account->uses; use; use = use->next)
        if (use->met_amount && rc_is_content(use->row->factor))
            observe(use->row->factor == RC_HEAT_CONTENT ? &energy : &carbon, balance,
                    use->row->value, &use->row->origin);
    if (!carbon.other && !carbon.unstated)
        return;
    for (rc_cell *cell = account->cells; cell; cell = cell->next)
        RC_EACH_ITEM (balance, cell)
            observe(&energy, balance, item->public.amount, &item->public.origin);

    meeting met = {energy.unstated, carbon.other};
    if (!met.unstated || !met.other)
        met = (meeting){carbon.unstated, energy.other};
    if (met.unstated && met.other)
        rc_notice_about(
            &balance->log, "basis_assumed", account->fuel->public.id, 0, met.unstated,
            "this row for %s states no basis and is taken as %s, but meets a %s figure (%s), so "
            "net_per_gross is applied; state its basis",
            account->fuel->public.id, rc_basis_names[balance->basis],
            rc_basis_names[balance->basis == RC_NET ? RC_GROSS : RC_NET], rc_place(met.other).text);
}
