/* A balance's sources: fuels, activities, measured figures, and the memo items that sum them. */
#include "method/emissions.h"

/* What is stated on the item itself takes its place, and what is stated below it is part of it. */
static void add_memo(rc_source_list *list, const char *code, const char *id, rc_figure sum)
{
    rc_log *log = &list->balance->log;
    const rc_category *category = rc_category_coded(list->balance->library, code);
    rc_term stated = NULL;
    for (const rc_source *each = list->first; each; each = each->next) {
        if (each->category == category)
            return;
        if (rc_is_within(each->category, category))
            stated = rc_add(log, stated, each->gases[RC_GAS_CO2].emissions);
    }
    if (!category || !sum.emissions)
        return;
    rc_source *memo = rc_source_like(
        list, NULL, &(rc_source){.kind = RC_FROM_OTHERS, .category = category, .id = id});
    memo->gases[RC_GAS_CO2] = sum;
    rc_set_gas(list->balance, memo, RC_GAS_CO2,
               stated ? rc_at_least_zero(log, rc_sub(log, sum.emissions, stated)) : sum.emissions,
               NULL);
}

static void add_memos(rc_source_list *list)
{
    rc_log *log = &list->balance->log;
    const rc_category *energy = rc_category_coded(list->balance->library, "1");
    rc_figure biomass = {0}, captured = {0};
    for (const rc_source *each = list->first; each; each = each->next) {
        const rc_figure *co2 = &each->gases[RC_GAS_CO2];
        rc_figure *sum = each->is_biomass                 ? &biomass
                         : each->kind == RC_FROM_RECOVERY ? &captured
                                                          : NULL;
        if (sum && each->category->sector != RC_MEMO && rc_is_within(each->category, energy))
            *sum = (rc_figure){.emissions = rc_add(log, sum->emissions, co2->emissions),
                               .tiers = sum->tiers | co2->tiers,
                               .kinds = sum->kinds | co2->kinds};
    }
    captured.emissions = rc_negate(log, captured.emissions);
    add_memo(list, "1.D.3", "biomass", biomass);
    add_memo(list, "1.D.4", "recovered", captured);
}

bool rc_sources(rc_balance *balance, const rc_source **first)
{
    size_t errors = balance->log.errors;
    rc_source_list list = {.balance = balance, .end = &list.first};
    *first = balance->sources;
    if (*first)
        return true;
    rc_add_fuel_sources(&list);
    rc_add_activity_sources(&list);
    rc_add_measured_sources(&list);
    add_memos(&list);
    if (balance->log.errors > errors)
        return false;
    *first = balance->sources = list.first;
    return true;
}

bool rc_has_only_supply(const rc_balance *balance)
{
    for (size_t i = 0; i < balance->fuel_count; i++)
        for (const rc_cell *cell = balance->accounts[i].cells; cell; cell = cell->next)
            if (cell->flow->role == RC_BURNT || cell->flow->in)
                return false;
    return !balance->records;
}
