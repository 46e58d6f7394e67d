/* The data rows of one fuel and flow: put in order, with no duplicate and no total among them. */
#include "balance/balance.h"

#include <stdlib.h>
#include <string.h>

typedef struct ranked_item {
    rc_item *item;
    size_t arrival;
} ranked_item;

static const char *detail_of(const rc_item *item)
{
    return item->public.detail ? item->public.detail : "";
}

static int compare_items(const void *left, const void *right)
{
    const ranked_item *a = left, *b = right;
    int order = a->item->public.step - b->item->public.step;
    if (order == 0 && a->item->public.step == 0)
        order = strcmp(detail_of(a->item), detail_of(b->item));
    return order ? order : a->arrival < b->arrival ? -1 : 1;
}

/* The rows that are not named as totals. */
typedef struct parts {
    size_t count;
    double sum;
} parts;

static const char *total_label(const rc_balance *balance, const char *detail)
{
    return rc_in_english(balance->library->vocabulary, "total", detail);
}

static bool is_part(rc_balance *balance, const rc_entry *entry, parts others)
{
    const char *detail = entry->detail ? entry->detail : "";
    double value = entry->amount->value;
    rc_text key;
    rc_normalise_ascii(&key, detail, false);
    if (value > 0 && (strncmp(key.text, "ofwhich", 7) == 0 ||
                      rc_translate_start(balance->library->vocabulary, "part", detail)))
        rc_notice_about(
            &balance->log, "total_beside_parts", detail, 0, &entry->origin,
            "\"%s\" is added to the rows beside it; if it is part of one of them, remove it",
            detail);
    rc_total_verdict verdict =
        rc_judge_total_row(total_label(balance, detail), value, others.count, others.sum);
    if (verdict == RC_IS_SUM)
        rc_tell_total_left_out(&balance->log, &entry->origin, detail);
    if (verdict == RC_IS_WRONG_SUM)
        rc_error(&balance->log, &entry->origin,
                 "\"%s\" is not the sum of the other rows of %s %s; keep the total or its parts",
                 detail, entry->fuel->id, entry->flow->id);
    return verdict == RC_IS_PART;
}

static bool is_new(rc_balance *balance, const rc_item *item, const rc_item *last)
{
    const rc_entry *entry = &item->public;
    return !last || strcmp(detail_of(item), detail_of(last)) != 0 ||
           rc_error(&balance->log, &entry->origin,
                    "duplicate row: %s %s (%s, %d) is also at %s; remove one, or give each its own "
                    "\"detail\" so that they add up; to correct "
                    "another file's figure, use replace = true or --replace",
                    entry->fuel->id, entry->flow->id, balance->country, balance->year,
                    rc_place(&last->public.origin).text);
}

void rc_sort_cell(rc_balance *balance, rc_cell *cell)
{
    size_t count = 0;
    parts others = {0, 0};
    for (const rc_item *item = cell->first; item; item = item->next, count++)
        if (item->public.step == 0 && !rc_is_total(total_label(balance, detail_of(item))))
            others = (parts){others.count + 1, others.sum + item->public.amount->value};
    ranked_item *ranked = rc_alloc(balance->log.arena, count * sizeof *ranked);
    count = 0;
    for (rc_item *item = cell->first; item; item = item->next, count++)
        ranked[count] = (ranked_item){item, count};
    qsort(ranked, count, sizeof *ranked, compare_items);

    cell->first = cell->last = NULL;
    cell->is_unsorted = false;
    cell->amounts = cell->energies = (rc_running_sum){0};
    for (size_t i = 0; i < count; i++) {
        rc_item *item = ranked[i].item;
        item->next = NULL;
        if (item->public.step > 0 ||
            (is_new(balance, item, cell->last) && is_part(balance, &item->public, others))) {
            *(cell->last ? &cell->last->next : &cell->first) = item;
            cell->last = item;
        }
    }
}
