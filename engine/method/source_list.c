/* The list of a balance's sources while it is made, and the gases of each. */
#include "method/emissions.h"

const char *const rc_source_kind_names[] = {"fuel",      "activity", "measured",
                                            "recovered", "memo",     NULL};

const rc_input rc_not_estimated = {
    .quantity = {.dimension = RC_MASS, .keys = RC_KEY_NE, .blank = true},
    .source = "no factor is in force"};

static const rc_input included_elsewhere = {.quantity = {.keys = RC_KEY_IE, .blank = true},
                                            .source = "a measured figure includes it"};

bool rc_has_only_co2(const rc_balance *balance, const rc_category *category)
{
    return (category->sector == RC_MEMO && category->flow.role != RC_BUNKER) ||
           rc_is_within(category, rc_category_coded(balance->library, "1.C"));
}

bool rc_lacks_factor(rc_term emissions)
{
    while (emissions && (emissions->op == RC_LABEL || emissions->op == RC_NIL))
        emissions = emissions->left;
    return emissions == &rc_not_estimated.quantity;
}

rc_term rc_key_for_gas(rc_log *log, rc_term key, rc_gas gas)
{
    return rc_nil(log, key, gas == RC_GAS_CO2 ? RC_CO2 : RC_MASS);
}

rc_source *rc_source_like(rc_source_list *list, rc_source *start, const rc_source *model)
{
    for (rc_source *each = start; each; each = each->next)
        if (each->category == model->category && each->kind == model->kind &&
            each->fuel == model->fuel && rc_is_same_or_none(each->activity, model->activity) &&
            rc_is_same_or_none(each->technology, model->technology))
            return each;
    rc_source *source = rc_take(list->balance->log.arena, sizeof *source);
    *source = *model;
    *list->end = source;
    list->end = &source->next;
    return source;
}

static bool is_mobile(const rc_balance *balance, const rc_category *category)
{
    return category->flow.role == RC_BUNKER ||
           rc_is_within(category, rc_category_coded(balance->library, "1.A.3"));
}

/* Volume 2: a country's own factors are Tier 2; by technology, Tier 3 in section 2.3.1.3. */
static int tier_of(const rc_balance *balance, const rc_source *source, const rc_factor_row *row)
{
    if (row->tier || row->is_default)
        return row->tier ? row->tier : 1;
    return row->technology && source->fuel && !is_mobile(balance, source->category) ? 3 : 2;
}

void rc_set_gas(rc_balance *balance, rc_source *source, rc_gas gas, rc_term emissions,
                const rc_row *row)
{
    rc_figure *figure = &source->gases[gas];
    figure->emissions =
        rc_named(&balance->log, emissions, rc_gas_names[gas], source->id, source->category->code);
    source->factors[gas] = row ? row->public.value : NULL;
    if (row && emissions && !emissions->blank) {
        figure->tiers = (uint8_t)(1 << tier_of(balance, source, &row->public));
        /* What a script sets as Tier 1 it has derived from the defaults. */
        bool is_default = row->public.is_default || (row->public.step && row->public.tier == 1);
        figure->kinds = is_default ? RC_DEFAULT : RC_COUNTRY_SPECIFIC;
    }
}

bool rc_yield_to_measured(rc_balance *balance, rc_source *source, rc_gas gas)
{
    for (const rc_record *record = balance->records; record; record = record->next)
        if (record->kind == RC_MEASURED && record->gas == gas && record->fuel == source->fuel &&
            rc_is_same_or_none(record->activity, source->activity) &&
            rc_is_within(source->category, record->category)) {
            rc_set_gas(balance, source, gas,
                       rc_key_for_gas(&balance->log, &included_elsewhere.quantity, gas), NULL);
            return true;
        }
    return false;
}
