/* The totals by category, CO2e and the comparison, as a C program gets them. Worked by hand. */
#include "../support.h"

static const double CO2 = 44.0 / 12;

/* Gas: 1,000 TJ supplied, 100 of them for non-energy use, 600 burnt in power and 200 in homes. */
static void fill(world *w)
{
    begin_world(w);
    const char *const fuels[] = {"gas", "wood"};
    for (size_t i = 0; i < COUNT_OF(fuels); i++) {
        add_row(w, (rc_factor_row){.fuel = fuels[i], .factor = RC_CH4}, i ? 300 : 5, "kg/TJ",
                RC_NET);
        add_row(w, (rc_factor_row){.fuel = fuels[i], .factor = RC_N2O}, i ? 4 : 1, "kg/TJ", RC_NET);
    }
    open_balance_of(w, RC_NET);
    enter(w, "gas", "imports", 1000, "TJ");
    enter(w, "gas", "non_energy", 100, "TJ");
    enter(w, "gas", "energy_industries", 600, "TJ");
    enter(w, "gas", "residential", 200, "TJ");
    enter(w, "wood", "residential", 50, "TJ");
    result_of(w);
}

static const rc_emission_sum *find(const rc_emission_sum *sum, rc_sum_level level,
                                   const char *category)
{
    while (sum && (sum->level != level || (category && strcmp(sum->flow->category, category) != 0)))
        sum = sum->next;
    assert_non_null(sum);
    return sum;
}

static void the_co2_of_biomass_is_in_no_total_and_its_other_gases_are(void **state)
{
    (void)state;
    world w;
    fill(&w);
    const rc_quantity *potentials[RC_GASES] = {
        [RC_GAS_CH4] = &input_of(&w, 28, "kt CO2/kt", RC_UNSTATED)->quantity,
        [RC_GAS_N2O] = &input_of(&w, 265, "kt CO2/kt", RC_UNSTATED)->quantity};
    const rc_emission_sum *first = NULL;
    assert_true(rc_sectoral_totals(w.balance, potentials, &first));

    const rc_emission_sum *homes = find(first, RC_SUM_CATEGORY, "1.A.4.b");
    assert_near(homes->emissions[RC_GAS_CO2]->value, 200 * 0.015 * CO2);
    assert_near(homes->emissions[RC_GAS_CH4]->value, (200 * 5 + 50 * 300) * 1e-6);
    assert_near(homes->energy->value, 250);
    assert_near(homes->co2_energy->value, 200);
    assert_near(find(first, RC_SUM_TOTAL, NULL)->co2e->value,
                800 * 0.015 * CO2 + 28 * (800 * 5 + 50 * 300) * 1e-6 + 265 * (800 + 50 * 4) * 1e-6);
    assert_near(find(first, RC_SUM_MEMO, NULL)->emissions[RC_GAS_CO2]->value, 50 * 0.030 * CO2);
    rc_arena_free(&w.arena);
}

static void the_comparison_takes_the_fuel_burnt_or_the_supplied_figures(void **state)
{
    (void)state;
    world w;
    fill(&w);
    const rc_comparison *row = NULL;
    assert_true(rc_compare(w.balance, NULL, &row));
    assert_string_equal(row->group, "gaseous");
    assert_near(row->energy_difference_pct, 25);
    assert_near(row->co2_difference_pct, 12.5);
    assert_near(row->less_non_energy_difference_pct, 12.5);
    assert_string_equal(row->next->group, "fossil");

    rc_supplied supplied = {
        .co2 = {[RC_GASEOUS] = &input_of(&w, 45, "kt CO2", RC_UNSTATED)->quantity}};
    assert_true(rc_compare(w.balance, &supplied, &row));
    assert_near(row->next->co2_difference_pct, 10); /* 49.5 kt against 45 */
    assert_true(isnan(row->next->energy_difference_pct));

    const rc_gap *gap = NULL;
    assert_true(rc_reconcile_all(w.balance, &supplied, &gap));
    assert_near(gap->causes[RC_FOSSIL][RC_CAUSE_UNEXPLAINED]->value, 100 * 0.015 * CO2);
    assert_near(gap->supplied[RC_GASEOUS]->value, 44 - 45);
    rc_arena_free(&w.arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_co2_of_biomass_is_in_no_total_and_its_other_gases_are),
        cmocka_unit_test(the_comparison_takes_the_fuel_burnt_or_the_supplied_figures)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
