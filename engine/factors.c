/* Which factor row is in force: the later set, and within a set the most specific row. */
#include "internal.h"

#include <string.h>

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
} rules[RC_FACTORS] = {
    [RC_HEAT_CONTENT] = {"TJ/kt", RC_ENERGY - RC_MASS, ANY_FLOW},
    [RC_CARBON_CONTENT] = {"t C/TJ", RC_CARBON - RC_ENERGY, ANY_FLOW},
    [RC_FRACTION_EXCLUDED] = {"fraction", RC_PURE, EXCLUDED | BUNKERS},
    [RC_FRACTION_OXIDISED] = {"fraction", RC_PURE, BURNT | BUNKERS},
    [RC_NET_PER_GROSS] = {"fraction", RC_PURE, 0},
    [RC_CH4] = {"kg/TJ", PER_ENERGY, BURNT},
    [RC_N2O] = {"kg/TJ", PER_ENERGY, BURNT},
    [RC_NOX] = {"kg/TJ", PER_ENERGY, BURNT},
    [RC_CO] = {"kg/TJ", PER_ENERGY, BURNT},
    [RC_NMVOC] = {"kg/TJ", PER_ENERGY, BURNT},
    [RC_SULPHUR_CONTENT] = {"%", RC_PURE, BURNT},
    [RC_SULPHUR_RETENTION] = {"%", RC_PURE, BURNT},
};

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
    const rc_flow *flow = row->flow ? rc_library_flow(row->flow) : NULL;
    rc_term value = row->public.value;

    if (!has_fitting_dimension(factor, value))
        return rc_error(log, origin, "\"%s\" cannot be a %s; give it in a unit such as \"%s\"",
                        rc_show(value).text, name, rules[factor].unit);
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

bool rc_balance_set_factor(rc_balance *balance, const rc_factor_row *given)
{
    const rc_name *name = rc_name_of(balance->library, given->fuel);
    if (name->key->group != RC_GROUPS && !rc_find_fuel(balance, name))
        return rc_error(&balance->log, NULL,
                        "\"%s\" is a group; set the factor for each of its fuels", given->fuel);
    const rc_fuel *fuel = rc_check_open(balance) ? rc_balance_fuel(balance, given->fuel) : NULL;
    if (!fuel || (given->flow && !rc_balance_flow(balance, given->flow)))
        return false;
    rc_row *row = RC_NEW(balance->log.arena, rc_row);
    *row = (rc_row){.public = *given,
                    .fuel = rc_name_of(balance->library, fuel->id),
                    .flow = given->flow ? rc_name_of(balance->library, given->flow) : NULL};
    row->public.step = balance->step ? balance->step : rc_balance_begin_step(balance);
    if (!rc_check_factor(&balance->log, row))
        return false;
    /* Each adjustment is a set of its own, in which a row given again replaces the first. */
    row->public.layer = RC_SCRIPT_LAYER + row->public.step;
    row->public.serial = ++balance->serial;
    rc_label *label = rc_label_new(&balance->log, given->value, given->reason);
    label->origin = &row->public.origin;
    row->public.value = &label->quantity;
    rc_push_candidate(balance->log.arena, &rc_account_of(balance, fuel)->rows, row, false);
    return true;
}

/* A heat content is per mass, volume or energy. A notation key fits a mass or a volume. */
bool rc_fits_measure(const rc_row *row, rc_dimension per)
{
    rc_term value = row->public.value;
    return !per || (value->blank ? per != RC_ENERGY : per == RC_ENERGY - value->dimension);
}

/* What makes a row specific. Each outweighs all below it, and a later set outweighs them all. */
enum { ONE_YEAR = 1, ANY_BUNKERS = 2, THIS_FLOW = 4, YEARS = 8, COUNTRY = 16, FUEL = 32, SET = 64 };

static long rank_by_flow(const rc_balance *balance, const rc_name *named, const rc_flow *wanted)
{
    const rc_flow *flow = rc_find_flow(balance, named);
    if (!flow || !wanted)
        return 0;
    return flow == wanted                                           ? THIS_FLOW
           : flow->order == RC_BUNKERS && wanted->role == RC_BUNKER ? ANY_BUNKERS
                                                                    : 0;
}

/* Higher is better; 0 does not fit. */
static long rank(const rc_balance *balance, const rc_candidate *candidate, const rc_query *query)
{
    const rc_factor_row *row = &candidate->row->public;
    if (row->factor != query->factor || row->step > balance->step ||
        !rc_fits_measure(candidate->row, query->per))
        return 0;
    long by_flow = row->flow ? rank_by_flow(balance, candidate->row->flow, query->flow) : 0;
    if (row->flow && !by_flow)
        return 0;
    return (row->layer + 1L) * SET + (candidate->by_group ? 0 : FUEL) +
           (row->country ? COUNTRY : 0) + (row->first_year ? YEARS : 0) + by_flow +
           (row->first_year && row->first_year == row->last_year ? ONE_YEAR : 0);
}

static bool is_first_miss(const rc_balance *balance, const rc_query *query)
{
    unsigned bit = 1U << query->factor;
    if (balance->log.errors == 0)
        query->account->missed = 0;
    bool first = !(query->account->missed & bit);
    query->account->missed |= bit;
    return first;
}

rc_row *rc_rank_rows(rc_balance *balance, const rc_query *query)
{
    const rc_known_fuel *fuel = query->account->fuel;
    const rc_candidate *lists[] = {query->account->rows, fuel->rows[query->factor],
                                   balance->library->group_rows[fuel->public.group][query->factor]};
    rc_row *best = NULL, *rival = NULL;
    long best_rank = 0;
    for (size_t i = 0; i < RC_COUNT(lists); i++)
        for (const rc_candidate *candidate = lists[i]; candidate; candidate = candidate->next) {
            long its_rank = rank(balance, candidate, query);
            if (its_rank > best_rank) {
                best = candidate->row;
                best_rank = its_rank;
                rival = NULL;
            } else if (best && its_rank == best_rank && best->public.layer < RC_SCRIPT_LAYER) {
                rival = candidate->row;
            }
        }
    if (rival && is_first_miss(balance, query))
        rc_error(&balance->log, &best->public.origin,
                 "this row and %s both give the %s of %s (%s, %d); remove one, or tell them apart "
                 "by country, year or flow",
                 rc_place(&rival->public.origin).text, rc_factor_names[query->factor],
                 fuel->public.id, balance->country, balance->year);
    return best;
}

static rc_use *add_use(rc_arena *arena, rc_use **list, const rc_row *row)
{
    while (*list && (*list)->row != &row->public)
        list = (rc_use **)&(*list)->next;
    if (!*list) {
        *list = RC_NEW(arena, rc_use);
        (*list)->row = &row->public;
    }
    return *list;
}

rc_term rc_use_row(rc_balance *balance, rc_account *account, rc_row *row)
{
    rc_use *use = balance->looking_back ? NULL : add_use(balance->log.arena, &account->uses, row);
    if (use && !use->met_amount && !balance->for_zero) {
        use->met_amount = true;
        rc_judge_row(balance, account, row);
    }
    rc_term value = row->public.value;
    return value->dimension == RC_CO2 - RC_ENERGY ? rc_as_carbon(&balance->log, value) : value;
}

rc_term rc_missing_factor(rc_balance *balance, const rc_query *query)
{
    const char *fuel = query->account->fuel->public.id, *factor = rc_factor_names[query->factor];
    if (is_first_miss(balance, query))
        rc_error(&balance->log, NULL,
                 "no %s for %s%s%s (%s, %d); add a factor row such as\n    %s,%s,<value>,%s",
                 factor, fuel, query->flow ? " " : "", query->flow ? query->flow->id : "",
                 balance->country, balance->year, fuel, factor,
                 query->per == RC_VOLUME ? "TJ/10^6 m3" : rules[query->factor].unit);
    return NULL;
}

rc_term rc_need_factor(rc_balance *balance, rc_account *account, rc_factor factor,
                       const rc_flow *flow)
{
    rc_query query = {.account = account, .factor = factor, .flow = flow};
    rc_row *row = rc_best_row(balance, &query);
    if (!row)
        return rc_missing_factor(balance, &query);
    return rc_in_basis(balance, account, rc_use_row(balance, account, row));
}

/* A zero needs no factor. It keeps one that is there, so that it can vary, or be typed over. */
rc_term rc_spare_factor(rc_balance *balance, const rc_query *query)
{
    const rc_log log = balance->log;
    const unsigned missed = query->account->missed;
    balance->log = (rc_log){.arena = log.arena};
    balance->for_zero = true;
    rc_term factor = query->per
                         ? rc_heat_content(balance, query->account, query->flow, query->per)
                         : rc_need_factor(balance, query->account, query->factor, query->flow);
    if (balance->log.errors || (factor && factor->blank))
        factor = NULL;
    balance->log = log;
    balance->for_zero = false;
    query->account->missed = missed;
    return factor;
}

const rc_use *rc_factors_used(const rc_balance *balance, const rc_fuel *fuel)
{
    return rc_account_of(balance, fuel)->uses;
}

const rc_use *rc_factors_in_force(rc_balance *balance, const rc_fuel *fuel)
{
    static const rc_dimension measures[] = {RC_MASS, RC_VOLUME, RC_ENERGY};
    rc_use *list = NULL;
    rc_query query = {.account = rc_account_of(balance, fuel)};
    for (query.factor = 0; query.factor < RC_FACTORS; query.factor++) {
        bool is_heat = query.factor == RC_HEAT_CONTENT;
        for (size_t i = 0; i < (is_heat ? RC_COUNT(measures) : 1); i++) {
            query.per = is_heat ? measures[i] : RC_PURE;
            do {
                const rc_row *row = rc_best_row(balance, &query);
                if (row)
                    add_use(balance->log.arena, &list, row);
            } while ((query.flow = rc_balance_next_flow(balance, query.flow)));
        }
    }
    return list;
}
