#include "../support.h"

#include <stdlib.h>

static void numbers_are_written_plainly(void **state)
{
    (void)state;
    static const struct {
        double value;
        const char *text;
    } cases[] = {{0, "0"},
                 {-0.0, "0"},
                 {1, "1"},
                 {-42.3, "-42.3"},
                 {0.1 + 0.2, "0.30000000000000004"},
                 {1200000, "1200000"},
                 {0.00012, "0.00012"},
                 {1e-6, "0.000001"},
                 {1.5e-7, "1.5e-07"},
                 {1e15, "1000000000000000"},
                 {1e21, "1e+21"},
                 {5e-324, "5e-324"},
                 {1.7976931348623157e308, "1.7976931348623157e+308"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[RC_NUMBER_SIZE];
        assert_int_equal(rc_write_number(text, cases[i].value), strlen(cases[i].text));
        assert_string_equal(text, cases[i].text);
    }
}

static int significant_digits(const char *text)
{
    int count = 0, zeros = 0;
    for (text += strspn(text, "-0."); *text && *text != 'e'; text++)
        if (*text != '.') {
            zeros = *text == '0' ? zeros + 1 : 0;
            count++;
        }
    return count - zeros;
}

/* The C library's printf and strtod are the independent judge. */
static void every_number_reads_back_and_no_shorter_one_does(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < 60000; i++) {
        double mantissa = i % 3 == 0   ? (double)(random_bits(&seed) >> 11)
                          : i % 3 == 1 ? (double)random_below(&seed, 100000) + 1
                                       : 1;
        double value = i % 3 == 1 ? mantissa / pow(10, (double)random_below(&seed, 9))
                                  : ldexp(mantissa, (int)random_below(&seed, 140) - 100);
        char text[RC_NUMBER_SIZE];
        rc_write_number(text, value);
        int digits = significant_digits(text);
        if (strtod(text, NULL) != value ||
            (digits > 1 && strtod(rc_say("%.*e", digits - 2, value).text, NULL) == value))
            fail_msg("%.17g is written %s", value, text);
    }
}

static void quantities_show_their_unit_and_keys(void **state)
{
    (void)state;
    world w = {.line = 0};
    assert_string_equal(rc_show(&input_of(&w, -1234567.5, "ktoe", RC_NET)->quantity).text,
                        "-1,234,567.5 ktoe");
    assert_string_equal(rc_show(&input_of(&w, 0.99, "fraction", RC_NET)->quantity).text, "0.99");
    assert_string_equal(rc_show_keys(RC_KEY_IE | RC_KEY_NO).text, "NO,IE");
    assert_string_equal(rc_place(&(rc_origin){"book.xlsx", "Oil", 14, 28}).text,
                        "book.xlsx:Oil!AB14");
    rc_arena_free(&w.arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_written_plainly),
        cmocka_unit_test(every_number_reads_back_and_no_shorter_one_does),
        cmocka_unit_test(quantities_show_their_unit_and_keys)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
