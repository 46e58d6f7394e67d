/* The sectoral approach, against Equation 2.1 of Volume 2 worked by hand. */
#include "../support.h"

static const double CO2 = 44.0 / 12;

static void add_factor(world *w, const char *fuel, rc_factor factor, const char *flow, double value,
                       const char *unit)
{
    rc_basis basis = strstr(unit, "TJ") ? RC_NET : RC_UNSTATED;
    add_row(w, (rc_factor_row){.fuel = fuel, .factor = factor, .flow = flow}, value, unit, basis);
}

static const rc_combustion *burnt(world *w, bool co2_only)
{
    const rc_combustion *first = NULL;
    result_of(w);
    assert_true(rc_sectoral_approach(w->balance, co2_only, &first));
    return first;
}

static void assert_row(const rc_combustion *row, const char *category, const char *fuel,
                       double energy)
{
    assert_non_null(row);
    assert_string_equal(row->flow->category, category);
    assert_string_equal(row->fuel->id, fuel);
    assert_near(row->energy->value, energy);
}

static void assert_not_estimated(const rc_quantity *emission)
{
    assert_int_equal(emission->keys, RC_KEY_NE);
    assert_true(emission->value == 0);
}

static void assert_zero(const rc_quantity *emission)
{
    assert_int_equal(emission->keys, 0);
    assert_true(emission->value == 0);
}

static void each_gas_is_energy_times_its_own_factor(void **state)
{
    (void)state;
    world w;
    begin_world(&w);
    add_factor(&w, "coal", RC_CH4, NULL, 10, "kg/TJ");
    add_factor(&w, "coal", RC_N2O, NULL, 1.5, "kg/TJ");
    add_factor(&w, "coal", RC_NOX, NULL, 300, "kg/TJ");
    add_factor(&w, "coal", RC_CO, NULL, 150, "kg/TJ");
    add_factor(&w, "coal", RC_NMVOC, NULL, 20, "kg/TJ");
    add_factor(&w, "coal", RC_FRACTION_OXIDISED, NULL, 98, "%");
    open_balance_of(&w, RC_NET);
    enter(&w, "coal", "manufacturing", 80, "kt");
    const rc_combustion *row = burnt(&w, false);
    assert_row(row, "1.A.2", "coal", 2000); /* 80 kt x 25 TJ/kt */
    assert_near(row->emissions[RC_GAS_CO2]->value, 48 * 0.98 * CO2);
    assert_near(row->emissions[RC_GAS_CH4]->value, 0.02);
    assert_near(row->emissions[RC_GAS_N2O]->value, 0.003);
    assert_near(row->emissions[RC_GAS_NOX]->value, 0.6);
    assert_near(row->emissions[RC_GAS_CO]->value, 0.3);
    assert_near(row->emissions[RC_GAS_NMVOC]->value, 0.04);
    assert_null(row->next);
    rc_arena_free(&w.arena);
}

static void rows_come_by_category_and_fuel_and_only_for_fuel_burnt(void **state)
{
    (void)state;
    world w;
    begin_world(&w);
    open_balance_of(&w, RC_NET);
    enter(&w, "wood", "other_combustion", 40, "TJ");
    enter(&w, "diesel", "road", 30, "TJ");
    enter(&w, "gas", "energy_industries", 20, "TJ");
    enter(&w, "coal", "energy_industries", 10, "TJ");
    static const char *const unburnt[] = {"imports", "marine_bunkers",     "non_energy",
                                          "losses",  "process_combustion", "refinery_input"};
    for (size_t i = 0; i < COUNT_OF(unburnt); i++)
        enter(&w, "diesel", unburnt[i], 500, "TJ");
    const rc_combustion *row = burnt(&w, false);
    assert_row(row, "1.A.1", "coal", 10);
    assert_row(row = row->next, "1.A.1", "gas", 20);
    assert_row(row = row->next, "1.A.3.b", "diesel", 30);
    assert_row(row = row->next, "1.A.5", "wood", 40);
    assert_null(row->next);
    rc_arena_free(&w.arena);
}

static void supply_alone_gives_no_row(void **state)
{
    (void)state;
    world w;
    begin_world(&w);
    open_balance_of(&w, RC_NET);
    enter(&w, "coal", "imports", 100, "kt");
    assert_null(burnt(&w, false));
    rc_arena_free(&w.arena);
}

static void a_factor_for_one_category_holds_there_alone(void **state)
{
    (void)state;
    world w;
    begin_world(&w);
    add_factor(&w, "coal", RC_CH4, NULL, 10, "kg/TJ");
    add_factor(&w, "coal", RC_CH4, "residential", 300, "kg/TJ");
    add_factor(&w, "coal", RC_HEAT_CONTENT, "residential", 20, "TJ/kt");
    add_factor(&w, "coal", RC_CARBON_CONTENT, "residential", 26, "t C/TJ");
    add_factor(&w, "coal", RC_FRACTION_OXIDISED, "residential", 90, "%");
    open_balance_of(&w, RC_NET);
    enter(&w, "coal", "commercial", 100, "kt");
    enter(&w, "coal", "residential", 100, "kt");
    const rc_combustion *row = burnt(&w, false);
    assert_row(row, "1.A.4.a", "coal", 2500);
    assert_near(row->emissions[RC_GAS_CO2]->value, 60 * CO2);
    assert_near(row->emissions[RC_GAS_CH4]->value, 0.025);
    assert_row(row = row->next, "1.A.4.b", "coal", 2000);
    assert_near(row->emissions[RC_GAS_CO2]->value, 52 * 0.9 * CO2);
    assert_near(row->emissions[RC_GAS_CH4]->value, 0.6);
    rc_arena_free(&w.arena);
}

static void a_gross_balance_has_more_energy_and_the_same_emissions(void **state)
{
    (void)state;
    world w;
    begin_world(&w);
    add_factor(&w, "gas", RC_CH4, NULL, 5, "kg/TJ");
    open_balance_of(&w, RC_GROSS);
    enter(&w, "gas", "residential", 75, "kt"); /* 3,600 TJ net */
    const rc_combustion *row = burnt(&w, false);
    assert_row(row, "1.A.4.b", "gas", 4000);
    assert_near(row->emissions[RC_GAS_CO2]->value, 54 * CO2);
    assert_near(row->emissions[RC_GAS_CH4]->value, 0.018);
    rc_arena_free(&w.arena);
}

static void a_missing_factor_is_not_estimated_unless_nothing_is_burnt(void **state)
{
    (void)state;
    world w;
    begin_world(&w);
    add_factor(&w, "diesel", RC_NOX, "road", 800, "kg/TJ");
    open_balance_of(&w, RC_NET);
    enter(&w, "diesel", "rail", 100, "TJ");
    enter(&w, "coal", "rail", 0, "TJ");
    const rc_combustion *row = burnt(&w, false);
    assert_not_estimated(row->emissions[RC_GAS_CH4]);
    assert_not_estimated(row->emissions[RC_GAS_N2O]);
    assert_not_estimated(row->emissions[RC_GAS_NOX]);
    assert_null(row->emissions[RC_GAS_CO]); /* no set has this gas */
    assert_null(row->emissions[RC_GAS_SO2]);
    assert_zero(row->next->emissions[RC_GAS_CH4]);
    rc_arena_free(&w.arena);
}

static void a_scripts_factor_brings_its_gas(void **state)
{
    (void)state;
    world w;
    begin_world(&w);
    open_balance_of(&w, RC_NET);
    enter(&w, "gas", "commercial", 2000, "TJ");
    rc_balance_begin_step(w.balance);
    rc_factor_row factor = {
        .fuel = "gas", .factor = RC_CO, .value = &input_of(&w, 50, "kg/TJ", RC_NET)->quantity};
    assert_true(rc_balance_set_factor(w.balance, &factor));
    const rc_combustion *row = burnt(&w, false);
    assert_non_null(row->emissions[RC_GAS_CO]);
    assert_near(row->emissions[RC_GAS_CO]->value, 0.1);
    assert_null(row->emissions[RC_GAS_NOX]);
    rc_arena_free(&w.arena);
}

static void co2_can_be_asked_for_alone(void **state)
{
    (void)state;
    world w;
    begin_world(&w);
    add_factor(&w, "gas", RC_CH4, NULL, 5, "kg/TJ");
    open_balance_of(&w, RC_NET);
    enter(&w, "gas", "commercial", 2000, "TJ");
    const rc_combustion *row = burnt(&w, true);
    assert_near(row->emissions[RC_GAS_CO2]->value, 30 * CO2);
    for (rc_gas gas = RC_GAS_CH4; gas < RC_GASES; gas++)
        assert_null(row->emissions[gas]);
    rc_arena_free(&w.arena);
}

static void so2_is_twice_the_sulphur_that_is_not_retained(void **state)
{
    (void)state;
    world w;
    begin_world(&w);
    add_factor(&w, "diesel", RC_SULPHUR_CONTENT, NULL, 0.3, "%");
    add_factor(&w, "coal", RC_SULPHUR_CONTENT, NULL, 1.5, "%");
    add_factor(&w, "coal", RC_SULPHUR_RETENTION, NULL, 30, "%");
    add_factor(&w, "coal", RC_HEAT_CONTENT, "manufacturing", 20, "TJ/kt");
    open_balance_of(&w, RC_NET);
    enter(&w, "diesel", "manufacturing", 200, "kt");
    enter(&w, "coal", "manufacturing", 2000, "TJ"); /* 100 kt */
    const rc_combustion *row = burnt(&w, false);
    assert_near(row->emissions[RC_GAS_SO2]->value, 1.2);
    assert_near(row->next->emissions[RC_GAS_SO2]->value, 2.1);
    rc_arena_free(&w.arena);
}

static void so2_needs_a_heat_content_unless_there_is_no_sulphur(void **state)
{
    (void)state;
    static const rc_fuel fuels[] = {{.id = "tyres", .group = RC_OTHER_FOSSIL},
                                    {.id = "plastics", .group = RC_OTHER_FOSSIL}};
    world w;
    begin_world(&w);
    for (size_t i = 0; i < COUNT_OF(fuels); i++)
        assert_true(rc_library_add_fuel(w.library, &fuels[i]));
    add_factor(&w, "other_fossil", RC_CARBON_CONTENT, NULL, 25, "t C/TJ");
    add_factor(&w, "tyres", RC_SULPHUR_CONTENT, NULL, 1.5, "%");
    add_factor(&w, "plastics", RC_SULPHUR_CONTENT, NULL, 0, "%");
    open_balance_of(&w, RC_NET);
    enter(&w, "tyres", "manufacturing", 100, "TJ");
    enter(&w, "plastics", "manufacturing", 100, "TJ");
    const rc_combustion *row = burnt(&w, false);
    assert_not_estimated(row->emissions[RC_GAS_SO2]);
    assert_zero(row->next->emissions[RC_GAS_SO2]);
    rc_arena_free(&w.arena);
}

static void fuel_burnt_without_a_carbon_content_is_an_error(void **state)
{
    (void)state;
    static const rc_fuel tyres = {.id = "tyres", .group = RC_OTHER_FOSSIL};
    world w;
    begin_world(&w);
    assert_true(rc_library_add_fuel(w.library, &tyres));
    open_balance_of(&w, RC_NET);
    enter(&w, "tyres", "manufacturing", 100, "TJ");
    result_of(&w);
    rc_log_take(rc_balance_log(w.balance));
    const rc_combustion *first = NULL;
    assert_false(rc_sectoral_approach(w.balance, false, &first));
    assert_non_null(strstr(rc_balance_log(w.balance)->first->text, "no carbon_content for tyres"));
    rc_arena_free(&w.arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_gas_is_energy_times_its_own_factor),
        cmocka_unit_test(rows_come_by_category_and_fuel_and_only_for_fuel_burnt),
        cmocka_unit_test(supply_alone_gives_no_row),
        cmocka_unit_test(a_factor_for_one_category_holds_there_alone),
        cmocka_unit_test(a_gross_balance_has_more_energy_and_the_same_emissions),
        cmocka_unit_test(a_missing_factor_is_not_estimated_unless_nothing_is_burnt),
        cmocka_unit_test(a_scripts_factor_brings_its_gas),
        cmocka_unit_test(co2_can_be_asked_for_alone),
        cmocka_unit_test(so2_is_twice_the_sulphur_that_is_not_retained),
        cmocka_unit_test(so2_needs_a_heat_content_unless_there_is_no_sulphur),
        cmocka_unit_test(fuel_burnt_without_a_carbon_content_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
