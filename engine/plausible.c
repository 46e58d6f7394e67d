/* Notices for input that is valid, and looks like a slip. */
#include "internal.h"

#include <math.h>
#include <string.h>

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

static const rc_input *usual_range(rc_library *yardstick, const rc_fuel *fuel, rc_factor factor,
                                   rc_dimension dimension)
{
    const rc_known_fuel *known = rc_library_fuel(rc_name_of(yardstick, fuel->id));
    const rc_input *range = known ? limits_among(known->rows[factor], dimension) : NULL;
    return range ? range : limits_among(yardstick->group_rows[fuel->group][factor], dimension);
}

static const char *likely_slip(rc_factor factor, double ratio)
{
    if (ratio > 100 || ratio < 0.01)
        return "look for a slip of 1000 in the value or the unit";
    if (factor == RC_CARBON_CONTENT && ratio > 2 && ratio < 6)
        return "if it is a CO2 factor, give it the unit \"t CO2/TJ\"";
    return "check the value and the unit";
}

static bool is_within_range(rc_balance *balance, const rc_fuel *fuel, const rc_factor_row *row)
{
    const rc_library *library = balance->library;
    rc_term value = row->value;
    if (value->dimension == RC_CO2 - RC_ENERGY)
        value = rc_as_carbon(&balance->log, value);
    const rc_input *range =
        library->yardstick ? usual_range(library->yardstick, fuel, row->factor, value->dimension)
                           : NULL;
    if (!range || !range->quantity.unit)
        return true;
    const rc_unit *unit = range->quantity.unit;
    double number = rc_value_in(value, unit);
    if (number >= range->lower / library->margin && number <= range->upper * library->margin)
        return true;
    rc_notice(&balance->log, "implausible_factor", &row->origin,
              "the %s of %s, %s, is far outside the usual range of %g to %g%s%s; %s",
              rc_factor_names[row->factor], fuel->id, rc_show(row->value).text, range->lower,
              range->upper, *unit->name ? " " : "", unit->name,
              likely_slip(row->factor, number / range->given));
    return false;
}

void rc_judge_row(rc_balance *balance, const rc_account *account, rc_row *row)
{
    const rc_fuel *fuel = &account->fuel->public;
    const rc_factor_row *r = &row->public;
    const char *factor = rc_factor_names[r->factor];
    if (r->notice)
        rc_notice(&balance->log, "factor_notice", &r->origin, "the %s of %s, %s, is %s", factor,
                  r->fuel, rc_show(r->value).text, r->notice);
    if (row->plausible == fuel)
        return;
    bool cancels = rc_is_content(r->factor) || r->factor == RC_FRACTION_OXIDISED;
    if (r->value->blank && r->factor < RC_CH4)
        rc_notice(&balance->log, "key_as_factor", &r->origin,
                  "the %s of %s is the notation key %s, which counts as zero and meets an amount; "
                  "give a number",
                  factor, fuel->id, rc_show(r->value).text);
    else if (r->value->value == 0 && cancels)
        rc_notice(
            &balance->log, "implausible_factor", &r->origin,
            "the %s of %s is zero and meets an amount, which then gives no CO2; check the value",
            factor, fuel->id);
    else if (is_within_range(balance, fuel, r) &&
             account->fuel->index < balance->library->fuel_count)
        row->plausible = fuel;
}

/* A later set has a heat content for this fuel, and yet an amount takes an earlier set's. */
void rc_judge_heat_content(rc_balance *balance, const rc_query *query, const rc_row *used)
{
    const rc_dimension other = query->per == RC_MASS ? RC_VOLUME : RC_MASS;
    const rc_query rivals[] = {
        {query->account, RC_HEAT_CONTENT, query->flow, other},
        {query->account, RC_HEAT_CONTENT, &rc_flows[RC_PRODUCTION], query->per},
        {query->account, RC_HEAT_CONTENT, &rc_flows[RC_IMPORTS], query->per}};
    for (size_t i = 0; i < RC_COUNT(rivals) && query->flow && !balance->looking_back; i++) {
        const rc_row *row = rc_best_row(balance, &rivals[i]);
        if (!row || row->public.layer <= used->public.layer)
            continue;
        const char *scope = i > 0              ? rivals[i].flow->id
                            : other == RC_MASS ? "amounts by mass"
                                               : "amounts by volume";
        rc_notice(&balance->log, "factor_passed_over", &row->public.origin,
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
        rc_notice(
            &balance->log, "basis_assumed", met.unstated,
            "this row for %s states no basis and is taken as %s, but meets a %s figure (%s), so "
            "net_per_gross is applied; state its basis",
            account->fuel->public.id, rc_basis_names[balance->basis],
            rc_basis_names[balance->basis == RC_NET ? RC_GROSS : RC_NET], rc_place(met.other).text);
}

/* The energy that `adjustment` and scripts' own flows take out, and the last entry that does. */
static rc_term deductions(rc_balance *balance, const rc_fuel *fuel, const rc_origin **last)
{
    rc_account *account = rc_account_of(balance, fuel);
    rc_term sum = NULL;
    for (rc_cell *cell = account->cells; cell; cell = cell->next)
        if (cell->flow->sign < 0 && (cell->flow->order == RC_ADJUSTMENT || cell->flow->is_own)) {
            sum = rc_add(&balance->log, sum, rc_cell_energy(balance, account, cell));
            *last = &cell->last->public.origin;
        }
    return sum;
}

static void judge_deduction(rc_balance *balance, const rc_line *line)
{
    const rc_origin *origin = NULL;
    rc_term deducted = deductions(balance, line->fuel, &origin);
    if (deducted && line->fuel->kind == RC_PRIMARY && deducted->value > 0 &&
        line->energy->value < -1e-9 * deducted->value)
        rc_notice(&balance->log, "large_deduction", origin,
                  "%s is deducted from %s (%s, %d), which is more than its supply of %s; check the "
                  "amount and its unit",
                  rc_show(deducted).text, line->id, balance->country, balance->year,
                  rc_show(rc_add(&balance->log, line->energy, deducted)).text);
}

/* One fuel may be negative, and so may a table of such alone. A country that burns any is not. */
static void judge_total(rc_balance *balance, const rc_result *result)
{
    if (result->total->co2->value > -1e-6)
        return;
    bool burns = rc_totals_after(balance, 0).fossil > 0;
    for (const rc_line *line = result->lines; line->fuel; line = line->next)
        burns |= line->fuel->group != RC_BIOMASS && line->carbon->value > 0;
    if (burns)
        rc_notice(&balance->log, "negative_total", NULL,
                  "the total of %s, %d is %s; check the amounts and units of what is exported, "
                  "deducted and excluded",
                  balance->country, balance->year, rc_show(result->total->co2).text);
}

static void judge_exclusion(rc_balance *balance, const rc_line *line)
{
    if (line->fuel->kind == RC_PRIMARY && line->carbon->value > 0 &&
        line->excluded->value > 2 * line->carbon->value)
        rc_notice(&balance->log, "large_deduction", NULL,
                  "%s is excluded from %s (%s, %d), which is far more than the %s in its supply; "
                  "check the amount and its unit",
                  rc_show(line->excluded).text, line->id, balance->country, balance->year,
                  rc_show(line->carbon).text);
}

static void judge_bunkers(rc_balance *balance, const rc_fuel *fuel)
{
    rc_account *account = rc_account_of(balance, fuel);
    rc_cell *unsplit = rc_cell_of(account, &rc_flows[RC_BUNKERS]);
    if (!unsplit || !unsplit->energy)
        return;
    double rest = 0, whole = unsplit->energy->value;
    for (const rc_cell *cell = account->cells; cell != unsplit; cell = cell->next)
        rest += cell->flow->role == RC_BUNKER && cell->energy ? cell->energy->value : 0;
    if (fabs(whole - rest) < 0.005 * whole)
        rc_notice(&balance->log, "total_beside_parts", &unsplit->first->public.origin,
                  "these bunkers of %s equal its marine and aviation bunkers, and are deducted "
                  "too; if they are their sum, remove the row",
                  fuel->id);
}

/* A data row like this is refused. A script may take an amount back, but not more than there is. */
static void judge_signs(rc_balance *balance, const rc_fuel *fuel)
{
    for (const rc_cell *cell = rc_account_of(balance, fuel)->cells; cell; cell = cell->next)
        if (cell->flow->negative == RC_NEGATIVE_IS_WRONG && cell->energy &&
            cell->energy->value < -1e-9)
            rc_notice(&balance->log, "negative_amount", &cell->last->public.origin,
                      "this makes the %s of %s negative, %s, which adds to its supply; give them "
                      "as a positive amount",
                      cell->flow->id, fuel->id, rc_show(cell->energy).text);
}

/* Gas at 0 degrees is about 5% denser than at 15, and the engine knows only the cubic metre. */
static void judge_gas_conditions(rc_balance *balance, const rc_fuel *fuel)
{
    rc_account *account = rc_account_of(balance, fuel);
    for (const rc_use *use = account->uses; use && fuel->group == RC_GASEOUS; use = use->next) {
        const char *unit = use->row->value->unit ? use->row->value->unit->name : "";
        const char *other = strstr(unit, "Nm3") ? "Sm3" : strstr(unit, "Sm3") ? "Nm3" : NULL;
        for (rc_cell *cell = account->cells; other && cell; cell = cell->next)
            RC_EACH_ITEM (balance, cell)
                if (item->public.amount->unit && strstr(item->public.amount->unit->name, other))
                    rc_notice(&balance->log, "gas_conditions", &use->row->origin,
                              "this factor is in %s, and %s has amounts in %s, which are not "
                              "converted; give both at the same temperature",
                              unit, fuel->id, other);
    }
}

static const rc_entry *ignored_production(rc_balance *balance, const rc_fuel *fuel)
{
    if (fuel->kind == RC_SECONDARY)
        RC_EACH_ITEM (balance, rc_cell_of(rc_account_of(balance, fuel), &rc_flows[RC_PRODUCTION]))
            if (item->public.amount->value != 0)
                return &item->public;
    return NULL;
}

static void list_fuel(rc_text *list, const char *id)
{
    *list = rc_say("%s%s%s", list->text, *list->text ? ", " : "", id);
}

void rc_judge_balance(rc_balance *balance, const rc_result *result)
{
    rc_text made, missing;
    const rc_entry *first_made = NULL;
    *made.text = *missing.text = '\0';
    for (const rc_line *line = result->lines; line->fuel; line = line->next) {
        judge_deduction(balance, line);
        judge_exclusion(balance, line);
        judge_bunkers(balance, line->fuel);
        judge_signs(balance, line->fuel);
        judge_gas_conditions(balance, line->fuel);
        const rc_entry *production = ignored_production(balance, line->fuel);
        if (production)
            list_fuel(&made, line->id);
        first_made = first_made ? first_made : production;
        if (line->co2->keys & RC_KEYS_INCOMPLETE && line->fuel->group != RC_BIOMASS)
            list_fuel(&missing, line->id);
    }
    judge_total(balance, result);
    if (!result->lines->fuel && balance->has_number)
        rc_notice(&balance->log, "no_supply", NULL,
                  "%s, %d has no supply flows, so its Reference Approach is zero; add production, "
                  "imports and exports",
                  balance->country, balance->year);
    if (first_made)
        rc_notice(&balance->log, "secondary_production", &first_made->origin,
                  "the production of secondary fuels is ignored, since their carbon is counted in "
                  "the primary fuels (%s, %d): %s",
                  balance->country, balance->year, made.text);
    if (*missing.text)
        rc_notice(&balance->log, "incomplete", NULL,
                  "the total of %s, %d is incomplete: %s counts as zero in %s", balance->country,
                  balance->year, rc_show_keys(result->total->co2->keys & RC_KEYS_INCOMPLETE).text,
                  missing.text);
}
