/* A row that says NE or C marks every total above it, until a script gives the figure. */
#include "balance/balance.h"

static bool drop_item(rc_balance *balance, rc_term key)
{
    for (size_t i = 0; i < balance->fuel_count; i++)
        for (rc_cell *cell = balance->accounts[i].cells; cell; cell = cell->next)
            for (rc_item *item = cell->first; item; item = item->next)
                if (item->public.amount == key && item->public.step == 0) {
                    rc_remove_item(balance, item);
                    return true;
                }
    return false;
}

static bool drop_record(rc_balance *balance, rc_term key)
{
    rc_record *before = NULL;
    for (rc_record **link = &balance->records; *link; link = &before->next) {
        if ((*link)->amount == key && (*link)->step == 0) {
            *link = (*link)->next;
            balance->last_record = *link ? balance->last_record : before;
            return true;
        }
        before = *link;
    }
    return false;
}

bool rc_close_gap(rc_balance *balance, rc_term key)
{
    bool is_gap = key->blank && key->keys & RC_KEYS_INCOMPLETE;
    return rc_check_open(balance) &&
           ((is_gap && (drop_item(balance, key) || drop_record(balance, key))) ||
            rc_error(&balance->log, NULL,
                     "only a row of this year's data that says NE or C is a gap; to change a "
                     "figure, use balance:replace"));
}
