/* What must hold for any balance, tried on seeded random ones. */
#include "../support.h"

enum { CASES = 200, ROWS = 40 };

static const char *const fuels[] = {"crude", "diesel", "coal", "gas", "wood"};
static const char *const flows[] = {"production",
                                    "imports",
                                    "exports",
                                    "marine_bunkers",
                                    "stock_change",
                                    "non_energy",
                                    "road",
                                    "residential",
                                    "refinery_input",
                                    "refinery_output",
                                    "transfers",
                                    "losses",
                                    "statistical_difference",
                                    "other_sources"};
static const struct {
    const char *name;
    double size;
} units[2][3] = {{{"kt", 1}, {"t", 1e-3}, {"thousand short tons", 0.90718474}},
                 {{"TJ", 1}, {"ktoe", 41.868}, {"GWh", 3.6}}};

typedef struct data_row {
    const char *fuel, *flow;
    double value;
    size_t is_energy, number;
} data_row;

static void make_rows(uint64_t *seed, data_row rows[ROWS])
{
    for (size_t i = 0; i < ROWS; i++) {
        rows[i] = (data_row){.fuel = fuels[random_below(seed, COUNT_OF(fuels))], .number = i};
        rows[i].flow = flows[random_below(seed, COUNT_OF(flows))];
        rows[i].value = (double)random_below(seed, 1000000) / 7;
        rows[i].is_energy = random_below(seed, 2);
    }
}

/* With a seed, each row is given in a unit of its own. */
static void enter_rows(world *w, const data_row rows[ROWS], uint64_t *seed)
{
    open_balance_of(w, RC_NET);
    for (const data_row *row = rows; row < rows + ROWS; row++) {
        size_t unit = seed ? random_below(seed, 3) : 0;
        const rc_input *amount = input_of(w, row->value / units[row->is_energy][unit].size,
                                          units[row->is_energy][unit].name, RC_NET);
        rc_balance_enter(w->balance, rc_name_of(w->library, row->fuel),
                         rc_name_of(w->library, row->flow), amount,
                         rc_format(&w->arena, "part %zu", row->number));
    }
}

static double total_of(world *w, const data_row rows[ROWS], uint64_t *seed)
{
    enter_rows(w, rows, seed);
    return result_of(w)->total->co2->value;
}

/* Sums cancel, so the margin is set by the size of their terms: about 1e6 kt. */
static void assert_same(double a, double b)
{
    if (!(fabs(a - b) <= 1e-8))
        fail_msg("%.17g is not %.17g", a, b);
}

static void try_cases(void (*property)(world *, data_row[ROWS], uint64_t *))
{
    for (uint64_t i = 0; i < CASES; i++) {
        uint64_t seed = i;
        world w;
        data_row rows[ROWS];
        begin_world(&w);
        make_rows(&seed, rows);
        property(&w, rows, &seed);
        rc_arena_free(&w.arena);
    }
}

#define PROPERTY(name)                                                                             \
    static void name##_holds(world *w, data_row rows[ROWS], uint64_t *seed);                       \
    static void name(void **state)                                                                 \
    {                                                                                              \
        (void)state;                                                                               \
        try_cases(name##_holds);                                                                   \
    }                                                                                              \
    static void name##_holds(world *w, data_row rows[ROWS], uint64_t *seed)

PROPERTY(the_order_of_rows_changes_no_bit)
{
    double before = total_of(w, rows, NULL);
    for (size_t i = ROWS - 1; i > 0; i--) {
        size_t other = random_below(seed, i + 1);
        data_row row = rows[i];
        rows[i] = rows[other];
        rows[other] = row;
    }
    assert_true(total_of(w, rows, NULL) == before);
}

PROPERTY(the_choice_of_units_changes_nothing)
{
    assert_same(total_of(w, rows, seed), total_of(w, rows, NULL));
}

PROPERTY(fuels_sum_to_groups_and_groups_to_the_total)
{
    double total = total_of(w, rows, seed), of_groups = 0, by_group[RC_GROUPS] = {0};
    const rc_result *result = result_of(w);
    for (const rc_line *line = result->lines; line->fuel; line = line->next)
        by_group[line->fuel->group] += line->co2->value;
    for (size_t group = 0; group < RC_GROUPS; group++) {
        double co2 = result->groups[group] ? result->groups[group]->co2->value : 0;
        assert_same(co2, by_group[group]);
        of_groups += group == RC_BIOMASS ? 0 : co2;
    }
    assert_same(of_groups, total);
}

static void add_twice(world *w, const char *fuel, const char *first, const char *second,
                      uint64_t *seed)
{
    rc_entry entry = {
        .fuel = rc_balance_fuel(w->balance, fuel),
        .amount = &input_of(w, (double)random_below(seed, 99999) + 1, "kt", RC_NET)->quantity};
    entry.flow = rc_balance_flow(w->balance, first);
    assert_true(rc_balance_add(w->balance, &entry));
    entry.flow = rc_balance_flow(w->balance, second);
    assert_true(rc_balance_add(w->balance, &entry));
}

PROPERTY(adding_and_then_deducting_changes_nothing)
{
    double before = total_of(w, rows, NULL);
    enter_rows(w, rows, NULL);
    add_twice(w, fuels[random_below(seed, 4)], "imports", "adjustment", seed);
    assert_same(result_of(w)->total->co2->value, before);
}

PROPERTY(biomass_and_bunkers_never_reach_the_total)
{
    double before = total_of(w, rows, NULL);
    const rc_result *old = result_of(w);
    enter_rows(w, rows, NULL);
    add_twice(w, "wood", "production", "imports", seed);
    add_twice(w, "diesel", "imports", "aviation_bunkers", seed);
    assert_same(result_of(w)->total->co2->value, before);
    assert_true(result_of(w)->biomass->co2->value > old->biomass->co2->value);
    assert_true(result_of(w)->bunkers->co2->value > old->bunkers->co2->value);
}

PROPERTY(the_causes_sum_to_the_gap)
{
    add_row(w, (rc_factor_row){.fuel = "diesel", .factor = RC_CARBON_CONTENT, .flow = "road"}, 19,
            "t C/TJ", RC_NET);
    add_row(w, (rc_factor_row){.fuel = "coal", .factor = RC_CARBON_CONTENT, .flow = "imports"}, 27,
            "t C/TJ", RC_NET);
    add_row(w, (rc_factor_row){.fuel = "liquid", .factor = RC_FRACTION_EXCLUDED}, 0.5, "",
            RC_UNSTATED);
    add_row(w,
            (rc_factor_row){.fuel = "solid", .factor = RC_FRACTION_OXIDISED, .flow = "residential"},
            0.9, "", RC_UNSTATED);
    enter_rows(w, rows, seed);
    enter(w, "gas", "feedstock", 12, "kt C");
    add_twice(w, "diesel", flows[random_below(seed, COUNT_OF(flows))], "adjustment", seed);
    double gap = result_of(w)->total->co2->value, explained = 0;
    const rc_combustion *use = NULL;
    assert_true(rc_sectoral_approach(w->balance, true, &use));
    for (; use; use = use->next)
        gap -= use->fuel->group == RC_BIOMASS ? 0 : use->emissions[RC_GAS_CO2]->value;
    for (size_t i = 0; i < 4; i++) {
        const rc_quantity *causes[RC_CAUSES];
        assert_true(rc_reconcile(w->balance, rc_balance_fuel(w->balance, fuels[i]), causes));
        for (size_t cause = 0; cause < RC_CAUSES; cause++)
            explained += causes[cause] ? causes[cause]->value : 0;
    }
    assert_same(explained, gap);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_order_of_rows_changes_no_bit),
        cmocka_unit_test(the_choice_of_units_changes_nothing),
        cmocka_unit_test(fuels_sum_to_groups_and_groups_to_the_total),
        cmocka_unit_test(adding_and_then_deducting_changes_nothing),
        cmocka_unit_test(biomass_and_bunkers_never_reach_the_total),
        cmocka_unit_test(the_causes_sum_to_the_gap)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
