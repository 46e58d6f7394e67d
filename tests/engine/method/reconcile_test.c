/*
 * The causes of the gap, worked by hand from the equation in docs/sectoral.md.
 * In 1,000 TJ, crude has 20 kt of carbon, diesel 21 and coal 24.
 */
#include "../support.h"

static const double CO2 = 44.0 / 12;

typedef struct amount {
    const char *flow;
    double value;
    const char *unit;
} amount;

typedef struct example {
    const char *name, *fuel;
    amount data[8];
    amount scripts[2][2]; /* what each of two adjustments adds */
    struct {
        rc_factor factor;
        const char *flow;
        double value;
        const char *unit;
    } own_factor;
    double carbon[RC_CAUSES]; /* kt; a cause that is not listed is 0 */
} example;

#define TJ(flow, value)                                                                            \
    {                                                                                              \
        flow, value, "TJ"                                                                          \
    }

static example examples[] = {
    {"a balance that closes has no cause", "crude",
     .data = {TJ("production", 900), TJ("imports", 700), TJ("exports", 200),
              TJ("marine_bunkers", 100), TJ("stock_change", -50), TJ("feedstock", 350),
              TJ("manufacturing", 1000)}},
    {"supply with no use is unexplained", "crude", .data = {TJ("imports", 1000), TJ("road", 700)},
     .carbon = {[RC_CAUSE_UNEXPLAINED] = 6}},
    {"use with no supply is unexplained", "crude", .data = {TJ("imports", 700), TJ("road", 1000)},
     .carbon = {[RC_CAUSE_UNEXPLAINED] = -6}},
    {"fuel that leaves unburnt widens the gap", "crude",
     .data = {TJ("imports", 3150), TJ("refinery_input", 1600),
              TJ("solid_transformation_input", 800), TJ("other_transformation_input", 400),
              TJ("losses", 200), TJ("process_combustion", 100), TJ("statistical_difference", 50)},
     .carbon = {[RC_CAUSE_REFINERIES] = 32,
                [RC_CAUSE_SOLID_TRANSFORMATION] = 16,
                [RC_CAUSE_OTHER_TRANSFORMATION] = 8,
                [RC_CAUSE_LOSSES] = 4,
                [RC_CAUSE_EXCLUDED_CARBON] = 2,
                [RC_CAUSE_STATISTICAL_DIFFERENCE] = 1}},
    {"fuel that enters uncounted narrows the gap", "diesel",
     .data = {TJ("refinery_output", 1600), TJ("solid_transformation_output", 800),
              TJ("other_transformation_output", 400), TJ("transfers", 200),
              TJ("other_sources", 100), TJ("road", 3100)},
     .carbon = {[RC_CAUSE_REFINERIES] = -33.6,
                [RC_CAUSE_SOLID_TRANSFORMATION] = -16.8,
                [RC_CAUSE_OTHER_TRANSFORMATION] = -8.4,
                [RC_CAUSE_TRANSFERS] = -4.2,
                [RC_CAUSE_UNCOUNTED_SUPPLY] = -2.1}},

    {"a secondary fuel's production is uncounted supply", "diesel",
     .data = {TJ("production", 1000), TJ("road", 1000)},
     .carbon = {[RC_CAUSE_UNCOUNTED_SUPPLY] = -21}},
    {"production above the outputs counts by its excess", "diesel",
     .data = {TJ("production", 1000), TJ("refinery_output", 300),
              TJ("solid_transformation_output", 200), TJ("other_transformation_output", 100),
              TJ("road", 1000)},
     .carbon = {[RC_CAUSE_REFINERIES] = -6.3,
                [RC_CAUSE_SOLID_TRANSFORMATION] = -4.2,
                [RC_CAUSE_OTHER_TRANSFORMATION] = -2.1,
                [RC_CAUSE_UNCOUNTED_SUPPLY] = -8.4}},
    {"production below the outputs counts as nothing", "diesel",
     .data = {TJ("production", 600), TJ("refinery_output", 1000), TJ("road", 1000)},
     .carbon = {[RC_CAUSE_REFINERIES] = -21}},
    {"production above each output and below their sum counts as nothing", "diesel",
     .data = {TJ("production", 800), TJ("refinery_output", 600),
              TJ("other_transformation_output", 400), TJ("road", 1000)},
     .carbon = {[RC_CAUSE_REFINERIES] = -12.6, [RC_CAUSE_OTHER_TRANSFORMATION] = -8.4}},

    {"non-energy use counts by the carbon that is not excluded", "crude",
     .data = {TJ("imports", 1000), TJ("non_energy", 400), TJ("road", 600)},
     .own_factor = {RC_FRACTION_EXCLUDED, NULL, 0.75, ""},
     .carbon = {[RC_CAUSE_EXCLUDED_CARBON] = 2}},
    {"excluded carbon stands for the fuel that it came from", "crude",
     .data = {TJ("imports", 1000), {"feedstock", 6, "kt C"}, TJ("road", 600)},
     .carbon = {[RC_CAUSE_UNEXPLAINED] = 2}},

    {"a supply flow's own carbon content is due to the factors", "crude",
     .data = {TJ("imports", 1000), TJ("road", 1000)},
     .own_factor = {RC_CARBON_CONTENT, "imports", 22, "t C/TJ"},
     .carbon = {[RC_CAUSE_FACTORS] = 2}},
    {"a category's own carbon content is due to the factors", "crude",
     .data = {TJ("imports", 1000), TJ("road", 1000)},
     .own_factor = {RC_CARBON_CONTENT, "road", 23, "t C/TJ"}, .carbon = {[RC_CAUSE_FACTORS] = -3}},
    {"a category's own fraction oxidised is due to the factors", "crude",
     .data = {TJ("imports", 1000), TJ("road", 1000)},
     .own_factor = {RC_FRACTION_OXIDISED, "road", 0.95, ""}, .carbon = {[RC_CAUSE_FACTORS] = 1}},
    {"the fuel's fraction oxidised scales each cause", "crude",
     .data = {TJ("imports", 1000), TJ("losses", 500), TJ("road", 400)},
     .own_factor = {RC_FRACTION_OXIDISED, NULL, 0.9, ""},
     .carbon = {[RC_CAUSE_LOSSES] = 9, [RC_CAUSE_UNEXPLAINED] = 1.8}},
    /* 100 kt x (25 - 20) TJ/kt, and 10 kt x 25 TJ/kt. */
    {"differing heat contents are told from missing tonnes", "coal",
     .data = {{"production", 110, "kt"}, {"energy_industries", 100, "kt"}},
     .own_factor = {RC_HEAT_CONTENT, "energy_industries", 20, "TJ/kt"},
     .carbon = {[RC_CAUSE_FACTORS] = 12, [RC_CAUSE_UNEXPLAINED] = 6}},
    {"a balance in mass and energy has no tonnes to close", "coal",
     .data = {{"production", 100, "kt"}, {"energy_industries", 100, "kt"}, TJ("imports", 250)},
     .own_factor = {RC_HEAT_CONTENT, "energy_industries", 20, "TJ/kt"},
     .carbon = {[RC_CAUSE_UNEXPLAINED] = 18}},

    {"the flow of adjustments is an adjustment in the data too", "crude",
     .data = {TJ("imports", 1000), TJ("adjustment", 300), TJ("road", 1000)},
     .carbon = {[RC_CAUSE_ADJUSTMENTS] = -6}},
    {"what a script adds to supply or use is an adjustment", "crude",
     .data = {TJ("imports", 1000), TJ("road", 1000)},
     .scripts = {{TJ("imports", 400), TJ("rail", 100)}}, .carbon = {[RC_CAUSE_ADJUSTMENTS] = 6}},
    {"a script that takes more than it calls losses adjusts by the rest", "crude",
     .data = {TJ("imports", 1000), TJ("road", 1000)},
     .scripts = {{TJ("road", -500), TJ("losses", 300)}},
     .carbon = {[RC_CAUSE_LOSSES] = 6, [RC_CAUSE_ADJUSTMENTS] = 4}},
    {"a script that takes less than it calls losses leaves the rest unexplained", "crude",
     .data = {TJ("imports", 1000), TJ("road", 1000)},
     .scripts = {{TJ("road", -300), TJ("losses", 500)}},
     .carbon = {[RC_CAUSE_LOSSES] = 10, [RC_CAUSE_UNEXPLAINED] = -4}},
    {"a script that adds to both use and losses has moved nothing", "crude",
     .data = {TJ("imports", 1000), TJ("road", 1000)},
     .scripts = {{TJ("road", 200), TJ("losses", 300)}},
     .carbon = {[RC_CAUSE_LOSSES] = 6, [RC_CAUSE_ADJUSTMENTS] = -4, [RC_CAUSE_UNEXPLAINED] = -6}},
    {"two scripts can make one move", "crude", .data = {TJ("imports", 1000), TJ("road", 1000)},
     .scripts = {{TJ("road", -300)}, {TJ("losses", 300)}}, .carbon = {[RC_CAUSE_LOSSES] = 6}},
    {"one script's move is not undone by another's deduction", "crude",
     .data = {TJ("imports", 1000), TJ("road", 1000)},
     .scripts = {{TJ("road", -300), TJ("losses", 300)}, {TJ("adjustment", 500)}},
     .carbon = {[RC_CAUSE_LOSSES] = 6, [RC_CAUSE_ADJUSTMENTS] = -10}},
};

static void fill_balance(world *w, const example *e)
{
    if (e->own_factor.unit) {
        rc_factor_row row = {
            .fuel = e->fuel, .factor = e->own_factor.factor, .flow = e->own_factor.flow};
        add_row(w, row, e->own_factor.value, e->own_factor.unit,
                *e->own_factor.unit ? RC_NET : RC_UNSTATED);
    }
    open_balance_of(w, RC_NET);
    for (size_t i = 0; i < COUNT_OF(e->data) && e->data[i].flow; i++)
        enter(w, e->fuel, e->data[i].flow, e->data[i].value, e->data[i].unit);
    for (size_t step = 0; step < COUNT_OF(e->scripts) && e->scripts[step][0].flow; step++) {
        rc_balance_begin_step(w->balance);
        for (size_t i = 0; i < COUNT_OF(e->scripts[step]) && e->scripts[step][i].flow; i++) {
            const amount *added = &e->scripts[step][i];
            rc_entry entry = {.fuel = rc_balance_fuel(w->balance, e->fuel),
                              .flow = rc_balance_flow(w->balance, added->flow),
                              .amount = &input_of(w, added->value, added->unit, RC_NET)->quantity};
            assert_true(rc_balance_add(w->balance, &entry));
        }
    }
}

static double gap_of(world *w)
{
    double gap = result_of(w)->total->co2->value;
    const rc_combustion *row = NULL;
    assert_true(rc_sectoral_approach(w->balance, true, &row));
    for (; row; row = row->next)
        gap -= row->emissions[RC_GAS_CO2]->value;
    return gap;
}

static void assert_co2(const char *what, double got, double wanted)
{
    if (!(fabs(got - wanted) < 1e-10))
        fail_msg("%s is %.12g kt CO2, not %.12g", what, got, wanted);
}

static void check_example(void **state)
{
    const example *e = *state;
    world w;
    begin_world(&w);
    fill_balance(&w, e);
    double gap = gap_of(&w), sum = 0;
    const rc_quantity *causes[RC_CAUSES];
    assert_true(rc_reconcile(w.balance, rc_balance_fuel(w.balance, e->fuel), causes));
    for (rc_cause cause = 0; cause < RC_CAUSES; cause++) {
        double co2 = causes[cause] ? causes[cause]->value : 0;
        assert_co2(rc_cause_names[cause], co2, e->carbon[cause] * CO2);
        sum += co2;
    }
    assert_co2("the sum of the causes", sum, gap);
    rc_arena_free(&w.arena);
}

int main(void)
{
    struct CMUnitTest tests[COUNT_OF(examples)];
    for (size_t i = 0; i < COUNT_OF(examples); i++)
        tests[i] = (struct CMUnitTest){
            .name = examples[i].name, .test_func = check_example, .initial_state = &examples[i]};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
