#include "../../engine/support.h"
#include "files/files.h"

enum { ROWS = 8, COLUMNS = 4 };

static void put(file_book *book, const char *text)
{
    bytes_add(&book->bytes, NULL, text, strlen(text));
}

/* It starts and ends with a sign that is no space, since the reader trims cells. */
static rc_text random_cell(uint64_t *seed)
{
    static const char *const ends[] = {"a", "7", "=", "-", "@", "\"", ",", ";", "\u00E9", "\u77F3"};
    static const char *const middles[] = {"b",    " ", "\n", "\r\n", "\t", "\"",
                                          "\"\"", ",", ";",  "'",    "|",  "+"};
    rc_text cell = rc_say("%s", ends[random_below(seed, COUNT_OF(ends))]);
    for (size_t left = random_below(seed, 40); left > 0; left--)
        cell = rc_say("%s%s", cell.text, middles[random_below(seed, COUNT_OF(middles))]);
    return rc_say("%s%s", cell.text, ends[random_below(seed, COUNT_OF(ends))]);
}

static uint32_t line_ends_in(const char *text)
{
    uint32_t count = 0;
    for (; *text; text++)
        count += *text == '\n';
    return count;
}

static void what_is_written_reads_back_with_its_line(void **state)
{
    (void)state;
    static const char *const delimiters[] = {",", ";", "\t"}, *const line_ends[] = {"\n", "\r\n",
                                                                                    "\r"};
    for (uint64_t i = 0; i < 900; i++) {
        uint64_t seed = i, again = i;
        file_book book = {.name = "test"};
        put(&book, i % 2 ? "\xEF\xBB\xBF" : "");
        for (size_t n = 0; n < ROWS * COLUMNS; n++) {
            char cell[CSV_CELL_SIZE(RC_TEXT_SIZE)];
            bytes_add(&book.bytes, NULL, cell, csv_write_text(cell, random_cell(&seed).text));
            assert_null(strchr("=+-@", cell[*cell == '"']));
            put(&book, (n + 1) % COLUMNS ? delimiters[i % 3] : line_ends[i / 3 % 3]);
        }
        assert_true(book_open(&book));
        file_position position = {0};
        file_row row;
        uint32_t line = 1;
        for (size_t n = 0; n < ROWS; n++, line++) {
            assert_true(sheet_next(book.sheets, &position, &book.scratch, &row));
            assert_int_equal(row.line, line);
            assert_int_equal(row.count, COLUMNS);
            for (size_t column = 0; column < COLUMNS;
                 line += line_ends_in(row.cells[column++].text))
                assert_string_equal(row.cells[column].text, random_cell(&again).text);
        }
        assert_false(sheet_next(book.sheets, &position, &book.scratch, &row) || book.failed);
        book_close(&book);
    }
}

static void the_delimiter_is_found_past_titles_and_decimal_commas(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"Oil, coal\nfuel;flow;value\na;b;1,5\nc;d;2,5\nNote, x\n", ";"},
        {"a,b,c,d\t2019\ne,f,g,h\t1.5\n", "\t"},
        {"fuel,aliases\na,x;y\nb,z;w\n", ","},
        {"sep=;\na,b;c\n", ";"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        file_book book = {.name = "test"};
        put(&book, cases[i][0]);
        assert_true(book_open(&book));
        assert_int_equal(book.delimiter, *cases[i][1]);
        book_close(&book);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_written_reads_back_with_its_line),
        cmocka_unit_test(the_delimiter_is_found_past_titles_and_decimal_commas)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
