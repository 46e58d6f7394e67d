/*
 * The gap between the two approaches, by the causes of section 6.8 of the 2006 Guidelines.
 *
 * In a balance that closes, a fuel's supply equals what is burnt, plus what is used otherwise, plus
 * what goes between the two. Each of these amounts is valued at the fuel's own CO2 per TJ, so the
 * causes sum to the gap. docs/sectoral.md has the algebra.
 */
#include "method/emissions.h"

#include <math.h>

const char *const rc_cause_names[] = {"statistical_difference",
                                      "refineries",
                                      "solid_transformation",
                                      "other_transformation",
                                      "transfers",
                                      "losses",
                                      "uncounted_supply",
                                      "excluded_carbon",
                                      "factors",
                                      "adjustments",
                                      "unexplained",
                                      NULL};

/* The sign is 1 where fuel leaves the balance unburnt, and -1 where it enters uncounted. */
static const struct between {
    rc_cause cause;
    int sign;
} between[RC_FLOWS] = {
    [RC_REFINERY_INPUT] = {RC_CAUSE_REFINERIES, 1},
    [RC_REFINERY_OUTPUT] = {RC_CAUSE_REFINERIES, -1},
    [RC_SOLID_INPUT] = {RC_CAUSE_SOLID_TRANSFORMATION, 1},
    [RC_SOLID_OUTPUT] = {RC_CAUSE_SOLID_TRANSFORMATION, -1},
    [RC_OTHER_INPUT] = {RC_CAUSE_OTHER_TRANSFORMATION, 1},
    [RC_OTHER_OUTPUT] = {RC_CAUSE_OTHER_TRANSFORMATION, -1},
    [RC_OTHER_SOURCES] = {RC_CAUSE_UNCOUNTED_SUPPLY, -1},
    [RC_TRANSFERS] = {RC_CAUSE_TRANSFERS, -1},
    [RC_LOSSES] = {RC_CAUSE_LOSSES, 1},
    [RC_PROCESS_COMBUSTION] = {RC_CAUSE_EXCLUDED_CARBON, 1}, /* section 6.6.2 */
    [RC_STATISTICAL_DIFFERENCE] = {RC_CAUSE_STATISTICAL_DIFFERENCE, 1},
};

static const size_t outputs[] = {RC_REFINERY_OUTPUT, RC_SOLID_OUTPUT, RC_OTHER_OUTPUT};

typedef struct tally {
    rc_balance *balance;
    rc_account *account;
    rc_term *causes;
    rc_term open;  /* energy supplied, less energy accounted for */
    rc_term burnt; /* the CO2 that is calculated for 1.A, if some is measured */
    bool is_measured;
} tally;

static void book(tally *t, rc_cause cause, int sign, rc_term co2)
{
    t->causes[cause] = rc_add_signed(&t->balance->log, t->causes[cause], sign, co2);
}

/* With the fuel's general factors where a flow is NULL, else with those of that flow. */
static rc_term co2_of(const tally *t, rc_term energy, const rc_flow *carbon,
                      const rc_flow *oxidised)
{
    rc_term content = rc_apply(t->balance, t->account, energy, RC_CARBON_CONTENT, carbon);
    return rc_carbon_to_co2(t->balance, t->account, content, oxidised);
}

static bool has_fuel_amount(rc_balance *balance, rc_cell *cell)
{
    RC_EACH_ITEM (balance, cell)
        if (!rc_is_excluded_amount(item->public.amount))
            return true;
    return false;
}

static bool is_adjustment(const rc_item *item)
{
    const rc_flow *flow = item->public.flow;
    return (item->public.step > 0 && !item->fills_gap) || flow->order == RC_ADJUSTMENT ||
           flow->is_own;
}

/* An entry that counts in one of the two approaches, as reference minus sectoral. */
static void book_counted(tally *t, const rc_item *item)
{
    rc_log *log = &t->balance->log;
    const rc_flow *flow = item->public.flow;
    int sign = flow->sign ? flow->sign : -1;
    rc_term energy = rc_item_energy(t->balance, t->account, item);
    rc_term counted = flow->role == RC_EXCLUDED
                          ? rc_carbon_to_co2(t->balance, t->account,
                                             rc_item_excluded(t->balance, t->account, item), NULL)
                          : co2_of(t, energy, rc_flow_for_factors(item),
                                   flow->role == RC_BURNT ? item->branch : NULL);
    counted = rc_named(log, counted, "CO2 as counted", item->public.fuel->id, flow->id);
    if (t->is_measured && flow->role == RC_BURNT)
        t->burnt = rc_add(log, t->burnt, counted);

    if (is_adjustment(item)) {
        book(t, RC_CAUSE_ADJUSTMENTS, sign, counted);
        return;
    }
    if (rc_is_excluded_amount(item->public.amount)) { /* it stands for the use that it came from */
        rc_term carbon = rc_item_excluded(t->balance, t->account, item);
        rc_term content = rc_value(carbon) != 0
                              ? rc_need_factor(t->balance, t->account, RC_CARBON_CONTENT, NULL)
                              : NULL;
        if (!has_fuel_amount(t->balance, item->cell) && content && content->value != 0)
            energy = rc_div(log, carbon, content);
    }
    t->open = rc_add_signed(log, t->open, sign, energy);
    rc_term plain = co2_of(t, energy, NULL, NULL);
    if (counted && plain && counted->value != plain->value)
        book(t, flow->role == RC_EXCLUDED ? RC_CAUSE_EXCLUDED_CARBON : RC_CAUSE_FACTORS, sign,
             rc_sub(log, counted, plain));
}

static void book_between(tally *t, rc_cause cause, int sign, rc_term energy)
{
    t->open = rc_add_signed(&t->balance->log, t->open, -sign, energy);
    book(t, cause, sign, co2_of(t, energy, NULL, NULL));
}

/* A secondary fuel's production, as far as no transformation made it. */
static rc_term unmade_production(const tally *t, rc_cell *production)
{
    rc_term rest = rc_cell_energy(t->balance, t->account, production);
    for (size_t i = 0; i < RC_COUNT(outputs); i++) {
        rc_cell *made = rc_cell_of(t->account, &rc_flows[outputs[i]]);
        rest = rc_sub(&t->balance->log, rest, rc_cell_energy(t->balance, t->account, made));
    }
    return rc_at_least_zero(&t->balance->log, rest);
}

/* How a flow enters supply less use. A secondary fuel's production does if nothing else made it. */
static int closing_sign(const tally *t, const rc_flow *flow)
{
    if (flow->role == RC_BETWEEN)
        return -between[flow->order].sign;
    if (flow->role == RC_EXCLUDED || flow->role == RC_BURNT)
        return -1;
    for (size_t i = 0; i < RC_COUNT(outputs) && flow->order == RC_PRODUCTION; i++)
        if (rc_cell_of(t->account, &rc_flows[outputs[i]]))
            return rc_supply_sign(t->account, flow);
    return flow->sign;
}

/* What scripts add to the gap, and what they enter under causes such as losses, as energy. */
typedef struct scripted {
    rc_term counted, between;
} scripted;

/* As far as the two agree, a script has moved fuel to such a cause, and is no cause itself. */
static scripted match(tally *t, scripted s)
{
    rc_log *log = &t->balance->log;
    if (!s.counted || !s.between || s.counted->value * s.between->value <= 0)
        return s;
    rc_term both = fabs(s.between->value) < fabs(s.counted->value) ? s.between : s.counted;
    book(t, RC_CAUSE_ADJUSTMENTS, -1, co2_of(t, both, NULL, NULL));
    t->open = rc_add(log, t->open, both);
    return (scripted){rc_sub(log, s.counted, both), rc_sub(log, s.between, both)};
}

/* Each script's own entries first, and then what is left of all. */
static void match_scripts(tally *t)
{
    rc_log *log = &t->balance->log;
    scripted rest = {NULL, NULL};
    for (int step = 1; step <= t->balance->step; step++) {
        scripted own = {NULL, NULL};
        for (rc_cell *cell = t->account->cells; cell; cell = cell->next) {
            bool is_between = cell->flow->role == RC_BETWEEN;
            int sign = cell->flow->role == RC_SUPPLY ? rc_supply_sign(t->account, cell->flow)
                                                     : closing_sign(t, cell->flow);
            rc_term *sum = is_between ? &own.between : &own.counted;
            RC_EACH_ITEM (t->balance, cell)
                if (item->public.step == step && !item->fills_gap && sign)
                    *sum = rc_add_signed(log, *sum, is_between ? -sign : sign,
                                         rc_item_energy(t->balance, t->account, item));
        }
        own = match(t, own);
        rest = (scripted){rc_add(log, rest.counted, own.counted),
                          rc_add(log, rest.between, own.between)};
    }
    match(t, rest);
}

/*
 * A balance kept in one physical measure closes in that measure. Where its flows have heat contents
 * of their own, it does not in energy, and that part is due to the factors.
 */
static void part_heat_contents(tally *t)
{
    rc_log *log = &t->balance->log;
    rc_term amounts = NULL, energies = NULL, heat = NULL;
    bool differ = false;
    for (rc_cell *cell = t->account->cells; cell; cell = cell->next)
        RC_EACH_ITEM (t->balance, cell) {
            rc_term amount = item->public.amount;
            int sign = closing_sign(t, cell->flow);
            if (!sign || is_adjustment(item) || amount->value == 0)
                continue;
            bool is_physical = amount->dimension == RC_MASS || amount->dimension == RC_VOLUME;
            rc_term energy = rc_item_energy(t->balance, t->account, item);
            if (!is_physical || !energy || (amounts && amounts->dimension != amount->dimension))
                return;
            rc_term own = rc_div(log, energy, amount);
            heat = heat ? heat : own;
            differ |= own && fabs(own->value - heat->value) > 1e-12 * heat->value;
            amounts = rc_add_signed(log, amounts, sign, amount);
            energies = rc_add_signed(log, energies, sign, energy);
        }
    if (!differ)
        return;
    rc_term part =
        rc_named(log, rc_sub(log, energies, rc_mul(log, amounts, heat)),
                 "energy from differing heat contents", t->account->fuel->public.id, NULL);
    book(t, RC_CAUSE_FACTORS, 1, co2_of(t, part, NULL, NULL));
    t->open = rc_sub(log, t->open, part);
}

bool rc_has_measured_co2(const rc_balance *balance, const rc_fuel *fuel)
{
    for (const rc_record *record = balance->records; record; record = record->next)
        if (record->kind == RC_MEASURED && record->fuel == fuel && record->gas == RC_GAS_CO2 &&
            record->category && record->category->sector == RC_COMBUSTION)
            return true;
    return false;
}

/* A measured figure is in effect a plant's own factor. */
static void book_measured(tally *t)
{
    rc_log *log = &t->balance->log;
    const rc_source *source = NULL;
    rc_term reported = NULL;
    for (rc_sources(t->balance, &source); source; source = source->next)
        if (source->kind == RC_FROM_FUEL && source->fuel == &t->account->fuel->public &&
            source->category->sector == RC_COMBUSTION)
            reported = rc_add(log, reported, source->gases[RC_GAS_CO2].emissions);
    book(t, RC_CAUSE_FACTORS, 1,
         rc_named(log, rc_sub(log, t->burnt, reported), "calculated less measured CO2",
                  t->account->fuel->public.id, NULL));
}

bool rc_reconcile(rc_balance *balance, const rc_fuel *fuel, rc_term causes[RC_CAUSES])
{
    size_t errors = balance->log.errors;
    tally t = {.balance = balance,
               .account = rc_account_of(balance, fuel),
               .causes = causes,
               .is_measured = rc_has_measured_co2(balance, fuel)};
    for (rc_cause cause = 0; cause < RC_CAUSES; cause++)
        causes[cause] = NULL;

    for (rc_cell *cell = t.account->cells; cell; cell = cell->next) {
        const rc_flow *flow = cell->flow;
        if (flow->role == RC_BETWEEN)
            book_between(&t, between[flow->order].cause, between[flow->order].sign,
                         rc_cell_energy(balance, t.account, cell));
        else if (flow->sign != rc_supply_sign(t.account, flow))
            book_between(&t, RC_CAUSE_UNCOUNTED_SUPPLY, -1, unmade_production(&t, cell));
        else if (flow->sign || flow->role != RC_SUPPLY)
            RC_EACH_ITEM (balance, cell)
                book_counted(&t, item);
    }
    match_scripts(&t);
    part_heat_contents(&t);
    if (t.is_measured)
        book_measured(&t);
    rc_term open = rc_named(&balance->log, t.open, "supply less all recorded use", fuel->id, NULL);
    book(&t, RC_CAUSE_UNEXPLAINED, 1, co2_of(&t, open, NULL, NULL));
    for (rc_cause cause = 0; cause < RC_CAUSES; cause++)
        causes[cause] =
            rc_named(&balance->log, causes[cause], rc_cause_names[cause], fuel->id, NULL);
    return balance->log.errors == errors;
}
