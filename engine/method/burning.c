/* The gases from fuel that is burnt: 2006 IPCC Guidelines, Volume 2, Equations 2.1 and 2.3. */
#include "method/emissions.h"

#include <math.h>

/* Fuel that is all moved elsewhere may leave this share of itself, by rounding. */
static const double residue = 1e-13;

static const rc_factor gas_factors[RC_GASES] = {
    RC_CARBON_CONTENT, RC_CH4, RC_N2O, RC_NOX, RC_CO, RC_NMVOC, RC_SULPHUR_CONTENT};

static const rc_input whole = {.quantity = {.value = 1}, .given = 1};
static const rc_input so2_per_sulphur = {
    .quantity = {.value = 2}, .given = 2, .source = "64/32, the ratio of the molecular weights"};

static const rc_row *row_for(rc_balance *balance, rc_account *account, rc_factor factor,
                             const rc_flow *flow)
{
    rc_dimension per = factor == RC_HEAT_CONTENT ? RC_MASS : RC_PURE;
    return rc_best_row(balance, &(rc_query){account, factor, flow, per});
}

/* The 1996 Guidelines' Tier 1, with no abatement. Without a row, no sulphur is retained. */
static rc_term sulphur_dioxide(rc_balance *balance, rc_account *account, const rc_flow *flow,
                               rc_term energy)
{
    rc_log *log = &balance->log;
    rc_term content = rc_need_factor(balance, account, RC_SULPHUR_CONTENT, flow);
    if (content && content->value == 0)
        return rc_nil(log, content, RC_MASS);
    rc_term heat = row_for(balance, account, RC_HEAT_CONTENT, flow)
                       ? rc_heat_content(balance, account, flow, RC_MASS)
                       : NULL;
    if (!heat || heat->value == 0)
        return &rc_not_estimated.quantity;
    rc_term sulphur = rc_mul(log, rc_div(log, energy, heat), content);
    if (row_for(balance, account, RC_SULPHUR_RETENTION, flow)) {
        rc_term retained = rc_need_factor(balance, account, RC_SULPHUR_RETENTION, flow);
        sulphur = rc_mul(log, sulphur, rc_sub(log, &whole.quantity, retained));
    }
    return rc_mul(log, sulphur, &so2_per_sulphur.quantity);
}

static rc_term carbon_dioxide(rc_balance *balance, rc_account *account, const rc_flow *flow,
                              rc_term energy)
{
    rc_term carbon = rc_apply(balance, account, energy, RC_CARBON_CONTENT, flow);
    if (flow->role == RC_BUNKER)
        carbon =
            rc_sub(&balance->log, carbon, rc_excluded_from_bunkers(balance, account, carbon, flow));
    return rc_carbon_to_co2(balance, account, carbon, flow);
}

rc_term rc_burn(rc_balance *balance, rc_account *account, const rc_flow *flow, rc_term energy,
                rc_gas gas, const rc_row **row)
{
    *row = energy->value == 0 ? NULL : row_for(balance, account, gas_factors[gas], flow);
    if (gas == RC_GAS_CO2)
        return carbon_dioxide(balance, account, flow, energy);
    if (energy->value == 0)
        return rc_nil(&balance->log, energy, RC_MASS);
    if (!*row)
        return &rc_not_estimated.quantity;
    if (gas == RC_GAS_SO2)
        return sulphur_dioxide(balance, account, flow, energy);
    return rc_mul(&balance->log, energy,
                  rc_in_basis(balance, account, rc_use_row(balance, account, *row)));
}

void rc_covered_gases(const rc_balance *balance, bool covered[RC_GASES])
{
    for (rc_gas gas = 0; gas < RC_GASES; gas++) {
        covered[gas] = gas <= RC_GAS_N2O || balance->library->has_factor[gas_factors[gas]];
        for (size_t i = 0; i < balance->fuel_count && !covered[gas]; i++)
            for (const rc_candidate *set = balance->accounts[i].rows; set; set = set->next)
                covered[gas] |=
                    set->row->public.factor == gas_factors[gas] && !set->row->technology;
    }
}

static void burn_source(rc_balance *balance, rc_source *source, const bool covered[RC_GASES])
{
    rc_account *account = rc_account_of(balance, source->fuel);
    const rc_flow *flow = rc_with_technology(balance, &source->category->flow, source->technology);
    bool took_general = false, took_own = false;
    for (rc_gas gas = 0; gas < RC_GASES; gas++) {
        const rc_row *row = NULL;
        if (!covered[gas] &&
            !(source->technology && row_for(balance, account, gas_factors[gas], flow)))
            continue;
        if (rc_yield_to_measured(balance, source, gas)) {
            took_own |= gas != RC_GAS_CO2; /* its technology's factor would not have counted */
            continue;
        }
        rc_term emissions = rc_burn(balance, account, flow, source->amount, gas, &row);
        rc_set_gas(balance, source, gas, emissions, row);
        took_general |= row != NULL;
        took_own |= row && row->technology;
    }
    if (source->technology && took_general && !took_own)
        rc_notice_about(
            &balance->log, "technology_left_out", source->technology->text, 0, NULL,
            "no factor in force is for %s in %s with the technology \"%s\", so it takes "
            "the general ones (%s, %d); add a factor row for it, in your last set",
            source->id, source->category->code, source->technology->text, balance->country,
            balance->year);
}

static bool is_emptied(const rc_source *source)
{
    return source->amount && !(source->amount->keys & RC_KEYS_INCOMPLETE) &&
           fabs(source->amount->value) < residue * source->largest_change;
}

/* Where scripts have moved all of a source's fuel to others in its flow, it is no longer one. */
static void drop_emptied(rc_source_list *list, rc_source **link)
{
    const rc_source *other = *link;
    while (other && is_emptied(other))
        other = other->next;
    if (!other)
        return;
    while (*link)
        if (is_emptied(*link))
            *link = (*link)->next;
        else
            link = &(*link)->next;
    list->end = link;
}

/* One source for each category and technology among a cell's entries. */
static void add_cell(rc_source_list *list, rc_account *account, rc_cell *cell)
{
    rc_balance *balance = list->balance;
    const rc_fuel *fuel = &account->fuel->public;
    rc_source **start = list->end;
    rc_source model = {.id = fuel->id, .fuel = fuel, .is_biomass = fuel->group == RC_BIOMASS};
    RC_EACH_ITEM (balance, cell) {
        const rc_name *technology = item->branch->technology;
        model.category = rc_category_of(balance, item->branch);
        model.technology = technology ? rc_known_technology(balance, NULL, technology) : NULL;
        rc_source *source = rc_source_like(list, *start, &model);
        const rc_flow *flow = rc_with_technology(balance, &model.category->flow, technology);
        rc_term energy = rc_amount_energy(balance, account, item->public.amount, flow);
        source->amount = rc_add(&balance->log, source->amount, energy);
        if (item->public.step > 0)
            source->largest_change = fmax(source->largest_change, fabs(rc_value(energy)));
    }
    drop_emptied(list, start);
}

/* Gives whether there are any, since they then take the place of the supply's bunkers. */
static bool add_bunkers_burnt(rc_source_list *list)
{
    rc_balance *balance = list->balance;
    rc_source *const *start = list->end;
    bool has_any = false;
    for (const rc_record *record = balance->records; record; record = record->next) {
        const rc_fuel *fuel = record->fuel;
        has_any |= rc_is_bunkers_burnt(record);
        if (!fuel || !rc_is_bunkers_burnt(record))
            continue;
        rc_source model = {.category = record->category,
                           .id = fuel->id,
                           .fuel = fuel,
                           .is_biomass = fuel->group == RC_BIOMASS};
        rc_source *source = rc_source_like(list, *start, &model);
        source->amount = rc_add(&balance->log, source->amount,
                                rc_amount_energy(balance, rc_account_of(balance, fuel),
                                                 record->amount, &record->category->flow));
    }
    return has_any;
}

void rc_add_fuel_sources(rc_source_list *list)
{
    rc_balance *balance = list->balance;
    rc_source *const *start = list->end;
    bool has_bunkers = add_bunkers_burnt(list);
    for (rc_group group = 0; group < RC_GROUPS; group++)
        for (size_t i = 0; i < balance->fuel_count; i++) {
            rc_account *account = &balance->accounts[i];
            for (rc_cell *cell = account->cells; cell && account->fuel->public.group == group;
                 cell = cell->next)
                if (rc_category_of(balance, cell->flow) &&
                    !(has_bunkers && cell->flow->role == RC_BUNKER))
                    add_cell(list, account, cell);
        }
    bool covered[RC_GASES];
    rc_covered_gases(balance, covered);
    for (rc_source *source = *start; source; source = source->next) {
        source->amount =
            rc_named_energy(balance, source->amount, source->id, source->category->code);
        if (source->amount)
            burn_source(balance, source, covered);
    }
}
