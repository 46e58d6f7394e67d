/* Both approaches on small graphs, against the Guidelines' equations and exact statistics. */
#include "uncertainty/uncertainty.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static const double z_975 = 1.959963984540054, pi = 3.141592653589793;
static rc_arena arena;
static rc_log messages;

#define assert_near(got, wanted, margin)                                                           \
    if (!(fabs((got) - (wanted)) <= (margin)))                                                     \
    fail_msg("got %.12g, wanted %.12g", (double)(got), (double)(wanted))

static int set_up(void **state)
{
    (void)state;
    messages = (rc_log){.arena = &arena};
    return 0;
}

static int tear_down(void **state)
{
    (void)state;
    rc_arena_free(&arena);
    return 0;
}

static rc_term leaf(rc_input fields)
{
    rc_input *input = RC_NEW(&arena, rc_input);
    *input = fields;
    assert_null(rc_input_init(input, NULL, RC_UNSTATED, 0));
    return &input->quantity;
}

static rc_term exact(double value)
{
    return leaf((rc_input){.given = value});
}

static rc_term normal(double value, double percent)
{
    return leaf((rc_input){.given = value, .uncertainty = percent, .has_uncertainty = true});
}

static rc_term limited(double lower, double value, double upper)
{
    return leaf((rc_input){.given = value, .lower = lower, .upper = upper, .has_limits = true});
}

static rc_term node(rc_term a, rc_op op, rc_term b)
{
    rc_quantity *made = RC_NEW(&arena, rc_quantity);
    assert_int_equal(rc_combine(made, op, a, b), RC_SOUND);
    return made;
}

static double half_width(rc_term figure)
{
    rc_interval interval = {.figure = figure};
    assert_true(rc_propagate(rc_tape_new(&messages, 5), &interval, 1));
    assert_near(interval.lower + interval.upper, 2 * figure->value, 1e-12 * fabs(interval.upper));
    return (interval.upper - interval.lower) / 2;
}

/* With `sample`, it also gives every draw. */
static rc_interval simulated(rc_term figure, size_t draws, double **sample)
{
    rc_interval interval = {.figure = figure};
    rc_simulation how = {.draws = draws, .seed = 7, .threads = 2};
    if (sample) {
        how.sample = *sample = rc_alloc(&arena, draws * sizeof(double));
        how.sample_size = draws;
    }
    assert_true(rc_simulate(rc_tape_new(&messages, 5), &interval, 1, &how));
    return interval;
}

/* Four standard errors of a standard normal's 2.5th percentile, where its density is 0.0584. */
static double sampling_margin(size_t draws)
{
    return 4 * sqrt(0.025 * 0.975 / (double)draws) / 0.0584;
}

/* ---- Approach 1 ------------------------------------------------------------------------------ */

static void products_and_sums_follow_equations_3_1_and_3_2(void **state)
{
    (void)state;
    rc_term product = node(node(normal(200, 3), RC_MUL, normal(40, 4)), RC_MUL, normal(0.5, 12));
    assert_near(half_width(product), 4000 * 0.13, 1e-9);
    assert_near(half_width(node(normal(300, 10), RC_ADD, normal(800, 5))), 50, 1e-9);
    assert_near(half_width(node(normal(300, 10), RC_SUB, normal(800, 5))), 50, 1e-9);
    assert_near(half_width(node(normal(300, 3), RC_DIV, normal(3, 4))), 5, 1e-9);
    assert_near(half_width(limited(90, 100, 130)), 30, 1e-9);
}

static void an_input_used_twice_is_one_input(void **state)
{
    (void)state;
    rc_term x = normal(10, 10), y = normal(5, 20);
    assert_near(half_width(node(x, RC_ADD, x)), 2, 1e-9);
    assert_near(half_width(node(x, RC_MUL, x)), 20, 1e-9);
    assert_near(half_width(node(node(x, RC_ADD, y), RC_SUB, x)), 1, 1e-9);
    assert_near(half_width(node(node(x, RC_MUL, y), RC_DIV, x)), 1, 1e-9);
    rc_interval none = simulated(node(x, RC_SUB, x), 1000, NULL);
    assert_true(none.lower == 0 && none.upper == 0);
}

static void minimum_and_maximum_follow_the_operand_that_counts(void **state)
{
    (void)state;
    assert_near(half_width(node(normal(10, 10), RC_MIN, normal(20, 10))), 1, 1e-9);
    assert_near(half_width(node(normal(10, 10), RC_MAX, normal(20, 10))), 2, 1e-9);
    assert_near(half_width(node(exact(10), RC_MAX, normal(10, 10))), 1, 1e-9);
    rc_interval capped = simulated(node(exact(10), RC_MIN, normal(10, 10)), 100000, NULL);
    assert_near(capped.lower, 9, sampling_margin(100000) / z_975);
    assert_true(capped.upper == 10);
}

static void only_data_take_the_usual_uncertainty(void **state)
{
    (void)state;
    assert_near(half_width(leaf((rc_input){.given = -200, .kind = RC_DATUM})), 10, 1e-9);
    assert_true(half_width(leaf((rc_input){.given = 200, .kind = RC_FACTOR})) == 0);
    rc_input stated = {.given = 200, .kind = RC_DATUM, .has_uncertainty = true};
    assert_true(half_width(leaf(stated)) == 0);
}

static void inputs_are_ranked_by_their_share(void **state)
{
    (void)state;
    rc_term small = normal(300, 10), large = normal(800, 5);
    size_t count;
    const rc_share *shares =
        rc_rank(rc_tape_new(&messages, 5), node(small, RC_SUB, large), true, &count);
    assert_int_equal(count, 2);
    assert_ptr_equal(shares[0].input, large);
    assert_near(shares[0].share, 0.64, 1e-12);
    assert_near(shares[1].share, 0.36, 1e-12);
}

static void a_very_deep_chain_needs_no_stack(void **state)
{
    (void)state;
    rc_term x = normal(1, 10), sum = x;
    for (int i = 1; i < 200000; i++)
        sum = node(sum, RC_ADD, x);
    assert_near(half_width(sum), 20000, 1e-6);
    rc_interval one = simulated(x, 100, NULL), all = simulated(sum, 100, NULL);
    assert_near(all.upper, 200000 * one.upper, 1e-3);
}

/* ---- The draws ------------------------------------------------------------------------------- */

/* The known answers for threefry4x32 with 20 rounds, in the file kat_vectors of Random123. */
static void the_generator_gives_its_published_answers(void **state)
{
    (void)state;
    struct {
        uint32_t counter[4], key[4], answer[4];
    } known[] = {{{0}, {0}, {0x9c6ca96a, 0xe17eae66, 0xfc10ecd4, 0x5256a7d8}},
                 {{~0U, ~0U, ~0U, ~0U},
                  {~0U, ~0U, ~0U, ~0U},
                  {0x2a881696, 0x57012287, 0xf6c7446e, 0xa16a6732}},
                 {{0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344},
                  {0xa4093822, 0x299f31d0, 0x082efa98, 0xec4e6c89},
                  {0x59cd1dbb, 0xb8879579, 0x86b5d00c, 0xac8b6d84}}};
    for (size_t i = 0; i < RC_COUNT(known); i++) {
        rc_threefry(known[i].counter, known[i].key);
        assert_memory_equal(known[i].counter, known[i].answer, sizeof known[i].answer);
    }
}

/* This also pins which draw gets which numbers, since a change there moves every user's figures. */
static void draws_are_box_and_muller_on_the_generator(void **state)
{
    (void)state;
    enum { DRAWS = 40 * RC_BLOCK, QUARTER = RC_BLOCK / 4 };
    double *z, *skewed;
    simulated(limited(-z_975, 0, z_975), DRAWS, &z);
    simulated(limited(0.5, 1, 10), DRAWS, &skewed);
    for (uint32_t i = 0; i < DRAWS; i++)
        for (int is_skewed = 0; is_skewed < 2; is_skewed++) {
            uint32_t part = i / QUARTER % 4, value_bits = is_skewed ? 0x3FF00000 : 0;
            uint32_t words[] = {i / RC_BLOCK * QUARTER + i % QUARTER, 0, 0, value_bits};
            rc_threefry(words, (uint32_t[]){7, 0, 0, 0});
            uint32_t turn = words[2 + part % 2];
            double radius = sqrt(-2 * log(((words[part % 2] | 1U)) / 0x1p32));
            double angle = pi / 4 * (1 + (int32_t)(turn << 2) / 0x1p31);
            double wanted = radius * (part < 2 ? cos(angle) : sin(angle));
            wanted = turn >> (part < 2 ? 31 : 30) & 1 ? -wanted : wanted;
            double sigma = log(wanted < 0 ? 2 : 10) / z_975;
            double got = is_skewed ? log(skewed[i]) / sigma : z[i];
            assert_near(got, wanted, 2e-6 + 1e-7 / radius);
        }
}

static void normal_draws_have_the_right_moments_and_tails(void **state)
{
    (void)state;
    enum { DRAWS = 2000000 };
    static const double moments[] = {1, 0, 1, 0, 3, 0, 15, 0, 105, 0, 945, 0, 10395};
    static const size_t lags[] = {1, RC_BLOCK / 4, RC_BLOCK / 2, RC_BLOCK};
    double *z, sums[7] = {0}, beyond[2][9] = {{0}};
    simulated(limited(-z_975, 0, z_975), DRAWS, &z);
    for (size_t i = 0; i < DRAWS; i++) {
        double power = 1;
        for (size_t k = 1; k < RC_COUNT(sums); k++)
            sums[k] += power *= z[i];
        for (size_t k = 0; k < RC_COUNT(beyond[0]) && 2 * fabs(z[i]) > (double)k; k++)
            beyond[z[i] < 0][k]++;
    }
    for (size_t k = 1; k < RC_COUNT(sums); k++)
        assert_near(sums[k] / DRAWS, moments[k],
                    4 * sqrt((moments[2 * k] - moments[k] * moments[k]) / DRAWS));
    for (size_t k = 0; k < 2 * RC_COUNT(beyond[0]); k++) {
        size_t halves = k / 2;
        double expected = DRAWS * erfc((double)halves / 2 / sqrt(2)) / 2;
        assert_near(beyond[k % 2][halves], expected, 4 * sqrt(expected));
    }
    for (size_t k = 0; k < RC_COUNT(lags); k++) {
        double product = 0;
        for (size_t i = lags[k]; i < DRAWS; i++)
            product += z[i] * z[i - lags[k]];
        assert_near(product / DRAWS, 0, 4 / sqrt(DRAWS));
    }
}

/* ---- Approach 2 ------------------------------------------------------------------------------ */

static void small_errors_agree_with_approach_1(void **state)
{
    (void)state;
    rc_term content = normal(20, 0.2), supply = node(normal(500, 0.3), RC_ADD, normal(500, 0.3));
    rc_term figure = node(node(node(supply, RC_MUL, content), RC_DIV, normal(2, 0.1)), RC_SUB,
                          node(normal(100, 0.5), RC_MUL, content));
    rc_interval drawn = simulated(figure, 400000, NULL);
    double half = half_width(figure), margin = half / z_975 * sampling_margin(400000);
    assert_near(drawn.lower, figure->value - half, margin);
    assert_near(drawn.upper, figure->value + half, margin);
}

static void a_product_of_lognormals_has_the_exact_quantiles(void **state)
{
    (void)state;
    rc_term product = node(node(limited(5, 10, 20), RC_MUL, limited(1, 3, 9)), RC_MUL,
                           limited(-15, -10, -10 / 1.5));
    double spread = sqrt(log(2) * log(2) + log(3) * log(3) + log(1.5) * log(1.5));
    rc_interval drawn = simulated(product, 400000, NULL);
    assert_near(log(drawn.lower / -300), spread, spread / z_975 * sampling_margin(400000));
    assert_near(log(drawn.upper / -300), -spread, spread / z_975 * sampling_margin(400000));
}

static void limits_are_the_percentiles_and_the_value_the_median(void **state)
{
    (void)state;
    enum { DRAWS = 200000 };
    static const double cases[][3] = {{5.5, 11.9, 21.6}, {19.4, 20, 20.6}, {0, 1, 5},
                                      {-3, 1, 2},        {-1, 0, 4},       {27.5, 27.5, 28.3}};
    for (size_t i = 0; i < RC_COUNT(cases); i++) {
        const double *given = cases[i];
        double *draws, counts[3] = {0};
        simulated(limited(given[0], given[1], given[2]), DRAWS, &draws);
        for (size_t j = 0; j < DRAWS; j++) {
            counts[0] += draws[j] < given[0] + 1e-20;
            counts[1] += draws[j] > given[1];
            counts[2] += draws[j] > given[2];
        }
        assert_near(counts[0] / DRAWS, given[0] < given[1] ? 0.025 : 0, 0.0014);
        assert_near(counts[1] / DRAWS, 0.5, 0.0045);
        assert_near(counts[2] / DRAWS, 0.025, 0.0014);
    }
}

static void limits_above_zero_give_no_draw_below_it(void **state)
{
    (void)state;
    enum { DRAWS = 100000 };
    /* Value at the midpoint of a wide range, at each end, and 100% on either side. */
    static const double cases[][3] = {
        {1.5e-6, 1.80075e-3, 3.6e-3}, {0, 0, 4}, {0, 4, 4}, {0, 1, 2}};
    for (size_t i = 0; i < RC_COUNT(cases); i++) {
        const double *given = cases[i], margin = given[2] / z_975 * sampling_margin(DRAWS);
        double *draws;
        rc_interval got = simulated(limited(given[0], given[1], given[2]), DRAWS, &draws);
        for (size_t j = 0; j < DRAWS; j++)
            assert_true(draws[j] >= 0);
        assert_near(got.lower, given[0], margin);
        assert_near(got.upper, given[2], margin);
    }
    rc_term both = node(limited(0, 1, 2), RC_MUL, limited(0, 3, 6));
    assert_true(simulated(both, DRAWS, NULL).lower == 0);
}

static void a_factor_that_can_be_zero_cancels_out_of_a_ratio(void **state)
{
    (void)state;
    rc_term factor = limited(0, 1, 6);
    rc_term ratio =
        node(node(factor, RC_MUL, normal(20, 10)), RC_DIV, node(factor, RC_MUL, exact(10)));
    rc_interval got = simulated(ratio, 100000, NULL);
    assert_near(got.lower, 1.8, 0.2 / z_975 * sampling_margin(100000));
    assert_near(got.upper, 2.2, 0.2 / z_975 * sampling_margin(100000));
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void percentiles_are_those_of_all_the_draws_sorted(void **state)
{
    (void)state;
    static const size_t sizes[] = {100, 256, 1024, 1025, 9999, 70001};
    rc_term x = normal(10, 10);
    const rc_term figures[] = {x, node(x, RC_MAX, exact(9)), node(x, RC_MIN, exact(9.001)),
                               node(exact(1), RC_DIV, normal(1, 300))};
    for (size_t i = 0; i < RC_COUNT(sizes) * RC_COUNT(figures); i++) {
        size_t count = sizes[i % RC_COUNT(sizes)];
        double *draws;
        rc_interval got = simulated(figures[i / RC_COUNT(sizes)], count, &draws);
        qsort(draws, count, sizeof *draws, by_value);
        for (int is_upper = 0; is_upper < 2; is_upper++) {
            double place = (double)(count - 1) * (is_upper ? 0.975 : 0.025);
            const double *at = draws + (size_t)place;
            assert_near(is_upper ? got.upper : got.lower, at[0] + fmod(place, 1) * (at[1] - at[0]),
                        0);
        }
    }
}

static void a_percentile_outside_its_bracket_is_not_guessed(void **state)
{
    (void)state;
    rc_bracket bracket = rc_bracket_new(0.025);
    for (size_t i = 1; i <= 20000; i++) {
        rc_bracket_add(&bracket, &arena, (double)i);
        if (i == 1000)
            rc_bracket_narrow(&bracket, i);
    }
    assert_true(isnan(rc_percentile(&bracket, 20000)));
}

static void threads_and_instruction_sets_give_the_same_bytes(void **state)
{
    (void)state;
    enum { DRAWS = 30001, FIGURES = 3 };
    rc_term sum = node(node(normal(9, 40), RC_MUL, limited(1, 2, 7)), RC_ADD, limited(-1, 0, 3));
    rc_term ratio = node(node(exact(3), RC_MUL, sum), RC_DIV, node(exact(9), RC_SUB, normal(2, 5)));
    rc_term all = node(node(sum, RC_MIN, ratio), RC_MAX, normal(4, 30));
    double *first = NULL;
    for (rc_instruction_set set = RC_PORTABLE; set <= rc_best_instruction_set(); set++)
        for (size_t threads = 1; threads <= 5; threads += threads / 2 + 1) {
            const size_t size = (DRAWS + 2 * FIGURES) * sizeof(double);
            double *got = rc_alloc(&arena, size);
            rc_interval intervals[FIGURES] = {{.figure = all}, {.figure = sum}, {.figure = ratio}};
            rc_simulation how = {.draws = DRAWS,
                                 .seed = ~0ULL,
                                 .threads = threads,
                                 .sample = got,
                                 .sample_size = DRAWS};
            assert_true(rc_simulate_with(rc_tape_new(&messages, 5), intervals, FIGURES, &how, set));
            for (size_t i = 0; i < FIGURES; i++) {
                got[DRAWS + 2 * i] = intervals[i].lower;
                got[DRAWS + 2 * i + 1] = intervals[i].upper;
            }
            first = first ? first : got;
            assert_memory_equal(got, first, size);
        }
}

static bool stop_at_a_tenth(void *context, double done)
{
    assert_true(done > *(double *)context);
    *(double *)context = done;
    return done < 0.1;
}

static void progress_can_stop_the_work(void **state)
{
    (void)state;
    double done = 0;
    rc_interval interval = {.figure = normal(1, 5)};
    rc_simulation how = {
        .draws = 500000, .threads = 2, .progress = stop_at_a_tenth, .context = &done};
    assert_false(rc_simulate(rc_tape_new(&messages, 5), &interval, 1, &how));
    assert_true(done >= 0.1 && done < 0.5);
    assert_non_null(strstr(messages.last->text, "stopped"));
}

static void absurd_draws_and_endless_intervals_are_errors(void **state)
{
    (void)state;
    rc_tape *tape = rc_tape_new(&messages, 5);
    rc_interval interval = {.figure =
                                node(exact(1), RC_DIV, node(normal(1, 200), RC_MAX, exact(0)))};
    assert_false(rc_simulate(tape, &interval, 1, &(rc_simulation){.draws = 0}));
    assert_string_equal(messages.last->text, "cannot make 0 draws; ask for 100 to 1000000000");
    assert_false(rc_simulate(tape, &interval, 1, &(rc_simulation){.draws = 5000}));
    assert_non_null(strstr(messages.last->text, "some draws have no finite result"));
    interval.figure = normal(1e200, 1e100);
    assert_false(rc_propagate(tape, &interval, 1));
    assert_non_null(strstr(messages.last->text, "the interval is not finite"));
}

int main(void)
{
#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)
    const struct CMUnitTest tests[] = {
        TEST(products_and_sums_follow_equations_3_1_and_3_2),
        TEST(an_input_used_twice_is_one_input),
        TEST(minimum_and_maximum_follow_the_operand_that_counts),
        TEST(only_data_take_the_usual_uncertainty),
        TEST(inputs_are_ranked_by_their_share),
        TEST(a_very_deep_chain_needs_no_stack),
        TEST(the_generator_gives_its_published_answers),
        TEST(draws_are_box_and_muller_on_the_generator),
        TEST(normal_draws_have_the_right_moments_and_tails),
        TEST(small_errors_agree_with_approach_1),
        TEST(a_product_of_lognormals_has_the_exact_quantiles),
        TEST(limits_are_the_percentiles_and_the_value_the_median),
        TEST(limits_above_zero_give_no_draw_below_it),
        TEST(a_factor_that_can_be_zero_cancels_out_of_a_ratio),
        TEST(percentiles_are_those_of_all_the_draws_sorted),
        TEST(a_percentile_outside_its_bracket_is_not_guessed),
        TEST(threads_and_instruction_sets_give_the_same_bytes),
        TEST(progress_can_stop_the_work),
        TEST(absurd_draws_and_endless_intervals_are_errors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
