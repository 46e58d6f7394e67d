/* Which factor row is in force: the later set, and within a set the most specific row. */
#include "balance/balance.h"

bool rc_is_for_balance(const rc_balance *balance, const rc_factor_row *row)
{
    return (!row->first_year ||
            (row->first_year <= balance->year && balance->year <= row->last_year)) &&
           (!row->country || strcmp(row->country, balance->country) == 0);
}

/* Whether a row is for this fuel, by its name or else `by_group`. */
static bool is_for_fuel(const rc_balance *balance, const rc_account *account, const rc_row *row,
                        bool *by_group)
{
    *by_group = rc_find_fuel(balance, row->fuel) != account->fuel;
    rc_row meant = {.public.factor = row->public.factor, .fuel = rc_meaning(balance, row->fuel)};
    return !*by_group || rc_row_covers_group(&meant, &account->fuel->public);
}

void rc_offer_row(rc_balance *balance, rc_account *account, const rc_row *row)
{
    bool by_group = false;
    if (is_for_fuel(balance, account, row, &by_group))
        rc_push_candidate(balance->log.arena, &account->rows, row, by_group);
}

/* What makes a row specific. Each outweighs all below it, and a later set outweighs them all. */
enum {
    ONE_YEAR = 1,
    LEVEL = 2,
    TECHNOLOGY = 64,
    YEARS = 128,
    COUNTRY = 256,
    FUEL = 512,
    SET = 1024
};

int64_t rc_rank_row(const rc_row *row, bool by_group, int depth)
{
    const rc_factor_row *r = &row->public;
    int within_set = (by_group ? 0 : FUEL) + (r->country && !r->country_is_implied ? COUNTRY : 0) +
                     (r->first_year ? YEARS : 0) + (r->technology ? TECHNOLOGY : 0) +
                     LEVEL * depth +
                     (r->first_year && r->first_year == r->last_year ? ONE_YEAR : 0);
    return ((int64_t)r->layer + 1) * SET + within_set;
}

/* Each of these two gives the depth at which a row fits, or 0. */
static int fit_category(const rc_balance *balance, const rc_category *named, const rc_flow *wanted)
{
    bool is_of_reference_approach = !wanted->in && wanted->role != RC_BURNT;
    return !is_of_reference_approach && rc_is_within(rc_category_of(balance, wanted), named)
               ? named->depth
               : 0;
}

static int fit_flow(const rc_balance *balance, const rc_flow *named, const rc_flow *wanted)
{
    if (!named || named->in)
        return named ? fit_category(balance, named->in, wanted) : 0;
    bool is_any_bunkers = named->order == RC_BUNKERS;
    if (named->order != wanted->order && !(is_any_bunkers && wanted->role == RC_BUNKER))
        return 0;
    const rc_category *category = rc_category_of(balance, named);
    return category ? category->depth : 2 - is_any_bunkers;
}

/* Higher is better; 0 does not fit. */
static int64_t rank(const rc_balance *balance, const rc_row *row, bool by_group,
                    const rc_query *query)
{
    const rc_flow *wanted = query->flow;
    if (row->public.factor != query->factor || !rc_fits_measure(row, query->per))
        return 0;
    if (!row->flow && !row->category && !row->technology)
        return rc_rank_row(row, by_group, 0);
    if (!wanted || (row->technology && !rc_is_same_or_none(row->technology, wanted->technology)))
        return 0;
    int by_flow = row->flow ? fit_flow(balance, rc_find_flow(balance, row->flow), wanted) : 0;
    int by_category =
        row->category ? fit_category(balance, rc_find_category(balance, row->category), wanted) : 0;
    if ((row->flow && !by_flow) || (row->category && !by_category))
        return 0;
    return rc_rank_row(row, by_group, by_flow > by_category ? by_flow : by_category);
}

bool rc_fits_technology(const rc_balance *balance, rc_account *account, const rc_row *row,
                        const rc_flow *flow)
{
    bool by_group = false;
    rc_query query = {account, row->public.factor,
                      rc_with_technology(balance, flow, row->technology), RC_PURE};
    return rc_is_for_balance(balance, &row->public) &&
           is_for_fuel(balance, account, row, &by_group) && rank(balance, row, by_group, &query);
}

const rc_flow *rc_flow_of_row(const rc_balance *balance, const rc_row *row)
{
    const rc_category *category = row->category ? rc_find_category(balance, row->category) : NULL;
    const rc_flow *flow = category    ? &category->flow
                          : row->flow ? rc_find_flow(balance, row->flow)
                                      : NULL;
    if (!row->technology)
        return flow;
    return rc_with_technology(balance, flow ? flow : &rc_flows[RC_FIRST_BURNT], row->technology);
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

void rc_compete(rc_contest *c, const rc_row *row, int64_t its_rank)
{
    if (its_rank > c->rank)
        *c = (rc_contest){.best = row, .rank = its_rank};
    else if (c->best && its_rank == c->rank && c->best->public.layer < RC_SCRIPT_LAYER)
        c->rival = row;
}

static void try_technology(const rc_balance *balance, const rc_query *query, rc_contest *c)
{
    bool by_group = false;
    RC_EACH_ANNEX (balance)
        for (const rc_candidate *each =
                 rc_rows_under(&(*annex)->by_technology, query->flow->technology);
             each; each = each->next)
            if (rc_is_for_balance(balance, &each->row->public) &&
                is_for_fuel(balance, query->account, each->row, &by_group))
                rc_compete(c, each->row, rank(balance, each->row, by_group, query));
}

const rc_row *rc_rank_rows(rc_balance *balance, const rc_query *query)
{
    const rc_known_fuel *fuel = query->account->fuel;
    const rc_candidate *lists[] = {query->account->rows, fuel->rows[query->factor],
                                   balance->library->group_rows[fuel->public.group][query->factor]};
    rc_contest c = {0};
    for (size_t i = 0; i < RC_COUNT(lists); i++)
        for (const rc_candidate *each = lists[i]; each; each = each->next)
            rc_compete(&c, each->row, rank(balance, each->row, each->by_group, query));
    if (query->flow && query->flow->technology)
        try_technology(balance, query, &c);
    const rc_row *best = c.best, *rival = c.rival;
    if (rival && is_first_miss(balance, query))
        rc_error(&balance->log, &best->public.origin,
                 "this row and %s both give the %s of %s (%s, %d); remove one, or tell them apart "
                 "by country, year or flow",
                 rc_place(&rival->public.origin).text, rc_factor_names[query->factor],
                 fuel->public.id, balance->country, balance->year);
    return best;
}

rc_term rc_missing_factor(rc_balance *balance, const rc_query *query)
{
    const char *fuel = query->account->fuel->public.id, *factor = rc_factor_names[query->factor];
    if (is_first_miss(balance, query))
        rc_error(&balance->log, NULL,
                 "no %s for %s%s%s (%s, %d); add a factor row such as\n    %s,%s,<value>,%s",
                 factor, fuel, query->flow ? " " : "", query->flow ? query->flow->id : "",
                 balance->country, balance->year, fuel, factor,
                 query->per == RC_VOLUME ? "TJ/10^6 m3" : rc_usual_unit(query->factor));
    return NULL;
}
