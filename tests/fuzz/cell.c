/* Any text as a cell: a number, year, name and unit. A number that is read must write back. */
#include "files/files.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    rc_arena arena = {0};
    char *text = memcpy(calloc(size + 1, 1), data, size), digits[RC_NUMBER_SIZE];
    file_cell cell = empty_cell;
    cell_trim(&cell, text, strlen(text));
    file_number number = number_parse(&cell);
    if (number.kind == NUMBER_VALUE && rc_write_number(digits, number.value) &&
        strtod(digits, NULL) != number.value)
        abort();
    int first = 0, last = 0;
    rc_unit unit;
    rc_text key, problem;
    rc_guess guess = {.name = cell.text};
    years_parse(cell.text, &first, &last);
    why_no_year(cell.text);
    date_of_serial(number.value, size % 2, false);
    normalise_name(&key, cell.text, size % 2);
    rc_unit_parse(&unit, cell.text, &(rc_reading){.spelling = "ton", .meaning = "1000 t"},
                  &problem);
    rc_guess_try(&guess, key.text);
    rc_name_of(rc_library_new(&arena, normalise_name), cell.text);
    rc_arena_free(&arena);
    free(text);
    return 0;
}
