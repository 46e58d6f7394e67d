/* The engine from C, without Lua: prints the CO2 of 100 kt of crude oil. */
#include <refcarbon.h>
#include <stdio.h>

static const rc_input *figure(rc_arena *arena, double value, const char *spelling)
{
    rc_unit *unit = rc_alloc(arena, sizeof *unit);
    rc_input *input = rc_alloc(arena, sizeof *input);
    rc_text problem;
    input->given = value;
    if (!rc_unit_parse(unit, spelling, NULL, &problem) || rc_input_init(input, unit, RC_NET, 0))
        return NULL;
    return input;
}

static void add_factor(rc_library *library, rc_factor factor, const rc_input *value)
{
    rc_library_add_factor(
        library,
        &(rc_factor_row){.fuel = "crude_oil", .factor = factor, .value = &value->quantity});
}

int main(void)
{
    rc_arena arena = {0};
    rc_library *library = rc_library_new(&arena, NULL);
    rc_library_add_fuel(library,
                        &(rc_fuel){.id = "crude_oil", .group = RC_LIQUID, .kind = RC_PRIMARY});
    add_factor(library, RC_HEAT_CONTENT, figure(&arena, 42.3, "TJ/kt"));
    add_factor(library, RC_CARBON_CONTENT, figure(&arena, 20, "t C/TJ"));
    add_factor(library, RC_FRACTION_OXIDISED, figure(&arena, 100, "%"));

    rc_balance *balance = rc_balance_new(&arena, library, "XYZ", 2020, RC_NET);
    rc_balance_enter(balance, rc_name_of(library, "crude_oil"), rc_name_of(library, "imports"),
                     figure(&arena, 100, "kt"), NULL);
    const rc_result *result = rc_reference_approach(balance);
    puts(result ? rc_show(result->total->co2).text : rc_balance_log(balance)->first->text);
    rc_arena_free(&arena);
    return result ? 0 : 1;
}
