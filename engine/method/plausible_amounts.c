/* Notices for amounts that are valid, and look like a slip. */
#include "method/method.h"

#include <math.h>
#include <string.h>

/* The energy that `adjustment` and scripts' own flows take out, and the last entry that does. */
static rc_term deductions(rc_balance *balance, const rc_fuel *fuel, const rc_origin **last)
{
    rc_account *account = rc_account_of(balance, fuel);
    rc_term sum = NULL;
    for (rc_cell *cell = account->cells; cell; cell = cell->next)
        if (cell->flow->sign < 0 && (cell->flow->order == RC_ADJUSTMENT || cell->flow->is_own)) {
            sum = rc_add(&balance->log, sum, rc_cell_energy(balance, account, cell));
            *last = &cell->last->public.origin;
        }
    return sum;
}

static void judge_deduction(rc_balance *balance, const rc_line *line)
{
    const rc_origin *origin = NULL;
    rc_term deducted = deductions(balance, line->fuel, &origin);
    if (deducted && line->fuel->kind == RC_PRIMARY && deducted->value > 0 &&
        line->energy->value < -1e-9 * deducted->value)
        rc_notice_about(
            &balance->log, "large_deduction", line->id, deducted->value, origin,
            "%s is deducted from %s (%s, %d), which is more than its supply of %s; check the "
            "amount and its unit",
            rc_show(deducted).text, line->id, balance->country, balance->year,
            rc_show(rc_add(&balance->log, line->energy, deducted)).text);
}

/* One fuel may be negative, and so may a table of such alone. A country that burns any is not. */
static void judge_total(rc_balance *balance, const rc_result *result)
{
    if (result->total->co2->value > -1e-6)
        return;
    bool burns = rc_totals_after(balance, 0).fossil > 0;
    for (const rc_line *line = result->lines; line->fuel; line = line->next)
        burns |= line->fuel->group != RC_BIOMASS && line->carbon->value > 0;
    if (burns)
        rc_notice_about(
            &balance->log, "negative_total", "", result->total->co2->value, NULL,
            "the total of %s, %d is %s; check the amounts and units of what is exported, "
            "deducted and excluded",
            balance->country, balance->year, rc_show(result->total->co2).text);
}

static void judge_exclusion(rc_balance *balance, const rc_line *line)
{
    if (line->fuel->kind == RC_PRIMARY && line->carbon->value > 0 &&
        line->excluded->value > (1 + 1e-6) * line->carbon->value)
        rc_notice_about(&balance->log, "large_deduction", line->id, line->excluded->value, NULL,
                        "%s is excluded from %s (%s, %d), which is more than the %s in its supply; "
                        "check the amount and its unit",
                        rc_show(line->excluded).text, line->id, balance->country, balance->year,
                        rc_show(line->carbon).text);
}

static void judge_bunkers(rc_balance *balance, const rc_fuel *fuel)
{
    rc_account *account = rc_account_of(balance, fuel);
    rc_cell *unsplit = rc_cell_of(account, &rc_flows[RC_BUNKERS]);
    if (!unsplit || !unsplit->energy)
        return;
    double rest = 0, whole = unsplit->energy->value;
    for (const rc_cell *cell = account->cells; cell != unsplit; cell = cell->next)
        rest += cell->flow->role == RC_BUNKER && cell->energy ? cell->energy->value : 0;
    if (fabs(whole - rest) < 0.005 * whole)
        rc_notice_about(
            &balance->log, "total_beside_parts", fuel->id, 0, &unsplit->first->public.origin,
            "these bunkers of %s equal its marine and aviation bunkers, and are deducted "
            "too; if they are their sum, remove the row",
            fuel->id);
}

/* A data row like this is refused. A script may take an amount back, but not more than there is. */
static void judge_signs(rc_balance *balance, const rc_fuel *fuel)
{
    for (const rc_cell *cell = rc_account_of(balance, fuel)->cells; cell; cell = cell->next)
        if (cell->flow->negative == RC_NEGATIVE_IS_WRONG && cell->energy &&
            cell->energy->value < -1e-9)
            rc_notice_about(
                &balance->log, "negative_amount", fuel->id, cell->energy->value,
                &cell->last->public.origin,
                "this makes the %s of %s negative, %s, which adds to its supply; give them "
                "as a positive amount",
                cell->flow->id, fuel->id, rc_show(cell->energy).text);
}

/* Gas at 0 degrees is about 5% denser than at 15, and the engine knows only the cubic metre. */
static void judge_gas_conditions(rc_balance *balance, const rc_fuel *fuel)
{
    rc_account *account = rc_account_of(balance, fuel);
    for (const rc_use *use = account->uses; use && fuel->group == RC_GASEOUS; use = use->next) {
        const char *unit = use->row->value->unit ? use->row->value->unit->name : "";
        const char *other = strstr(unit, "Nm3") ? "Sm3" : strstr(unit, "Sm3") ? "Nm3" : NULL;
        for (rc_cell *cell = account->cells; other && cell; cell = cell->next)
            RC_EACH_ITEM (balance, cell)
                if (item->public.amount->unit && strstr(item->public.amount->unit->name, other))
                    rc_notice(&balance->log, "gas_conditions", &use->row->origin,
                              "this factor is in %s, and %s has amounts in %s, which are not "
                              "converted; give both at the same temperature",
                              unit, fuel->id, other);
    }
}

static const rc_entry *ignored_production(rc_balance *balance, const rc_fuel *fuel)
{
    if (fuel->kind == RC_SECONDARY)
        RC_EACH_ITEM (balance, rc_cell_of(rc_account_of(balance, fuel), &rc_flows[RC_PRODUCTION]))
            if (item->public.amount->value != 0)
                return &item->public;
    return NULL;
}

static void list_fuel(rc_text *list, const char *id)
{
    *list = rc_say("%s%s%s", list->text, *list->text ? ", " : "", id);
}

void rc_judge_balance(rc_balance *balance, const rc_result *result)
{
    rc_text made, missing;
    const rc_entry *first_made = NULL;
    *made.text = *missing.text = '\0';
    for (const rc_line *line = result->lines; line->fuel; line = line->next) {
        judge_deduction(balance, line);
        judge_exclusion(balance, line);
        judge_bunkers(balance, line->fuel);
        judge_signs(balance, line->fuel);
        judge_gas_conditions(balance, line->fuel);
        const rc_entry *production = ignored_production(balance, line->fuel);
        if (production)
            list_fuel(&made, line->id);
        first_made = first_made ? first_made : production;
        if (line->co2->keys & RC_KEYS_INCOMPLETE && line->fuel->group != RC_BIOMASS)
            list_fuel(&missing, line->id);
    }
    judge_total(balance, result);
    if (!result->lines->fuel && balance->has_number)
        rc_notice_about(
            &balance->log, "no_supply", "", 0, NULL,
            "%s, %d has no supply flows, so its Reference Approach is zero; add production, "
            "imports and exports",
            balance->country, balance->year);
    if (first_made)
        rc_notice_about(
            &balance->log, "secondary_production", made.text, 0, &first_made->origin,
            "the production of secondary fuels is ignored, since their carbon is counted in "
            "the primary fuels (%s, %d): %s",
            balance->country, balance->year, made.text);
    if (*missing.text)
        rc_notice_about(&balance->log, "incomplete", missing.text, 0, NULL,
                        "the total of %s, %d is incomplete: %s counts as zero in %s",
                        balance->country, balance->year,
                        rc_show_keys(result->total->co2->keys & RC_KEYS_INCOMPLETE).text,
                        missing.text);
}

void rc_judge_sectoral_total(rc_balance *balance, rc_term co2)
{
    if (co2->keys & RC_KEYS_INCOMPLETE)
        rc_notice_about(&balance->log, "incomplete", "the sectoral figure", 0, NULL,
                        "the sectoral figure of %s, %d is incomplete: NE and C count as zero in it",
                        balance->country, balance->year);
}
