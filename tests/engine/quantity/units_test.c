#include "../support.h"

static double size_of(const char *spelling, rc_dimension dimension)
{
    rc_unit unit;
    rc_text problem;
    if (!rc_unit_parse(&unit, spelling, NULL, &problem))
        fail_msg("%s", problem.text);
    assert_int_equal(unit.dimension, dimension);
    return unit.times / unit.over;
}

/* The sizes are from the units' legal definitions. */
static void spellings_of_the_trade(void **state)
{
    (void)state;
    const double btu = 1055.05585262e-12, barrel = 0.158987294928e-3, short_ton = 907.18474e-6;
    const struct {
        const char *spelling;
        rc_dimension dimension;
        double size;
    } cases[] = {{"kt", RC_MASS, 1},
                 {"Gg", RC_MASS, 1},
                 {"Mt", RC_MASS, 1000},
                 {"Mg", RC_MASS, 1e-3},
                 {"1000 tonnes", RC_MASS, 1},
                 {"Metric tons,  thousand", RC_MASS, 1},
                 {"Kilotonnes", RC_MASS, 1},
                 {"thousand short tons", RC_MASS, 1000 * short_ton},
                 {"long ton", RC_MASS, 1016.0469088e-6},
                 {"TJ", RC_ENERGY, 1},
                 {"Terajoules", RC_ENERGY, 1},
                 {"PJ", RC_ENERGY, 1000},
                 {"ktoe", RC_ENERGY, 41.868},
                 {"10\u00B3 toe", RC_ENERGY, 41.868},
                 {"Mtce", RC_ENERGY, 29307.6},
                 {"thousand tonnes of oil equivalent", RC_ENERGY, 41.868},
                 {"GWh", RC_ENERGY, 3.6},
                 {"Gigawatt-hour", RC_ENERGY, 3.6},
                 {"TBtu", RC_ENERGY, 1e12 * btu},
                 {"therms", RC_ENERGY, 1e5 * btu},
                 {"Tcal", RC_ENERGY, 4.1868},
                 {"10^6 m3", RC_VOLUME, 1000},
                 {"10^6 m^3", RC_VOLUME, 1000},
                 {"million m\u00B3", RC_VOLUME, 1000},
                 {"10^9 l", RC_VOLUME, 1000},
                 {"million cubic feet", RC_VOLUME, 28.316846592},
                 {"Bcf", RC_VOLUME, 28316.846592},
                 {"thousand barrels", RC_VOLUME, 1000 * barrel},
                 {"US gallons", RC_VOLUME, barrel / 42},
                 {"TJ/kt", RC_ENERGY - RC_MASS, 1},
                 {"MJ per kg", RC_ENERGY - RC_MASS, 1},
                 {"million Btu/barrel", RC_ENERGY - RC_VOLUME, 1e6 * btu / barrel},
                 {"t C/TJ", RC_CARBON - RC_ENERGY, 1e-3},
                 {"tC/TJ", RC_CARBON - RC_ENERGY, 1e-3},
                 {"Tg C/QBtu", RC_CARBON - RC_ENERGY, 1000 / (1e15 * btu)},
                 {"kt CO2", RC_CO2, 1},
                 {"tonnes of carbon", RC_CARBON, 1e-3},
                 {"kg CO\u2082/TJ", RC_CO2 - RC_ENERGY, 1e-6},
                 {"kg CH4/TJ", RC_MASS - RC_ENERGY, 1e-6},
                 {"million miles", RC_LENGTH, 1609344},
                 {"mg/km", RC_MASS - RC_LENGTH, 1e-12},
                 {"1000 wells", RC_ITEMS, 1000},
                 {"kg/LTO", RC_MASS - RC_ITEMS, 1e-6},
                 {"%", RC_PURE, 0.01},
                 {"fraction", RC_PURE, 1},
                 {"", RC_PURE, 1},
                 {"TJ/ktoe", RC_PURE, 1 / 41.868}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_near(size_of(cases[i].spelling, cases[i].dimension), cases[i].size);
}

static void doubtful_spellings_are_refused(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"ton", "\"ton\" is ambiguous; write \"t\", \"short ton\" or \"long ton\""},
        {"million Btu/ton", "\"ton\" is ambiguous"},
        {"thousand tons", "\"tons\" is ambiguous"},
        {"tons C", "is ambiguous"},
        {"MT", "\"Mt\" for million"},
        {"mt", "is ambiguous"},
        {"MBtu", "\"thousand Btu\" or \"million Btu\""},
        {"km3", "\"billion m3\""},
        {"gallon", "\"imperial gallon\""},
        {"tj", "did you mean \"TJ\"?"},
        {"ktoee", "did you mean \"ktoe\"?"},
        {"mJ", "unknown unit"},
        {"thousand", "unknown unit"},
        {"TJ/", "unknown unit"},
        {"kt/TJ/kt", "unknown unit"},
        {"TJ C", "unknown unit"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        rc_unit unit;
        rc_text problem;
        assert_false(rc_unit_parse(&unit, cases[i][0], NULL, &problem));
        if (!strstr(problem.text, cases[i][1]))
            fail_msg("%s", problem.text);
    }
}

static void an_inventory_may_say_what_it_means(void **state)
{
    (void)state;
    const rc_reading ton = {.spelling = "ton", .meaning = "short ton"};
    const rc_reading readings = {.next = &ton, .spelling = "MBtu", .meaning = "million Btu"};
    rc_unit unit;
    rc_text problem;
    assert_true(rc_unit_parse(&unit, "MBtu/ton", &readings, &problem));
    assert_near(unit.times / unit.over, 1055.05585262e-6 / 907.18474e-6);
    assert_false(rc_unit_parse(&unit, "gallon", &readings, &problem));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(spellings_of_the_trade),
                                       cmocka_unit_test(doubtful_spellings_are_refused),
                                       cmocka_unit_test(an_inventory_may_say_what_it_means)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
