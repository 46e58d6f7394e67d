/* Which factor row is in force: the later set, and within a set the most specific row. */
#include "balance/balance.h"

void rc_offer_row(rc_balance *balance, rc_account *account, const rc_row *row)
{
    bool by_name = rc_find_fuel(balance, row->fuel) == account->fuel;
    rc_row meant = {.public.factor = row->public.factor, .fuel = rc_meaning(balance, row->fuel)};
    if (by_name || rc_row_covers_group(&meant, &account->fuel->public))
        rc_push_candidate(balance->log.arena, &account->rows, row, !by_name);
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
    if (row->factor != query->factor || !rc_fits_measure(candidate->row, query->per))
        return 0;
    long by_flow = row->flow ? rank_by_flow(balance, candidate->row->flow, query->flow) : 0;
    if (row->flow && !by_flow)
        return 0;
    return (row->layer + 1L) * SET + (candidate->by_group ? 0 : FUEL) +
           (row->country && !row->country_is_implied ? COUNTRY : 0) +
           (row->first_year ? YEARS : 0) + by_flow +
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

const rc_row *rc_rank_rows(rc_balance *balance, const rc_query *query)
{
    const rc_known_fuel *fuel = query->account->fuel;
    const rc_candidate *lists[] = {query->account->rows, fuel->rows[query->factor],
                                   balance->library->group_rows[fuel->public.group][query->factor]};
    const rc_row *best = NULL, *rival = NULL;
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
