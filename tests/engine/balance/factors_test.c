/* Which row is in force. */
#include "../support.h"

static void add_heat(world *w, rc_factor_row row, double value)
{
    row.factor = RC_HEAT_CONTENT;
    add_row(w, row, value, "TJ/kt", RC_NET);
}

static double heat_of_coal(world *w, const char *flow)
{
    const rc_quantity *heat =
        rc_factor_in_force(w->balance, rc_balance_fuel(w->balance, "coal"), RC_HEAT_CONTENT,
                           rc_balance_flow(w->balance, flow));
    return heat ? heat->value : NAN;
}

/* Each row is more specific than all before it, and must win as soon as it is there. */
static void fuel_then_country_then_year_then_flow(void **state)
{
    (void)state;
    const rc_factor_row rows[] = {
        {.fuel = "solid"},
        {.fuel = "solid",
         .country = "XYZ",
         .first_year = 2020,
         .last_year = 2020,
         .flow = "imports"},
        {.fuel = "coal"},
        {.fuel = "coal", .flow = "imports"},
        {.fuel = "coal", .first_year = 2010, .last_year = 2030},
        {.fuel = "coal", .first_year = 2020, .last_year = 2020},
        {.fuel = "coal", .first_year = 2010, .last_year = 2030, .flow = "imports"},
        {.fuel = "coal", .country = "XYZ"}};
    for (size_t count = 1; count <= COUNT_OF(rows); count++) {
        world w;
        begin_world(&w);
        for (size_t i = count; i-- > 0;)
            add_heat(&w, rows[i], 10 + (double)i);
        add_heat(&w, (rc_factor_row){.fuel = "coal", .country = "ABC", .flow = "imports"}, 99);
        add_heat(&w,
                 (rc_factor_row){
                     .fuel = "coal", .country = "XYZ", .first_year = 2019, .last_year = 2019},
                 99);
        open_balance_of(&w, RC_NET);
        assert_near(heat_of_coal(&w, "imports"), 9 + (double)count);
        rc_arena_free(&w.arena);
    }
}

static void a_later_set_beats_a_more_specific_row(void **state)
{
    (void)state;
    world w;
    begin_world(&w);
    add_heat(&w, (rc_factor_row){.fuel = "coal", .country = "XYZ", .flow = "imports"}, 11);
    rc_library_begin_set(w.library, "later");
    add_heat(&w, (rc_factor_row){.fuel = "solid"}, 12);
    open_balance_of(&w, RC_NET);
    assert_near(heat_of_coal(&w, "imports"), 12);
    rc_arena_free(&w.arena);
}

static void a_tie_names_both_rows(void **state)
{
    (void)state;
    world w;
    begin_world(&w);
    w.line = 100;
    add_heat(&w, (rc_factor_row){.fuel = "coal", .first_year = 2000, .last_year = 2020}, 11);
    add_heat(&w, (rc_factor_row){.fuel = "coal", .first_year = 2020, .last_year = 2030}, 12);
    open_balance_of(&w, RC_NET);
    enter(&w, "coal", "imports", 1, "kt");
    assert_fails_with(&w, "this row and test:102 both give the heat_content of coal");
    assert_int_equal(rc_balance_log(w.balance)->first->origin.line, 101);
    rc_arena_free(&w.arena);
}

static void stocks_and_bunkers_take_the_weighted_mean(void **state)
{
    (void)state;
    world w;
    begin_world(&w);
    add_heat(&w, (rc_factor_row){.fuel = "coal", .flow = "production"}, 20);
    add_heat(&w, (rc_factor_row){.fuel = "coal", .flow = "imports"}, 30);
    open_balance_of(&w, RC_NET);
    assert_true(
        isnan(heat_of_coal(&w, "stock_change"))); /* nothing to weigh, so nothing is guessed */
    enter(&w, "coal", "production", 300, "kt");
    enter(&w, "coal", "imports", 100, "kt");
    assert_near(heat_of_coal(&w, "stock_change"), 22.5);
    assert_near(heat_of_coal(&w, "marine_bunkers"), 22.5);
    assert_near(heat_of_coal(&w, "exports"), 25);
    open_balance_of(&w, RC_NET);
    enter(&w, "coal", "production", 6000, "TJ"); /* the same 300 kt */
    enter(&w, "coal", "imports", 100, "kt");
    assert_near(heat_of_coal(&w, "stock_change"), 22.5);
    rc_arena_free(&w.arena);
}

static void a_missing_factor_shows_the_row_to_add_unless_the_amount_is_zero(void **state)
{
    (void)state;
    world w;
    begin_world(&w);
    open_balance_of(&w, RC_NET);
    enter(&w, "gas", "imports", 0, "10^6 m3");
    assert_near(result_of(&w)->total->co2->value, 0);
    open_balance_of(&w, RC_NET);
    enter(&w, "gas", "imports", 5, "10^6 m3");
    assert_fails_with(&w, "no heat_content for gas imports (XYZ, 2020); add a factor row such as\n"
                          "    gas,heat_content,<value>,TJ/10^6 m3");
    rc_arena_free(&w.arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fuel_then_country_then_year_then_flow),
        cmocka_unit_test(a_later_set_beats_a_more_specific_row),
        cmocka_unit_test(a_tie_names_both_rows),
        cmocka_unit_test(stocks_and_bunkers_take_the_weighted_mean),
        cmocka_unit_test(a_missing_factor_shows_the_row_to_add_unless_the_amount_is_zero)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
