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

static const char *key_of(const rc_name *name)
{
    return name ? name->key->text : "";
}

static const char *code_of(const rc_item *item)
{
    const rc_category *in = item->branch->in;
    bool is_below_flow = in && in->parent && in->parent->flow.whole == item->public.flow;
    return is_below_flow ? in->code : "";
}

/* By what tells one data row from another. */
static int compare_rows(const rc_item *a, const rc_item *b)
{
    int order = strcmp(detail_of(a), detail_of(b));
    order = order ? order : strcmp(code_of(a), code_of(b));
    order = order ? order : strcmp(key_of(a->unplaced), key_of(b->unplaced));
    return order ? order : strcmp(key_of(a->branch->technology), key_of(b->branch->technology));
}

static int compare_items(const void *left, const void *right)
{
    const ranked_item *a = left, *b = right;
    int order = a->item->public.step - b->item->public.step;
    if (order == 0 && a->item->public.step == 0)
        order = compare_rows(a->item, b->item);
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

/* "All regions" may be a sum too. It is too weak a sign to leave a row out. */
static bool names_a_whole(const char *detail)
{
    static const char *const starts[] = {"all", "national", "overall", "whole"};
    rc_text key;
    rc_normalise_ascii(&key, detail, false);
    for (size_t i = 0; i < RC_COUNT(starts); i++)
        if (strncmp(key.text, starts[i], strlen(starts[i])) == 0)
            return !strstr(key.text, "other");
    return false;
}

/* Those in the category and technology of a row that may be their total. */
static parts parts_of(const rc_balance *balance, const rc_item *total, const ranked_item *all,
                      size_t count)
{
    parts found = {0, 0};
    if (!rc_is_total(total_label(balance, detail_of(total))) && !names_a_whole(detail_of(total)))
        return found;
    for (const ranked_item *each = all; each < all + count; each++) {
        const rc_item *item = each->item;
        if (item != total && item->public.step == 0 &&
            !rc_is_total(total_label(balance, detail_of(item))) &&
            rc_is_in_branch(balance, item, total->branch))
            found = (parts){found.count + 1, found.sum + item->public.amount->value};
    }
    return found;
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
    if (verdict == RC_IS_PART && value > 0 && others.count > 0 && rc_is_near_sum(value, others.sum))
        rc_notice_about(&balance->log, "total_beside_parts", detail, 0, &entry->origin,
                        "\"%s\" is the sum of the rows beside it, and is added to them; if it is "
                        "their total, remove it",
                        detail);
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
    return !last || compare_rows(item, last) != 0 ||
           rc_error(&balance->log, &entry->origin,
                    "duplicate row: %s %s (%s, %d) is also at %s; remove one, or give each its own "
                    "\"detail\" so that they add up; to correct "
                    "another file's figure, use replace = true or --replace",
                    entry->fuel->id, *code_of(item) ? code_of(item) : entry->flow->id,
                    balance->country, balance->year, rc_place(&last->public.origin).text);
}

void rc_sort_cell(rc_balance *balance, rc_cell *cell)
{
    size_t count = 0;
    for (const rc_item *item = cell->first; item; item = item->next)
        count++;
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
            (is_new(balance, item, cell->last) &&
             is_part(balance, &item->public, parts_of(balance, item, ranked, count)))) {
            *(cell->last ? &cell->last->next : &cell->first) = item;
            cell->last = item;
        }
    }
}
