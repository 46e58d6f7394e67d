#include "../../engine/support.h"
#include "files/files.h"

#include <stdlib.h>

static file_number parse(const char *text)
{
    return number_parse(&(file_cell){.text = text, .length = (uint32_t)strlen(text)});
}

static void numbers_as_people_write_them(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double value;
        char mark;
    } cases[] = {{"12", 12, 0},
                 {"+12", 12, 0},
                 {"0.125", 0.125, '.'},
                 {"0,125", 0.125, ','},
                 {".5", 0.5, '.'},
                 {"1234,567", 1234.567, ','},
                 {"1,234.5", 1234.5, '.'},
                 {"1.234,5", 1234.5, ','},
                 {"1,234,567", 1234567, '.'},
                 {"1.234.567", 1234567, ','},
                 {"12,34,567", 1234567, '.'},
                 {"1'234", 1234, 0},
                 {"1 234,567", 1234.567, ','},
                 {"1\u202F234\u202F567", 1234567, 0},
                 {"\u22121.5", -1.5, '.'},
                 {"1.234E+3", 1234, '.'},
                 {"1,5e-3", 0.0015, ','},
                 {"(520)", -520, 0},
                 {"( 1.234,5 )", -1234.5, ','},
                 {"(0.5)", -0.5, '.'},
                 {"52-", -52, 0},
                 {"1,234.5\u2212", -1234.5, '.'},
                 {"1000\u00B2", 1000, 0},
                 {"110\u00B9", 110, 0},
                 {"12.5 \u207D\u00B9\u207E", 12.5, '.'},
                 {"7\u00B9,\u2074", 7, 0},
                 {"10\u1D43", 10, 0},
                 {"1.5\u00D710\u00B3", 1500, '.'},
                 {"1,5 x 10^-3", 0.0015, ','},
                 {"2\u00B710\u207B\u00B2", 0.02, 0},
                 {"-", 0, 0},
                 {"\u2013", 0, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        file_number number = parse(cases[i].text);
        if (number.kind != NUMBER_VALUE || number.value != cases[i].value ||
            number.mark != cases[i].mark || number.ambiguous)
            fail_msg("%s is read as %g", cases[i].text, number.value);
    }
}

static void what_is_no_number(void **state)
{
    (void)state;
    static const char *const cases[] = {
        "NaN",        "inf",          "1e999", "0x10",   "12 kt",
        "1,2,3",      "1.2.3",        "12 34", "1,23.4", "1.234,567.8",
        "(12)",       "12,-",         "1e",    "--5",    "N/A",
        "5 (3)",      "<5",           "1/2",   ".",      "0,123,456",
        "(-520)",     "-520-",        "(520",  "()",     "(-)",
        "(NO)",       "(a)",          "(1,2)", "(2019)", "2019-",
        "10\u00B3",   "2.10\u00B3",   "5^2",   "\u00B2", "\u00B9100",
        "1\u00B2000", "5\u207B\u00B9"};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        if (parse(cases[i]).kind != NUMBER_BAD)
            fail_msg("%s is read", cases[i]);
}

static void keys_and_doubtful_marks(void **state)
{
    (void)state;
    assert_int_equal(parse("IE, no").keys, RC_KEY_IE | RC_KEY_NO);
    assert_int_equal(parse(":").keys, RC_KEY_NE);
    assert_int_equal(parse("..").keys, RC_KEY_NE);
    for (const char *const *text = (const char *const[]){"-1,234", "-1.234", NULL}; *text; text++)
        assert_true(parse(*text).ambiguous && parse(*text).value == -1.234 &&
                    parse(*text).grouped == -1234);
}

static void any_number_in_any_style_reads_back(void **state)
{
    (void)state;
    static const char *const styles[][2] = {{"", "."},  {"", ","},  {",", "."},     {".", ","},
                                            {" ", ","}, {"'", "."}, {"\u00A0", ","}};
    uint64_t seed = 2;
    for (int i = 0; i < 30000; i++) {
        const char *const *style = styles[random_below(&seed, COUNT_OF(styles))];
        double size =
            (double)random_below(&seed, 1000000007) / pow(10, (double)random_below(&seed, 12) - 3);
        rc_text plain = rc_say("%.*f", (int)random_below(&seed, 10), size),
                styled = rc_say("%s", i % 2 ? "-" : "");
        const char *c = plain.text;
        for (size_t left = strcspn(c, "."); left > 0; left--, c++)
            styled = rc_say("%s%c%s", styled.text, *c, left > 1 && left % 3 == 1 ? style[0] : "");
        styled = rc_say("%s%s%s", styled.text, *c ? style[1] : "", c + (*c != 0));
        file_number number = parse(styled.text);
        double got = number.ambiguous && number.mark != *style[1] ? number.grouped : number.value;
        if (number.kind != NUMBER_VALUE || got != strtod(plain.text, NULL) * (i % 2 ? -1 : 1) ||
            (number.mark && !number.ambiguous && number.mark != *style[1]))
            fail_msg("%s is read as %.17g", styled.text, got);
    }
}

static void years_and_names(void **state)
{
    (void)state;
    int first = 0, last = 0;
    for (const char *const *text = (const char *const[]){"2019",
                                                         "2019.0",
                                                         "2019,0",
                                                         "2,019",
                                                         "2019*",
                                                         "2019 (1)",
                                                         "2019\u00B9",
                                                         "2019-01-01",
                                                         "2019/12/31",
                                                         "2019.01.01",
                                                         "X2019.12.31",
                                                         "31/12/2019",
                                                         "12/31/2019",
                                                         "1.1.2019",
                                                         "2019-12-31 00:00:00",
                                                         "2019-12-31T23:59:59Z",
                                                         "2019-01-01T00:00:00+03:00",
                                                         "12/31/2019 12:00:00 AM",
                                                         "31-Dec-2019",
                                                         "January 1, 2019",
                                                         NULL};
         *text; text++)
        assert_true(years_parse(*text, &first, &last) && first == 2019 && last == 2019);
    assert_true(years_parse("1990\u20132000", &first, &last) && first == 1990 && last == 2000);
    for (const char *const *text =
             (const char *const[]){"19", "20190", "2019.5", "2019/20", "2019-03", "2019 Q1",
                                   "2019-07-01", "2019-01-31", "1/12/2019", "1/1/19",
                                   "2019-12-31T23:00:00Z", "2019-01-01 to 2019-03-31", NULL};
         *text; text++)
        assert_false(years_parse(*text, &first, &last));

    static const char *const names[] = {"Gas/Diesel  Oil",          "GAS_DIESEL_OIL",
                                        "Gas / diesel oil (3)",     "Gas/Diesel Oil\u00B2",
                                        "Gas/Diesel Oil [note 4]",  "Gas/Diesel Oil 1)",
                                        "G\u00E4s/Diesel\u00A0Oil*"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        rc_text key;
        normalise_name(&key, names[i], true);
        assert_string_equal(key.text, "gasdieseloil");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_as_people_write_them), cmocka_unit_test(what_is_no_number),
        cmocka_unit_test(keys_and_doubtful_marks),
        cmocka_unit_test(any_number_in_any_style_reads_back), cmocka_unit_test(years_and_names)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
