/* The factors of activities, and the technologies that factors name. */
#include "balance/balance.h"

void rc_attach_annex(rc_balance *balance, const rc_annex *annex)
{
    for (size_t i = 0; i < RC_MOST_ANNEXES; i++)
        if (!balance->annexes[i] || balance->annexes[i] == annex) {
            balance->annexes[i] = annex;
            return;
        }
}

const rc_name *rc_known_technology(const rc_balance *balance, const rc_name *activity,
                                   const rc_name *technology)
{
    RC_EACH_ANNEX (balance) {
        const rc_candidate *each = activity ? rc_rows_under(&(*annex)->by_activity, activity)
                                            : rc_rows_under(&(*annex)->by_technology, technology);
        for (; each; each = each->next)
            if (rc_is_same_or_none(each->row->technology, technology))
                return each->row->technology;
    }
    return NULL;
}

rc_text rc_technology_hint(const rc_balance *balance, const rc_name *activity,
                           const rc_name *technology, const char *otherwise)
{
    rc_guess guess = {.name = technology->text};
    RC_EACH_ANNEX (balance) {
        const rc_candidate *each =
            activity ? rc_rows_under(&(*annex)->by_activity, activity) : (*annex)->technology_rows;
        for (; each; each = each->next)
            if (each->row->technology && !rc_is_same_or_none(each->row->technology, technology))
                rc_guess_try(&guess, each->row->technology->text);
    }
    return rc_guess_hint(&guess, otherwise);
}

/* Higher is better; 0 does not fit. */
static int64_t rank(const rc_balance *balance, const rc_row *row, const rc_activity_query *query)
{
    if (row->public.of_activity != query->factor || !rc_is_for_balance(balance, &row->public) ||
        (row->technology && !rc_is_same_or_none(row->technology, query->technology)))
        return 0;
    if (!row->category)
        return rc_rank_row(row, false, 0);
    const rc_category *category = rc_find_category(balance, row->category);
    return rc_is_within(query->category, category) ? rc_rank_row(row, false, category->depth) : 0;
}

const rc_row *rc_activity_row(rc_balance *balance, const rc_activity_query *query)
{
    rc_contest contest = {0};
    RC_EACH_ANNEX (balance)
        for (const rc_candidate *each = rc_rows_under(&(*annex)->by_activity, query->activity);
             each; each = each->next)
            rc_compete(&contest, each->row, rank(balance, each->row, query));
    if (contest.rival)
        rc_error(&balance->log, &contest.best->public.origin,
                 "this row and %s both give the %s of %s (%s, %d); remove one, or tell them apart "
                 "by country, year, category or technology",
                 rc_place(&contest.rival->public.origin).text,
                 rc_factor_name(&contest.best->public), query->activity->text, balance->country,
                 balance->year);
    return contest.best;
}

rc_term rc_use_activity_row(rc_balance *balance, const rc_row *row)
{
    rc_use *use = rc_add_use(balance->log.arena, &balance->activity_uses, &row->public);
    if (!use->met_amount)
        rc_tell_of_row(balance, &row->public);
    use->met_amount = true;
    return row->public.value;
}
