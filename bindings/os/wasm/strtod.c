/*
 * The C library's strtod works in 128-bit floats, which WebAssembly lacks. This one takes plain
 * decimals, with the same correctly rounded result, and leaves the rest to it.
 */
#include <math.h>
#include <stddef.h>
#include <stdint.h>

enum { MOST_DIGITS = 19, MOST_DECIMALS = 27 }; /* 10^19 and 5^27 fit 64 bits */
__extension__ typedef unsigned __int128 wide;

double __real_strtod(const char *text, char **end);

/* The quotient has 64 bits or more. A remainder sets the last, so that it is rounded only once. */
static double divided_by_tens(uint64_t digits, int decimals)
{
    uint64_t fives = 1;
    for (int i = 0; i < decimals; i++)
        fives *= 5;
    const int shift = 64 + __builtin_clzll(digits);
    const wide scaled = (wide)digits << shift, quotient = scaled / fives;
    return ldexp((double)(quotient | (quotient * fives != scaled)), -shift - decimals);
}

double __wrap_strtod(const char *text, char **end)
{
    const char *c = text + (*text == '-'), *point = NULL;
    uint64_t digits = 0;
    int count = 0;
    for (; count <= MOST_DIGITS && ((*c >= '0' && *c <= '9') || (*c == '.' && !point)); c++) {
        if (*c == '.') {
            point = c;
        } else {
            count += count > 0 || *c != '0';
            digits = 10 * digits + (uint64_t)(*c - '0');
        }
    }
    const ptrdiff_t decimals = point ? c - point - 1 : 0;
    if (*c || count == 0 || count > MOST_DIGITS || decimals > MOST_DECIMALS)
        return __real_strtod(text, end);
    if (end)
        *end = (char *)c;
    const double value = divided_by_tens(digits, (int)decimals);
    return *text == '-' ? -value : value;
}
