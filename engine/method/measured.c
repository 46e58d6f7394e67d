/* Gases that are measured, which replace what is calculated; and those that are recovered. */
#include "method/emissions.h"

#include <math.h>

enum { TIER_1 = 1 << 1, TIER_3 = 1 << 3, TIER_UNKNOWN = 1 << 4 };

/* Beyond this share of the calculated CO2, a measured figure may not cover all the fuel. */
static const double most_difference = 0.2;
/* From this share of the CO2 of a category's fuel, a figure that replaces none may be that CO2. */
static const double least_overlap = 0.25;
static const int most_steps = 2000;

static rc_source model_of(const rc_record *record)
{
    rc_source model = {.category = record->category, .fuel = record->fuel};
    if (record->kind == RC_RECOVERED) {
        model.kind = RC_FROM_RECOVERY;
        model.id = "recovered";
    } else if (record->fuel) {
        model.id = record->fuel->id;
        model.is_biomass = record->fuel->group == RC_BIOMASS;
    } else {
        model.kind = record->activity ? RC_FROM_ACTIVITY : RC_FROM_MEASUREMENT;
        model.activity = record->activity;
        model.id = record->activity ? record->activity->text : "measured";
    }
    return model;
}

static bool are_of_one_figure(const rc_record *a, const rc_record *b)
{
    return a->kind == b->kind && a->category == b->category && a->gas == b->gas &&
           a->fuel == b->fuel &&
           (a->kind == RC_RECOVERED || rc_is_same_or_none(a->activity, b->activity));
}

static bool is_first_of_its_figure(const rc_balance *balance, const rc_record *record)
{
    const rc_record *first = balance->records;
    while (!are_of_one_figure(first, record))
        first = first->next;
    return first == record;
}

static bool is_marked_as_biomass(rc_balance *balance, const rc_source *source)
{
    const rc_row *mark = rc_activity_row(
        balance, &(rc_activity_query){source->category, source->activity, NULL, RC_BIOMASS_MARK});
    return mark && rc_use_activity_row(balance, mark)->value != 0;
}

/* Whose the factor is, if `term` is an emission factor among `uses`. */
static unsigned kind_among(const rc_use *uses, rc_term term)
{
    for (; uses; uses = uses->next) {
        const rc_factor_row *row = uses->row;
        bool is_of_gas = row->activity ? row->of_activity < RC_GASES
                                       : row->factor == RC_CARBON_CONTENT || row->factor >= RC_CH4;
        if (row->value == term && is_of_gas)
            return row->is_default ? RC_DEFAULT : RC_COUNTRY_SPECIFIC;
    }
    return 0;
}

/* Of the emission factors in a script's calculation. Nodes are shared, so the walk has a limit. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static unsigned kinds_in(rc_balance *balance, const rc_fuel *fuel, rc_term term, int *steps)
{
    unsigned kinds = 0;
    for (; term && (*steps)-- > 0; term = term->left) {
        if (term->op == RC_INPUT)
            kinds |= kind_among(balance->activity_uses, term) |
                     (fuel ? kind_among(rc_factors_used(balance, fuel), term) : 0);
        kinds |= kinds_in(balance, fuel, term->right, steps);
    }
    return kinds;
}

static unsigned kinds_of(rc_balance *balance, const rc_record *record)
{
    int steps = most_steps;
    if (!record->tiers)
        return RC_PLANT_SPECIFIC;
    unsigned found = record->step ? kinds_in(balance, record->fuel, record->amount, &steps) : 0;
    return found ? found
                 : (record->tiers & TIER_1 ? RC_DEFAULT : 0U) |
                       (record->tiers & ~TIER_1 ? RC_COUNTRY_SPECIFIC : 0U);
}

static void add_figure(rc_source_list *list, const rc_record *first)
{
    rc_balance *balance = list->balance;
    rc_source model = model_of(first), *source = rc_source_like(list, list->first, &model);
    rc_figure sum = {0};
    for (const rc_record *each = first; each; each = each->next) {
        if (!are_of_one_figure(each, first))
            continue;
        sum.emissions = rc_add(&balance->log, sum.emissions,
                               rc_mass_of_gas(balance, each->category, each->amount, each->gas));
        /* A figure that was imported with no method says nothing of how it was made. */
        if (each->amount->blank || each->tiers == TIER_UNKNOWN ||
            (each->is_imported && !each->tiers))
            continue;
        sum.tiers |= each->tiers ? each->tiers : TIER_3;
        sum.kinds |= (uint8_t)kinds_of(balance, each);
    }
    if (source->activity && !source->amount)
        source->is_biomass = is_marked_as_biomass(balance, source);
    source->gases[first->gas] = sum;
    rc_set_gas(balance, source, first->gas,
               first->kind == RC_RECOVERED ? rc_negate(&balance->log, sum.emissions)
                                           : sum.emissions,
               NULL);
}

static void judge_recovered(rc_source_list *list, const rc_record *record)
{
    rc_balance *balance = list->balance;
    double emitted = 0, recovered = 0;
    for (const rc_source *each = list->first; each; each = each->next)
        if (rc_is_within(each->category, record->category) &&
            (!record->fuel || each->fuel == record->fuel))
            *(each->kind == RC_FROM_RECOVERY ? &recovered : &emitted) +=
                rc_value(each->gases[record->gas].emissions);
    if (-recovered <= emitted + 1e-9 * fabs(emitted))
        return;
    rc_text text =
        rc_say("%.6g kt of %s is recovered in %s (%s, %d), which is more than the %.6g kt "
               "that %s emits there; check the amount, its unit and its category",
               -recovered, rc_gas_names[record->gas], record->category->code, balance->country,
               balance->year, emitted, record->fuel ? record->fuel->id : "everything");
    if (record->is_imported) /* a reviewer must still be able to read it */
        rc_notice_about(&balance->log, "large_deduction", record->category->code, recovered,
                        &record->origin, "%s", text.text);
    else
        rc_error(&balance->log, &record->origin, "%s", text.text);
}

/* With the category's general factors, and no trace. 0 if it lacks one. */
static double calculated_co2(const rc_balance *balance, const rc_record *record, rc_term energy)
{
    rc_balance quiet = *balance;
    rc_account same = *rc_account_of(balance, record->fuel);
    const rc_row *row = NULL;
    quiet.log = (rc_log){.arena = balance->log.arena};
    same.uses = NULL;
    return rc_value(rc_burn(&quiet, &same, &record->category->flow, energy, RC_GAS_CO2, &row));
}

/* A trading scheme's figure with no fuel, or with another name for it, would count twice. */
static void judge_addition(rc_source_list *list, const rc_record *record)
{
    double calculated = 0, measured = 0;
    for (const rc_source *each = list->first; each; each = each->next) {
        double co2 = rc_value(each->gases[RC_GAS_CO2].emissions);
        if (each->category == record->category && each->fuel == record->fuel && !each->activity &&
            each->kind != RC_FROM_RECOVERY && !each->amount)
            measured += co2;
        else if (each->kind == RC_FROM_FUEL && each->amount && !each->is_biomass &&
                 rc_is_within(each->category, record->category))
            calculated += co2;
    }
    if (record->gas == RC_GAS_CO2 && !record->detail && calculated > 0 &&
        measured >= least_overlap * calculated)
        rc_notice_about(&list->balance->log, "measured_cover", record->category->code, measured,
                        &record->origin,
                        "these %.6g kt CO2 replace nothing, and add to the %.6g kt from the fuel "
                        "burnt in %s; to replace that, name its fuel as the data does; if they are "
                        "a further source, give them a \"detail\"",
                        measured, calculated, record->category->code);
}

/* A figure replaces all of the fuel in its category, and none of that on a parent. */
static void judge_cover(rc_source_list *list, const rc_record *record)
{
    rc_balance *balance = list->balance;
    const rc_source *above = NULL;
    rc_term energy = NULL;
    double measured = 0;
    for (const rc_source *each = list->first; each; each = each->next) {
        if (each->kind != RC_FROM_FUEL || each->fuel != record->fuel)
            continue;
        if (rc_is_within(each->category, record->category)) {
            energy = rc_add(&balance->log, energy, each->amount);
            measured += rc_value(each->gases[record->gas].emissions);
        } else if (rc_is_within(record->category, each->category) && rc_value(each->amount) > 0 &&
                   rc_value(each->gases[record->gas].emissions) > 0) {
            above = each;
        }
    }
    double calculated = rc_value(energy) > 0 && record->gas == RC_GAS_CO2
                            ? calculated_co2(balance, record, energy)
                            : 0;
    if (above && rc_value(energy) == 0 && measured > 0)
        rc_notice_about(&balance->log, "measured_cover", record->fuel->id, measured,
                        &record->origin,
                        "no %s is recorded in %s, so this %s replaces nothing, and adds to what is "
                        "calculated for the fuel in %s; move the fuel to %s",
                        record->fuel->id, record->category->code, rc_gas_names[record->gas],
                        above->category->code, record->category->code);
    else if (calculated > 0 && fabs(measured - calculated) > most_difference * calculated)
        rc_notice_about(
            &balance->log, "measured_cover", record->fuel->id, measured - calculated,
            &record->origin,
            "%.6g kt CO2 replaces the %.6g kt calculated for all the %s in %s; if it is "
            "for only some plants, give them and their fuel a category of their own",
            measured, calculated, record->fuel->id, record->category->code);
    else if (!energy)
        judge_addition(list, record);
}

void rc_add_measured_sources(rc_source_list *list)
{
    rc_balance *balance = list->balance;
    for (const rc_record *record = balance->records; record; record = record->next)
        if (record->kind != RC_ACTIVITY && is_first_of_its_figure(balance, record))
            add_figure(list, record);
    for (const rc_record *record = balance->records; record; record = record->next) {
        bool is_doubtful = !record->activity && !record->is_imported && !record->amount->blank;
        if (record->kind == RC_RECOVERED && is_first_of_its_figure(balance, record))
            judge_recovered(list, record);
        else if (record->kind == RC_MEASURED && is_doubtful &&
                 is_first_of_its_figure(balance, record))
            (record->fuel ? judge_cover : judge_addition)(list, record);
    }
}
