/* Data rows that name a category or technology, which an adjustment may yet define. */
#include "balance/balance.h"

/* Its flow may change too, so a row is taken out and entered again. */
static void place_in_cell(rc_balance *balance, rc_cell *cell)
{
    for (rc_item *item = cell->first, *next = NULL; item; item = next) {
        rc_item placed = *item;
        next = item->next;
        if (item->unplaced && rc_place_item(balance, &placed)) {
            rc_remove_item(balance, item);
            rc_append_item(balance, &placed);
        }
    }
}

void rc_place_items(rc_balance *balance)
{
    for (size_t i = 0; i < balance->fuel_count; i++)
        for (rc_cell *cell = balance->accounts[i].cells; cell; cell = cell->next)
            place_in_cell(balance, cell);
}

static void drop_category(rc_balance *balance, rc_item *item)
{
    const char *name = item->unplaced->text;
    rc_notice_about(&balance->log, "category_left_out", name, 0, &item->public.origin,
                    "\"%s\" is no category within the flow %s, so the row counts without it; "
                    "correct the code, or define it in a categories table",
                    name, item->public.flow->id);
    item->unplaced = NULL;
    item->cell->is_unsorted = true;
}

static void judge_technology(rc_balance *balance, rc_item *item)
{
    const rc_name *technology = item->branch->technology;
    const rc_origin *origin = &item->public.origin;
    if (rc_category_of(balance, item->branch) && rc_known_technology(balance, NULL, technology))
        return;
    rc_text hint = rc_technology_hint(balance, NULL, technology, "give a factor row for it");
    if (item->public.step > 0)
        rc_error(&balance->log, origin, "no factor names the technology \"%s\"%s", technology->text,
                 hint.text);
    else
        rc_notice_about(
            &balance->log, "technology_left_out", technology->text, 0, origin,
            "no factor for %s names the technology \"%s\", so the row counts without it%s",
            item->public.flow->id, technology->text, hint.text);
    item->branch = item->branch->in ? &item->branch->in->flow : item->public.flow;
    item->cell->is_unsorted = true;
}

void rc_judge_branches(rc_balance *balance)
{
    for (size_t i = 0; balance->has_branches && i < balance->fuel_count; i++)
        for (rc_cell *cell = balance->accounts[i].cells; cell; cell = cell->next)
            for (rc_item *item = cell->first; item; item = item->next) {
                if (item->unplaced)
                    drop_category(balance, item);
                if (item->branch->technology)
                    judge_technology(balance, item);
            }
}
