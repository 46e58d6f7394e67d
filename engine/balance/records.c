/* What is not fuel burnt: amounts of activities, and gases that are measured or recovered. */
#include "balance/balance.h"

const char *const rc_record_kind_names[] = {"activity", "measured", "recovered", NULL};

static const char *subject_of(const rc_record *record)
{
    return record->kind == RC_ACTIVITY ? record->activity->text : rc_gas_names[record->gas];
}

bool rc_is_bunkers_burnt(const rc_record *record)
{
    return record->kind == RC_ACTIVITY && record->category->flow.role == RC_BUNKER &&
           strcmp(record->activity->text, "bunkers_burnt") == 0;
}

static bool check_gas(rc_log *log, const rc_record *record)
{
    rc_term amount = record->amount;
    rc_dimension dimension = amount->dimension;
    bool is_volume = dimension == RC_VOLUME && record->gas <= RC_GAS_CH4;
    if (amount->value != 0 && !is_volume && dimension != RC_MASS && !rc_is_excluded_amount(amount))
        return rc_error(log, &record->origin,
                        "\"%s\" cannot be an amount of %s; give it in a unit such as \"kt\"",
                        rc_show(amount).text, subject_of(record));
    if (record->fuel_name && record->activity)
        return rc_error(log, &record->origin,
                        "the row names a fuel and an activity; leave one out");
    return rc_check_gas(log, &record->origin, amount, record->gas);
}

static bool check_amount(rc_log *log, const rc_record *record)
{
    rc_term amount = record->amount;
    if (record->kind != RC_ACTIVITY && !check_gas(log, record))
        return false;
    rc_gas gas = rc_gas_in(amount->substance);
    if (record->kind == RC_ACTIVITY && gas != RC_GASES && amount->dimension == RC_MASS)
        return rc_error(log, &record->origin,
                        "\"%s\" is a mass of %s, and cannot be an amount of %s; give a gas in a "
                        "table of measured figures",
                        rc_show(amount).text, rc_gas_names[gas], subject_of(record));
    if (amount->value >= 0 || record->step > 0 || record->is_imported)
        return true;
    if (record->kind == RC_RECOVERED)
        return rc_error(log, &record->origin,
                        "\"%s\" is negative; write what is recovered as a positive amount",
                        rc_show(amount).text);
    rc_notice_about(log, "negative_amount", subject_of(record), amount->value, &record->origin,
                    "\"%s\" of %s is negative, and is counted so; check its sign",
                    rc_show(amount).text, subject_of(record));
    return true;
}

static bool place(const rc_balance *balance, rc_record *record)
{
    const rc_known_fuel *fuel = record->fuel_name ? rc_find_fuel(balance, record->fuel_name) : NULL;
    record->fuel = fuel ? &fuel->public : NULL;
    if (!record->category)
        record->category = rc_find_category(balance, record->category_name);
    return record->category && (fuel || !record->fuel_name);
}

static void tell_unknown(rc_balance *balance, const rc_record *record)
{
    if (!record->category)
        rc_unknown_category(balance->library, balance->own_categories, &balance->log,
                            &record->origin, record->category_name->text);
    if (record->fuel_name && !record->fuel)
        rc_unknown_fuel(balance, &record->origin, record->fuel_name->text, false);
}

static rc_record *append(rc_balance *balance, const rc_record *given)
{
    rc_record *record = RC_NEW(balance->log.arena, rc_record);
    *record = *given;
    *(balance->last_record ? &balance->last_record->next : &balance->records) = record;
    balance->last_record = record;
    return record;
}

void rc_enter_record(rc_balance *balance, const rc_record *record)
{
    if (rc_check_open(balance) && check_amount(&balance->log, record))
        place(balance, append(balance, record));
}

bool rc_add_record(rc_balance *balance, const rc_record *given)
{
    rc_record record = *given;
    record.step = 1;
    if (!rc_check_open(balance) || !check_amount(&balance->log, &record))
        return false;
    if (!place(balance, &record)) {
        tell_unknown(balance, &record);
        return false;
    }
    rc_record *kept = append(balance, &record);
    kept->amount =
        rc_stamp(balance, kept->amount, kept->detail, &kept->origin, &kept->step, &kept->serial);
    return true;
}

void rc_place_records(rc_balance *balance)
{
    for (rc_record *record = balance->records; record; record = record->next)
        place(balance, record);
}

static bool is_users_row(const rc_record *record)
{
    return record->step == 0 && !record->is_imported;
}

static const char *detail_of(const rc_balance *balance, const rc_record *record)
{
    return rc_in_english(balance->library->vocabulary, "total",
                         record->detail ? record->detail : "");
}

static bool are_alike(const rc_record *a, const rc_record *b)
{
    return a->step == 0 && b->step == 0 && a->kind == b->kind && a->gas == b->gas &&
           a->fuel == b->fuel && rc_is_same_or_none(a->activity, b->activity) &&
           rc_is_same_or_none(a->technology, b->technology);
}

/* Measured rows add up, as a trading scheme's plants do. The same figure twice is doubtful. */
static void judge_duplicate(rc_balance *balance, const rc_record *record)
{
    const char *detail = record->detail ? record->detail : "";
    for (const rc_record *other = balance->records; other != record; other = other->next) {
        if (other->category != record->category ||
            strcmp(detail, other->detail ? other->detail : "") != 0 || !are_alike(record, other))
            continue;
        if (record->kind == RC_ACTIVITY)
            rc_error(&balance->log, &record->origin,
                     "duplicate row: %s in %s (%s, %d) is also at %s; remove one, or give each its "
                     "own \"detail\" so that they add up",
                     subject_of(record), record->category->code, balance->country, balance->year,
                     rc_place(&other->origin).text);
        else if (record->amount->value != 0 && record->amount->value == other->amount->value)
            rc_notice_about(
                &balance->log, "repeated_row", record->category->code, 0, &record->origin,
                "the same %s in %s is also at %s, and both count; remove one, or give "
                "each its own \"detail\"",
                subject_of(record), record->category->code, rc_place(&other->origin).text);
        else
            continue;
        return;
    }
}

/* By its label; or, for a gas with none, by the rule for a parent. */
static bool is_sum(rc_balance *balance, const rc_record *total)
{
    const char *label = detail_of(balance, total);
    bool is_named = rc_is_total(label);
    if (!is_named && (*label || total->kind == RC_ACTIVITY || total->amount->value == 0))
        return false;
    size_t parts = 0;
    double sum = 0;
    for (const rc_record *part = balance->records; part; part = part->next)
        if (are_alike(part, total) && rc_is_within(part->category, total->category) &&
            (is_named ? !rc_is_total(detail_of(balance, part))
                      : part->category != total->category)) {
            parts++;
            sum += part->amount->value;
        }
    rc_total_verdict verdict = rc_judge_total_row(label, total->amount->value, parts, sum);
    bool is_parent = !is_named && parts > 0 && rc_is_near_sum(total->amount->value, sum);
    if (is_parent)
        rc_tell_parent_left_out(&balance->log, &total->origin, subject_of(total),
                                total->category->code);
    else if (verdict == RC_IS_SUM)
        rc_tell_total_left_out(&balance->log, &total->origin, total->detail);
    else if (verdict == RC_IS_WRONG_SUM)
        rc_error(&balance->log, &total->origin,
                 "\"%s\" is not the sum of the other rows of %s in %s; keep the total or its parts",
                 total->detail, subject_of(total), total->category->code);
    return is_parent || verdict != RC_IS_PART;
}

/* The deepest first, since a sum that is left out is no part of the one above it. */
static void leave_out_sums(rc_balance *balance, int depth)
{
    for (; depth > 0; depth--)
        for (rc_record **link = &balance->records; *link;)
            if (is_users_row(*link) && (*link)->category->depth == depth && is_sum(balance, *link))
                *link = (*link)->next;
            else
                link = &(*link)->next;
}

void rc_judge_records(rc_balance *balance)
{
    int depth = 0;
    for (rc_record **link = &balance->records; *link;) {
        rc_record *record = *link;
        if (!place(balance, record)) {
            tell_unknown(balance, record);
            *link = record->next;
            continue;
        }
        if (is_users_row(record))
            judge_duplicate(balance, record);
        depth = record->category->depth > depth ? record->category->depth : depth;
        balance->needs_sources |= record->category->sector == RC_COMBUSTION;
        link = &record->next;
    }
    leave_out_sums(balance, depth);
}
