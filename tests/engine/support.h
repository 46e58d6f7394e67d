/* What the engine's tests share: a library and a balance made from short calls. */
#ifndef REFCARBON_TESTS_SUPPORT_H
#define REFCARBON_TESTS_SUPPORT_H

#include "base/base.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define assert_near(got, wanted)                                                                   \
    do {                                                                                           \
        double got_ = (got), wanted_ = (wanted);                                                   \
        if (!(fabs(got_ - wanted_) <= 1e-12 * fabs(wanted_)))                                      \
            fail_msg("%s is %.17g, not %.17g", #got, got_, wanted_);                               \
    } while (0)

/* SplitMix64, so that a seed gives the same cases everywhere. */
static inline uint64_t random_bits(uint64_t *seed)
{
    uint64_t bits = *seed += 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return bits ^ bits >> 31;
}

static inline size_t random_below(uint64_t *seed, size_t limit)
{
    return (size_t)(random_bits(seed) % limit);
}

typedef struct world {
    rc_arena arena;
    rc_library *library;
    rc_balance *balance;
    uint32_t line;
} world;

static inline const rc_input *input_of(world *w, double value, const char *spelling, rc_basis basis)
{
    rc_unit *unit = rc_alloc(&w->arena, sizeof *unit);
    rc_input *input = rc_alloc(&w->arena, sizeof *input);
    rc_text problem;
    assert_true(rc_unit_parse(unit, spelling, NULL, &problem));
    *input = (rc_input){.given = value, .origin = {.file = "test", .line = ++w->line}};
    assert_null(rc_input_init(input, unit, basis, 0));
    return input;
}

static inline void add_row(world *w, rc_factor_row row, double value, const char *unit,
                           rc_basis basis)
{
    const rc_input *input = input_of(w, value, unit, basis);
    row.value = &input->quantity;
    row.origin = input->origin;
    assert_true(rc_library_add_factor(w->library, &row));
}

/* Five fuels with round factors. */
static inline void begin_world(world *w)
{
    static const struct {
        rc_fuel fuel;
        double heat, carbon;
    } fuels[] = {{{.id = "crude", .group = RC_LIQUID, .kind = RC_PRIMARY}, 42, 20},
                 {{.id = "diesel", .group = RC_LIQUID, .kind = RC_SECONDARY}, 43, 21},
                 {{.id = "coal", .group = RC_SOLID, .kind = RC_PRIMARY}, 25, 24},
                 {{.id = "gas", .group = RC_GASEOUS, .kind = RC_PRIMARY}, 48, 15},
                 {{.id = "wood", .group = RC_BIOMASS, .kind = RC_PRIMARY}, 15, 30}};
    *w = (world){.line = 0};
    w->library = rc_library_new(&w->arena, NULL);
    rc_library_begin_set(w->library, "base");
    for (size_t i = 0; i < COUNT_OF(fuels); i++) {
        const char *id = fuels[i].fuel.id;
        assert_true(rc_library_add_fuel(w->library, &fuels[i].fuel));
        add_row(w, (rc_factor_row){.fuel = id, .factor = RC_HEAT_CONTENT}, fuels[i].heat, "TJ/kt",
                RC_NET);
        add_row(w, (rc_factor_row){.fuel = id, .factor = RC_CARBON_CONTENT}, fuels[i].carbon,
                "t C/TJ", RC_NET);
    }
    for (size_t group = 0; group < RC_GROUPS; group++)
        for (rc_factor factor = RC_FRACTION_EXCLUDED; factor <= RC_FRACTION_OXIDISED; factor++)
            add_row(w, (rc_factor_row){.fuel = rc_group_names[group], .factor = factor}, 1, "",
                    RC_UNSTATED);
    add_row(w, (rc_factor_row){.fuel = "gaseous", .factor = RC_NET_PER_GROSS}, 0.9, "",
            RC_UNSTATED);
    rc_library_begin_set(w->library, "own");
}

static inline void open_balance_of(world *w, rc_basis basis)
{
    w->balance = rc_balance_new(&w->arena, w->library, "XYZ", 2020, basis);
}

static inline void enter(world *w, const char *fuel, const char *flow, double value,
                         const char *unit)
{
    rc_balance_enter(w->balance, rc_name_of(w->library, fuel), rc_name_of(w->library, flow),
                     input_of(w, value, unit, RC_UNSTATED), NULL);
}

static inline const rc_result *result_of(world *w)
{
    const rc_result *result = rc_reference_approach(w->balance);
    if (!result)
        fail_msg("%s", rc_balance_log(w->balance)->first->text);
    return result;
}

static inline void assert_fails_with(world *w, const char *part)
{
    assert_null(rc_reference_approach(w->balance));
    assert_non_null(strstr(rc_balance_log(w->balance)->first->text, part));
}

#endif
