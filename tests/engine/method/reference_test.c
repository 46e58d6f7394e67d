/* The pipeline, against the Guidelines' equations worked by hand. */
#include "../support.h"

static const double CO2 = 44.0 / 12;

static void equation_6_1(void **state)
{
    (void)state;
    world w;
    begin_world(&w);
    add_row(&w, (rc_factor_row){.fuel = "coal", .factor = RC_FRACTION_OXIDISED}, 98, "%",
            RC_UNSTATED);
    add_row(&w, (rc_factor_row){.fuel = "coal", .factor = RC_FRACTION_EXCLUDED}, 0.75, "",
            RC_UNSTATED);
    open_balance_of(&w, RC_NET);
    enter(&w, "coal", "production", 1000, "kt");
    enter(&w, "coal", "imports", 5, "PJ");
    enter(&w, "coal", "exports", 100, "kt");
    enter(&w, "coal", "marine_bunkers", 40, "kt");
    enter(&w, "coal", "stock_change", -20, "kt");
    enter(&w, "coal", "reductant", 80, "kt");
    enter(&w, "coal", "feedstock", 11, "kt CO2");
    const rc_result *result = result_of(&w);
    assert_near(result->total->energy->value, 27000); /* 880 kt x 25 + 5,000 */
    assert_near(result->total->carbon->value, 648);   /* x 24 / 1000 */
    assert_near(result->total->excluded->value,
                39); /* 2,000 TJ x 24 / 1000 x 0.75, and 3 as given */
    assert_near(result->total->co2->value, 609 * 0.98 * CO2);
    assert_near(result->bunkers->co2->value, 24 * 0.98 * CO2);
    rc_arena_free(&w.arena);
}

static void a_secondary_fuel_has_no_production_and_may_be_negative(void **state)
{
    (void)state;
    world w;
    begin_world(&w);
    open_balance_of(&w, RC_NET);
    enter(&w, "diesel", "production", 900, "kt");
    enter(&w, "diesel", "exports", 100, "kt");
    assert_near(result_of(&w)->total->co2->value, -4300 * 0.021 * CO2);
    assert_string_equal(rc_balance_log(w.balance)->first->kind, "secondary_production");
    rc_arena_free(&w.arena);
}

static void the_basis_moves_energy_and_not_carbon(void **state)
{
    (void)state;
    for (rc_basis basis = RC_NET; basis <= RC_GROSS; basis++) {
        world w;
        begin_world(&w);
        open_balance_of(&w, basis);
        enter(&w, "gas", "production", 75, "kt");
        rc_balance_enter(w.balance, rc_name_of(w.library, "gas"), rc_name_of(w.library, "imports"),
                         input_of(&w, 1000, "TJ", RC_GROSS), NULL);
        assert_near(result_of(&w)->total->energy->value, basis == RC_NET ? 4500 : 5000);
        assert_near(result_of(&w)->total->carbon->value, 67.5);
        assert_null(rc_balance_log(w.balance)->first);
        rc_arena_free(&w.arena);
    }
}

static void a_flow_may_have_its_own_carbon_content(void **state)
{
    (void)state;
    world w;
    begin_world(&w);
    add_row(&w, (rc_factor_row){.fuel = "gas", .factor = RC_CARBON_CONTENT, .flow = "imports"}, 66,
            "t CO2/TJ", RC_NET);
    open_balance_of(&w, RC_NET);
    enter(&w, "gas", "production", 1000, "TJ");
    enter(&w, "gas", "imports", 2000, "TJ");
    assert_near(result_of(&w)->total->co2->value, 55 + 132);
    rc_arena_free(&w.arena);
}

static void each_adjustment_has_its_own_total_and_a_sealed_balance_takes_none(void **state)
{
    (void)state;
    world w;
    begin_world(&w);
    open_balance_of(&w, RC_NET);
    enter(&w, "gas", "imports", 1000, "TJ");
    rc_entry entry = {.fuel = rc_balance_fuel(w.balance, "gas"),
                      .flow = rc_balance_flow(w.balance, "adjustment"),
                      .amount = &input_of(&w, 200, "TJ", RC_NET)->quantity};
    rc_balance_begin_step(w.balance);
    assert_true(rc_balance_add(w.balance, &entry));
    rc_balance_begin_step(w.balance);
    rc_factor_row row = {.fuel = "gas",
                         .factor = RC_CARBON_CONTENT,
                         .value = &input_of(&w, 18, "t C/TJ", RC_NET)->quantity};
    assert_true(rc_balance_set_factor(w.balance, &row));
    assert_near(result_of(&w)->total->co2->value, 52.8);
    assert_near(rc_totals_after(w.balance, 0).fossil, 55);
    assert_near(rc_totals_after(w.balance, 1).fossil, 44);
    assert_near(rc_totals_after(w.balance, 2).fossil, 52.8);
    assert_false(rc_balance_add(w.balance, &entry));
    rc_arena_free(&w.arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equation_6_1),
        cmocka_unit_test(a_secondary_fuel_has_no_production_and_may_be_negative),
        cmocka_unit_test(the_basis_moves_energy_and_not_carbon),
        cmocka_unit_test(a_flow_may_have_its_own_carbon_content),
        cmocka_unit_test(each_adjustment_has_its_own_total_and_a_sealed_balance_takes_none)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
