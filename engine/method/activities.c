/* The gases from activities: 2006 IPCC Guidelines, Volume 2, Equations 4.1.1 and 4.2.1. */
#include "method/emissions.h"

static const rc_input mass_is_co2 = {.quantity = {.value = 1, .dimension = RC_CO2 - RC_MASS},
                                     .given = 1,
                                     .source = "this mass is of CO2"};
static const rc_input number_is_count = {.quantity = {.value = 1, .dimension = RC_ITEMS},
                                         .given = 1,
                                         .source = "this number is a count"};

static rc_term density(rc_balance *balance, const rc_category *category, rc_gas gas)
{
    const char *name = rc_activity_factor_names[gas];
    const rc_row *row = rc_activity_row(
        balance, &(rc_activity_query){category, rc_balance_name(balance, name), NULL, RC_DENSITY});
    if (row)
        return rc_use_activity_row(balance, row);
    rc_error(&balance->log, NULL,
             "%s in %s (%s, %d) is a volume, and no set has its density; give a mass, or add a "
             "factor row such as\n    activity,factor,value,unit\n    %s,density,<value>,kg/m3",
             rc_gas_names[gas], category->code, balance->country, balance->year, name);
    return NULL;
}

rc_term rc_mass_of_gas(rc_balance *balance, const rc_category *category, rc_term amount, rc_gas gas)
{
    rc_log *log = &balance->log;
    if (amount && (amount->blank || (amount->value == 0 && amount->dimension == RC_PURE)))
        return rc_key_for_gas(log, amount, gas);
    if (amount && amount->dimension == RC_VOLUME)
        amount = rc_mul(log, amount, density(balance, category, gas));
    if (!amount || gas != RC_GAS_CO2 || amount->dimension == RC_CO2)
        return amount;
    return amount->dimension == RC_CARBON ? rc_as_co2(log, amount)
                                          : rc_mul(log, amount, &mass_is_co2.quantity);
}

static const rc_record *first_record(const rc_balance *balance, const rc_source *source)
{
    const rc_record *record = balance->records;
    while (record->kind != RC_ACTIVITY || record->category != source->category ||
           !rc_is_same_or_none(record->activity, source->activity))
        record = record->next;
    return record;
}

static bool gives_gas(rc_term amount, rc_term factor)
{
    rc_dimension product = amount->dimension + factor->dimension;
    bool is_per_other = factor->unit && factor->unit->per && factor->unit->per != amount->dimension;
    return !is_per_other && (product == RC_MASS || product == RC_VOLUME || product == RC_CO2 ||
                             product == RC_CARBON);
}

static rc_term apply(rc_balance *balance, const rc_source *source, const rc_row *row, rc_gas gas)
{
    rc_log *log = &balance->log;
    rc_term amount = source->amount, factor = rc_use_activity_row(balance, row);
    if (factor->blank)
        return rc_key_for_gas(log, factor, gas);
    if (amount->dimension == RC_PURE && rc_exponent(factor->dimension, RC_ITEMS) < 0)
        amount = rc_mul(log, amount, &number_is_count.quantity);
    const rc_origin *origin = &first_record(balance, source)->origin;
    if (!gives_gas(amount, factor)) {
        if (amount->value == 0 || factor->value == 0)
            return rc_key_for_gas(log, amount->value == 0 ? amount : factor, gas);
        rc_error(log, origin,
                 "%s of %s times its %s factor, %s (%s), is no amount of gas; give the activity in "
                 "the unit that the factor is per",
                 rc_show(amount).text, source->id, rc_gas_names[gas], rc_show(factor).text,
                 rc_place(&row->public.origin).text);
        return NULL;
    }
    rc_basis basis = amount->basis ? amount->basis : balance->basis;
    if (amount->dimension == RC_ENERGY &&
        basis != (factor->basis ? factor->basis : balance->basis)) {
        rc_error(log, origin,
                 "this energy of %s is %s, and its %s factor (%s) is not; an activity has no "
                 "net_per_gross, so convert it, and state its basis",
                 source->id, rc_basis_names[basis], rc_gas_names[gas],
                 rc_place(&row->public.origin).text);
        return NULL;
    }
    return rc_mass_of_gas(balance, source->category, rc_mul(log, amount, factor), gas);
}

/* What the sets do have: for the activity in this category, in another, or under a similar name. */
static rc_text advice(const rc_balance *balance, const rc_source *source)
{
    rc_text list = {""};
    const char *elsewhere = NULL;
    rc_guess guess = {.name = source->id};
    RC_EACH_ANNEX (balance)
        for (const rc_candidate *each = (*annex)->activity_rows; each; each = each->next) {
            const rc_row *row = each->row;
            if (row->public.of_activity >= RC_GASES)
                continue;
            if (!rc_is_same_or_none(row->activity, source->activity))
                rc_guess_try(&guess, row->activity->text);
            else if (row->category &&
                     !rc_is_within(source->category, rc_find_category(balance, row->category)))
                elsewhere = row->category->text;
            else if (row->technology && !strstr(list.text, row->technology->text) &&
                     strlen(list.text) < 200)
                list = rc_say("%s%s%s", row->technology->text, *list.text ? ", " : "", list.text);
        }
    rc_text named = rc_say("name a technology, such as %s", list.text);
    if (*list.text)
        return source->technology
                   ? rc_technology_hint(balance, source->activity, source->technology, named.text)
                   : rc_say("; %s", named.text);
    if (elsewhere)
        return rc_say("; it has factors in %s", elsewhere);
    return rc_guess_hint(&guess, rc_say("add a factor row such as\n    activity,factor,value,unit\n"
                                        "    %s,ch4,<value>,kg/t",
                                        source->id)
                                     .text);
}

static void judge_factors(rc_balance *balance, const rc_source *source, bool has_any)
{
    const rc_origin *origin = &first_record(balance, source)->origin;
    const rc_name *technology = source->technology;
    if (!has_any)
        rc_error(&balance->log, origin, "no factor is for the activity \"%s\"%s in %s (%s, %d)%s",
                 source->id,
                 technology ? rc_say(" with the technology \"%s\"", technology->text).text : "",
                 source->category->code, balance->country, balance->year,
                 advice(balance, source).text);
    else if (technology && !rc_known_technology(balance, source->activity, technology))
        rc_notice_about(
            &balance->log, "technology_left_out", technology->text, 0, origin,
            "no factor for %s names the technology \"%s\", so it takes the general ones%s",
            source->id, technology->text,
            rc_technology_hint(balance, source->activity, technology, "give a factor row for it")
                .text);
}

static void work_out(rc_balance *balance, rc_source *source)
{
    rc_activity_query query = {source->category, source->activity, source->technology,
                               RC_BIOMASS_MARK};
    const rc_row *mark = rc_activity_row(balance, &query);
    source->is_biomass = mark && rc_use_activity_row(balance, mark)->value != 0;
    const rc_gas last_needed = rc_has_only_co2(balance, source->category) ? RC_GAS_CO2 : RC_GAS_N2O;
    const rc_row *rows[RC_GASES];
    bool has_factor = false, is_measured = false;
    for (rc_gas gas = 0; gas < RC_GASES; gas++) {
        query.factor = (int)gas;
        rows[gas] = rc_activity_row(balance, &query);
        has_factor |= rows[gas] != NULL;
        is_measured |= rc_yield_to_measured(balance, source, gas);
    }
    /* An activity that only stands beside measured figures has no other gases. */
    for (rc_gas gas = 0; gas < RC_GASES && (has_factor || !is_measured); gas++) {
        const rc_row *row = rows[gas];
        if (source->gases[gas].emissions || (!row && gas > last_needed))
            continue;
        if (row && !source->amount->blank)
            rc_set_gas(balance, source, gas, apply(balance, source, row, gas), row);
        else
            rc_set_gas(balance, source, gas,
                       rc_key_for_gas(&balance->log,
                                      source->amount->value == 0 ? source->amount
                                                                 : &rc_not_estimated.quantity,
                                      gas),
                       NULL);
    }
    if (source->amount->value != 0)
        judge_factors(balance, source, has_factor || is_measured);
}

/* As the factors spell it, so that one activity has one id. */
static const rc_name *known_activity(const rc_balance *balance, const rc_name *activity)
{
    RC_EACH_ANNEX (balance) {
        const rc_candidate *first = rc_rows_under(&(*annex)->by_activity, activity);
        if (first)
            return first->row->activity;
    }
    return activity;
}

static void add_record(rc_source_list *list, rc_source *start, const rc_record *record)
{
    rc_balance *balance = list->balance;
    rc_source model = {.kind = RC_FROM_ACTIVITY,
                       .category = record->category,
                       .activity = known_activity(balance, record->activity)};
    const rc_name *known = record->technology
                               ? rc_known_technology(balance, record->activity, record->technology)
                               : NULL;
    model.id = model.activity->text;
    model.technology = known ? known : record->technology;
    rc_source *source = rc_source_like(list, start, &model);
    rc_quantity trial;
    if (source->amount && rc_combine(&trial, RC_ADD, source->amount, record->amount) != RC_SOUND)
        rc_error(&balance->log, &record->origin,
                 "%s and %s of %s in %s do not add up; give both in one measure and basis",
                 rc_show(source->amount).text, rc_show(record->amount).text, source->id,
                 source->category->code);
    else
        source->amount = rc_add(&balance->log, source->amount, record->amount);
}

void rc_add_activity_sources(rc_source_list *list)
{
    rc_balance *balance = list->balance;
    rc_source *const *start = list->end;
    for (const rc_record *record = balance->records; record; record = record->next)
        if (record->kind == RC_ACTIVITY && !(record->fuel && rc_is_bunkers_burnt(record)))
            add_record(list, *start, record);
    for (rc_source *source = *start; source; source = source->next) {
        rc_label *label = rc_label_new(&balance->log, source->amount, "activity");
        label->fuel = source->id;
        label->flow = source->category->code;
        source->amount = &label->quantity;
        work_out(balance, source);
    }
}
