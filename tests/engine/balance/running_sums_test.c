/* What a balance keeps between questions must never go stale, and the library must never change. */
#include "../support.h"
#include "balance/balance.h"

#include <stdlib.h>

static void add(world *w, const char *flow, double kilotonnes)
{
    rc_entry entry = {.fuel = rc_balance_fuel(w->balance, "coal"),
                      .flow = rc_balance_flow(w->balance, flow),
                      .amount = &input_of(w, kilotonnes, "kt", RC_UNSTATED)->quantity};
    assert_true(rc_balance_add(w->balance, &entry));
}

static double energy(world *w, const char *flow)
{
    return rc_energy(w->balance, rc_balance_fuel(w->balance, "coal"),
                     rc_balance_flow(w->balance, flow))
        ->value;
}

static void begin(world *w)
{
    begin_world(w);
    add_row(w, (rc_factor_row){.fuel = "coal", .flow = "production"}, 10, "TJ/kt", RC_NET);
    add_row(w, (rc_factor_row){.fuel = "coal", .flow = "imports"}, 30, "TJ/kt", RC_NET);
    open_balance_of(w, RC_NET);
    enter(w, "coal", "production", 100, "kt");
    enter(w, "coal", "stock_change", 10, "kt");
}

static void energy_follows_each_entry_and_factor(void **state)
{
    (void)state;
    world w;
    begin(&w);
    assert_near(energy(&w, "stock_change"), 100);
    add(&w, "stock_change", 10);
    assert_near(energy(&w, "stock_change"), 200);
    add(&w, "imports", 100); /* the mean heat content is now 20 */
    assert_near(energy(&w, "stock_change"), 400);
    assert_near(energy(&w, "imports"), 3000);
    rc_factor_row row = {.fuel = "coal", .value = &input_of(&w, 25, "TJ/kt", RC_NET)->quantity};
    assert_true(rc_balance_set_factor(w.balance, &row));
    assert_near(energy(&w, "imports"), 2500);
    assert_near(result_of(&w)->total->energy->value, 25 * (100 + 100 - 20));
    assert_near(rc_totals_after(w.balance, 0).fossil, 90 * 10 * 0.024 * 44 / 12);
    rc_arena_free(&w.arena);
}

static void asking_after_each_entry_takes_memory_in_proportion(void **state)
{
    (void)state;
    size_t sizes[2];
    for (size_t i = 0; i < 2; i++) {
        world w;
        begin(&w);
        for (int n = 0; n < (i ? 3000 : 300); n++) {
            add(&w, "exports", 0.01);
            energy(&w, "exports");
        }
        sizes[i] = w.arena.size;
        rc_arena_free(&w.arena);
    }
    assert_true(sizes[1] < 12 * sizes[0]);
}

typedef struct blocks {
    struct {
        char *bytes;
        size_t size;
    } list[32];
    size_t count;
} blocks;

static void *listed(void *context, void *block, size_t old_size, size_t size)
{
    blocks *all = context;
    (void)old_size;
    free(block);
    if (size == 0)
        return NULL;
    all->list[all->count].size = size;
    return all->list[all->count++].bytes = calloc(1, size);
}

static uint64_t checksum(const blocks *all)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < all->count; i++)
        for (size_t at = 0; at < all->list[i].size; at++)
            sum = 31 * sum + (unsigned char)all->list[i].bytes[at];
    return sum;
}

/* Threads share a library, so its memory must stay the same to the byte. */
static void work_on_a_balance_changes_nothing_in_the_library(void **state)
{
    (void)state;
    blocks all = {.count = 0};
    const rc_memory memory = {.resize = listed, .context = &all};
    world w = {.arena = {.memory = &memory}};
    w.library = rc_library_new(&w.arena, NULL);
    assert_true(rc_library_add_fuel(w.library, &(rc_fuel){.id = "coal", .group = RC_SOLID}));
    add_row(&w, (rc_factor_row){.fuel = "coal", .factor = RC_CARBON_CONTENT}, 25, "t C/TJ", RC_NET);
    add_row(&w, (rc_factor_row){.fuel = "solid", .factor = RC_FRACTION_OXIDISED}, 1, "", RC_NET);
    add_row(&w, (rc_factor_row){.fuel = "tyres", .country = "ABC"}, 30, "TJ/kt", RC_NET);
    const rc_name *coal = rc_name_of(w.library, "coal"),
                  *imports = rc_name_of(w.library, "imports");
    const rc_input *amount = input_of(&w, 5, "TJ", RC_UNSTATED);
    rc_library_finish(w.library);
    const uint64_t before = checksum(&all);

    rc_arena own = {0};
    rc_match match = 0;
    rc_balance *balance = rc_balance_open(&own, w.library, &match, "ABC", 1999, RC_NET, NULL);
    rc_balance_enter(balance, coal, imports, amount, NULL);
    assert_non_null(rc_balance_fuel(balance, "C o a l"));
    assert_true(
        rc_balance_define_fuel(balance, &(rc_fuel){.id = "tyres", .group = RC_OTHER_FOSSIL}));
    assert_non_null(rc_reference_approach(balance));
    assert_int_equal(match, RC_ROW_APPLIES | RC_FUEL_DEFINED | RC_FLOW_DEFINED);
    assert_true(checksum(&all) == before);
    rc_arena_free(&own);
    rc_arena_free(&w.arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(energy_follows_each_entry_and_factor),
        cmocka_unit_test(asking_after_each_entry_takes_memory_in_proportion),
        cmocka_unit_test(work_on_a_balance_changes_nothing_in_the_library)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
