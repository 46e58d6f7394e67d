/* The entries of a balance: data rows, and what adjustments add. It only grows. */
#include "balance/balance.h"

typedef struct rc_waiting {
    struct rc_waiting *next;
    rc_data_row row;
} rc_waiting;

static bool check_dimension(rc_balance *balance, const rc_entry *entry)
{
    rc_term amount = entry->amount;
    rc_dimension dimension = amount->dimension;
    bool excludes = entry->flow->role == RC_EXCLUDED;
    if (amount->substance && amount->value != 0 && dimension == RC_MASS &&
        rc_gas_in(amount->substance) != RC_GASES)
        return rc_error(&balance->log, &entry->origin,
                        "\"%s\" is a mass of %s, and cannot be an amount of %s %s; give the fuel's "
                        "own mass, volume or energy",
                        rc_show(amount).text, rc_gas_names[rc_gas_in(amount->substance)],
                        entry->fuel->id, entry->flow->id);
    if (amount->blank || dimension == RC_MASS || dimension == RC_VOLUME || dimension == RC_ENERGY ||
        (excludes && rc_is_excluded_amount(amount)) || (dimension == RC_PURE && amount->value == 0))
        return true;
    return rc_error(&balance->log, &entry->origin,
                    "\"%s\" cannot be an amount of %s %s; give a mass, a volume or an energy%s",
                    rc_show(amount).text, entry->fuel->id, entry->flow->id,
                    excludes ? ", or the excluded carbon or CO2" : "");
}

void rc_forget_energies(rc_account *account)
{
    account->mean_heat = NULL;
    for (rc_cell *cell = account->cells; cell; cell = cell->next)
        cell->energies = (rc_running_sum){0};
}

/* Production and imports are the weights of the mean heat content. */
static void forget_mean_heat(rc_account *account)
{
    account->mean_heat = NULL;
    for (rc_cell *cell = account->cells; cell; cell = cell->next)
        if (rc_takes_mean_heat(cell->flow))
            cell->energies = (rc_running_sum){0};
}

void rc_append_item(rc_balance *balance, const rc_item *given)
{
    const rc_entry *entry = &given->public;
    rc_account *account = rc_account_of(balance, entry->fuel);
    if (entry->flow->order == RC_PRODUCTION || entry->flow->order == RC_IMPORTS)
        forget_mean_heat(account);
    rc_cell **link = &account->cells;
    while (*link && (*link)->flow->order < entry->flow->order)
        link = &(*link)->next;
    rc_cell *cell = *link;
    if (!cell || cell->flow != entry->flow) {
        cell = RC_NEW(balance->log.arena, rc_cell);
        *cell = (rc_cell){.next = *link, .flow = entry->flow};
        *link = cell;
    }
    rc_item *item = memcpy(rc_take(balance->log.arena, sizeof *item), given, sizeof *item);
    item->next = NULL;
    item->cell = cell;
    cell->is_unsorted |= cell->last && entry->step == 0;
    *(cell->last ? &cell->last->next : &cell->first) = item;
    cell->last = item;
    balance->has_number |= !entry->amount->blank;
    balance->keys |= entry->amount->keys;
    balance->has_own_rows |= !item->is_imported && entry->step == 0;
    balance->has_branches |= item->branch->in || item->branch->technology || item->unplaced;
    balance->needs_sources |= item->branch->technology || entry->flow->in;
    balance->is_unsettled |= entry->step == 0;
}

void rc_remove_item(rc_balance *balance, rc_item *item)
{
    rc_account *account = rc_account_of(balance, item->public.fuel);
    rc_cell *cell = item->cell, **cell_link = &account->cells;
    rc_item **link = &cell->first, *before = NULL;
    for (; *link != item; link = &before->next)
        before = *link;
    *link = item->next;
    cell->last = item->next ? cell->last : before;
    cell->amounts = cell->energies = (rc_running_sum){0};
    while (*cell_link != cell)
        cell_link = &(*cell_link)->next;
    if (!cell->first)
        *cell_link = cell->next;
}

/* These only sum up others. */
static bool check_category(rc_balance *balance, const rc_entry *entry)
{
    static const char *const sums[] = {"1", "1.D", "1.D.3", "1.D.4"};
    for (size_t i = 0; entry->flow->in && i < RC_COUNT(sums); i++)
        if (strcmp(entry->flow->in->code, sums[i]) == 0)
            return rc_error(&balance->log, &entry->origin,
                            "no fuel is burnt in the category %s itself; name one such as 1.A.2",
                            sums[i]);
    return true;
}

static bool check_sign(rc_balance *balance, const rc_entry *entry)
{
    const rc_flow *flow = entry->flow;
    if (entry->amount->value >= 0 || flow->negative == RC_NEGATIVE_IS_USUAL)
        return true;
    /* Table 6.2: this takes back fuel that is excluded as non-energy use, and yet is burnt. */
    if (flow->order == RC_PROCESS_COMBUSTION &&
        rc_cell_of(rc_account_of(balance, entry->fuel), &rc_flows[RC_NON_ENERGY]))
        return true;
    rc_text shown = rc_show(entry->amount);
    if (flow->negative == RC_NEGATIVE_IS_WRONG)
        return rc_error(
            &balance->log, &entry->origin,
            "\"%s\" of %s %s is negative, so the table may follow another sign "
            "convention; write exports, bunkers and transformation as positive amounts, "
            "and check that a stock build is positive too",
            shown.text, entry->fuel->id, entry->flow->id);
    rc_notice_about(&balance->log, "negative_amount", entry->fuel->id, entry->amount->value,
                    &entry->origin,
                    "\"%s\" of %s %s is negative, and is counted so; check its sign", shown.text,
                    entry->fuel->id, entry->flow->id);
    return true;
}

static bool admit(rc_balance *balance, const rc_data_row *row)
{
    const rc_known_fuel *fuel = rc_find_fuel(balance, row->fuel);
    const rc_flow *flow = rc_find_flow(balance, row->flow);
    if (!fuel || !flow)
        return false;
    rc_item item = {.public = {.fuel = &fuel->public,
                               .flow = rc_whole(flow),
                               .amount = &row->amount->quantity,
                               .detail = row->detail,
                               .origin = row->amount->origin},
                    .branch =
                        row->technology ? rc_with_technology(balance, flow, row->technology) : flow,
                    .unplaced = row->category,
                    .is_imported = row->is_imported};
    if (item.unplaced)
        rc_place_item(balance, &item);
    if (check_dimension(balance, &item.public) && check_sign(balance, &item.public) &&
        check_category(balance, &item.public))
        rc_append_item(balance, &item);
    return true;
}

bool rc_check_open(rc_balance *balance)
{
    return !balance->is_sealed ||
           rc_error(&balance->log, NULL, "the balance is sealed; change it in an adjustment");
}

void rc_balance_enter(rc_balance *balance, const rc_name *fuel, const rc_name *flow,
                      const rc_input *amount, const char *detail)
{
    rc_enter_row(balance,
                 &(rc_data_row){.fuel = fuel, .flow = flow, .amount = amount, .detail = detail});
}

void rc_enter_row(rc_balance *balance, const rc_data_row *row)
{
    if (!rc_check_open(balance) || admit(balance, row))
        return;
    rc_waiting *kept = RC_NEW(balance->log.arena, rc_waiting);
    kept->row = *row;
    *balance->waiting_end = kept;
    balance->waiting_end = &kept->next;
}

void rc_admit_waiting(rc_balance *balance)
{
    rc_waiting **link = &balance->waiting;
    while (*link)
        if (admit(balance, &(*link)->row))
            *link = (*link)->next;
        else
            link = &(*link)->next;
    balance->waiting_end = link;
}

bool rc_balance_check_names(rc_balance *balance, bool misspelt_only)
{
    size_t errors = balance->log.errors;
    for (const rc_waiting *waiting = balance->waiting; waiting; waiting = waiting->next) {
        const rc_data_row *row = &waiting->row;
        const rc_origin *origin = &row->amount->origin;
        bool has_fuel = rc_find_fuel(balance, row->fuel),
             has_flow = rc_find_flow(balance, row->flow);
        if ((!has_fuel && row->fuel->is_total) || (!has_flow && row->flow->is_total)) {
            rc_tell_total_left_out(
                &balance->log, origin,
                (!has_fuel && row->fuel->is_total ? row->fuel : row->flow)->text);
            continue;
        }
        if (!has_fuel)
            rc_unknown_fuel(balance, origin, row->fuel->text, misspelt_only);
        if (!has_flow)
            rc_unknown_flow(balance, origin, row->flow->text, misspelt_only);
    }
    balance->waiting = NULL;
    balance->waiting_end = &balance->waiting;
    return balance->log.errors == errors;
}

int rc_balance_begin_step(rc_balance *balance)
{
    return balance->is_sealed ? balance->step : ++balance->step;
}

rc_term rc_stamp(rc_balance *balance, rc_term value, const char *reason, const rc_origin *origin,
                 int *step, int *serial)
{
    *step = balance->step ? balance->step : rc_balance_begin_step(balance);
    *serial = ++balance->serial;
    rc_label *label = rc_label_new(&balance->log, value, reason);
    label->origin = origin;
    return &label->quantity;
}

bool rc_add_entry(rc_balance *balance, const rc_entry *given, bool fills_gap)
{
    rc_item *item = RC_NEW(balance->log.arena, rc_item);
    rc_entry *entry = &item->public;
    *item = (rc_item){.public = *given, .branch = given->flow, .fills_gap = fills_gap};
    entry->flow = rc_whole(given->flow);
    bool is_row =
        entry->amount->op == RC_INPUT && ((const rc_input *)entry->amount)->kind == RC_DATUM;
    if (!rc_check_open(balance) || !check_dimension(balance, entry) ||
        !check_category(balance, entry) || (is_row && !check_sign(balance, entry)))
        return false;
    entry->amount = rc_stamp(balance, entry->amount, entry->detail, &entry->origin, &entry->step,
                             &entry->serial);
    rc_append_item(balance, item);
    return true;
}

bool rc_balance_add(rc_balance *balance, const rc_entry *given)
{
    return rc_add_entry(balance, given, false);
}

const rc_entry *rc_balance_next_entry(rc_balance *balance, const rc_fuel *fuel,
                                      const rc_entry *after)
{
    const rc_item *item = (const rc_item *)after;
    if (!item)
        item = rc_items(balance, rc_account_of(balance, fuel)->cells);
    else
        item = item->next ? item->next : rc_items(balance, item->cell->next);
    return item ? &item->public : NULL;
}

bool rc_balance_has_values(const rc_balance *balance)
{
    unsigned keys = balance->keys;
    for (const rc_record *record = balance->records; record; record = record->next) {
        if (!record->amount->blank)
            return true;
        keys |= record->amount->keys;
    }
    return balance->has_number || (keys && !(keys & RC_KEYS_INCOMPLETE));
}
