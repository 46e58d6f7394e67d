/* The sectoral approach by flow and fuel: the sources of 1.A, without their finer categories. */
#include "method/emissions.h"

/* Where all of a flow's fuel has the same factors, its branches need not be worked out apart. */
static rc_combustion *by_cells(rc_balance *balance, const bool covered[RC_GASES])
{
    rc_log *log = &balance->log;
    rc_combustion *list = NULL, **end = &list;
    for (const rc_flow *flow = &rc_flows[RC_FIRST_BURNT]; flow->role == RC_BURNT; flow++)
        for (size_t i = 0; i < balance->fuel_count; i++) {
            rc_account *account = &balance->accounts[i];
            rc_term energy = rc_cell_energy(balance, account, rc_cell_of(account, flow));
            if (!energy)
                continue;
            rc_combustion *use = *end = RC_NEW(log->arena, rc_combustion);
            *use = (rc_combustion){.flow = flow, .fuel = &account->fuel->public, .energy = energy};
            end = &use->next;
            const rc_row *row = NULL;
            for (rc_gas gas = 0; gas < RC_GASES; gas++)
                if (covered[gas])
                    use->emissions[gas] =
                        rc_named(log, rc_burn(balance, account, flow, energy, gas, &row),
                                 rc_gas_names[gas], use->fuel->id, flow->id);
        }
    return list;
}

/* A source that is no fuel stands after the fuels, as one that is in no fossil group. */
static size_t order_of(const rc_fuel *fuel)
{
    return fuel->name ? ((const rc_known_fuel *)fuel)->index : SIZE_MAX;
}

static rc_combustion *use_of(rc_log *log, rc_combustion **link, const rc_source *source)
{
    const rc_flow *flow = rc_whole(&source->category->flow);
    const rc_fuel other = {.id = source->id, .group = source->is_biomass ? RC_BIOMASS : RC_GROUPS};
    const rc_fuel *fuel = source->kind == RC_FROM_FUEL ? source->fuel : &other;
    for (; *link && (*link)->flow->order <= flow->order; link = &(*link)->next) {
        if ((*link)->flow != flow)
            continue;
        size_t order = order_of((*link)->fuel);
        if (order == order_of(fuel) && (*link)->fuel->group == fuel->group &&
            strcmp((*link)->fuel->id, fuel->id) == 0)
            return *link;
        if (order > order_of(fuel))
            break;
    }
    rc_combustion *use = RC_NEW(log->arena, rc_combustion);
    *use = (rc_combustion){.next = *link,
                           .flow = flow,
                           .fuel = fuel,
                           .is_recovered = source->kind == RC_FROM_RECOVERY};
    if (fuel == &other)
        use->fuel = memcpy(RC_NEW(log->arena, rc_fuel), &other, sizeof other);
    return *link = use;
}

/* Such as a row of a submission that has NO in every cell. */
static bool does_not_occur(const rc_source *source)
{
    for (rc_gas gas = 0; gas < RC_GASES; gas++) {
        rc_term emissions = source->gases[gas].emissions;
        if (emissions && (!emissions->blank || emissions->keys & ~(RC_KEY_NO | RC_KEY_NA)))
            return false;
    }
    return source->kind == RC_FROM_MEASUREMENT;
}

static rc_combustion *by_sources(rc_balance *balance, const bool covered[RC_GASES])
{
    rc_log *log = &balance->log;
    rc_combustion *list = NULL;
    const rc_source *source = NULL;
    for (rc_sources(balance, &source); source; source = source->next) {
        if (source->category->sector != RC_COMBUSTION || does_not_occur(source))
            continue;
        rc_combustion *use = use_of(log, &list, source);
        if (source->kind == RC_FROM_FUEL)
            use->energy = rc_add(log, use->energy, source->amount);
        for (rc_gas gas = 0; gas < RC_GASES; gas++)
            if (covered[gas])
                use->emissions[gas] =
                    rc_add(log, use->emissions[gas], source->gases[gas].emissions);
    }
    for (rc_combustion *use = list; use; use = use->next)
        use->energy = use->energy ? use->energy : rc_nil(log, NULL, RC_ENERGY);
    return list;
}

bool rc_sectoral_approach(rc_balance *balance, bool co2_only, const rc_combustion **first)
{
    size_t errors = balance->log.errors;
    bool covered[RC_GASES] = {[RC_GAS_CO2] = true};
    if (!co2_only)
        rc_covered_gases(balance, covered);
    *first = balance->needs_sources ? by_sources(balance, covered) : by_cells(balance, covered);
    return balance->log.errors == errors;
}
