/* Numbers as text. */
#include "base/base.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct decimal {
    uint64_t digits;
    int exponent;
} decimal;

/* Tries more digits until they read back. No decimal mark is read, so the locale plays no part. */
static decimal shortest_by_trial(double value)
{
    decimal found = {0, 0};
    for (int precision = 0; precision < 17; precision++) {
        rc_text printed = rc_say("%.*e", precision, value);
        const char *c = printed.text;
        for (found.digits = 0; *c != 'e'; c++)
            if (*c >= '0' && *c <= '9')
                found.digits = 10 * found.digits + (uint64_t)(*c - '0');
        found.exponent = (int)strtol(c + 1, NULL, 10) - precision;
        printed = rc_say("%llue%d", (unsigned long long)found.digits, found.exponent);
        if (strtod(printed.text, NULL) == value)
            break;
    }
    return found;
}

#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 wide;

/*
 * Scales the value and the midpoints to its two neighbours to 17 or 18 digits, exactly, and drops
 * digits while a number between the midpoints remains. The products fit 128 bits in this range.
 */
static decimal shortest(double value)
{
    if (value < 1e-4 || value >= 1e15)
        return shortest_by_trial(value);
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    const uint64_t hidden = (uint64_t)1 << 52, mantissa = (bits & (hidden - 1)) | hidden;
    const int power_of_two = (int)(bits >> 52) - 1023;
    const int scale = 16 - ((power_of_two + 4096) * 1233 / 4096 - 1233); /* 1233/4096 = log10 2 */
    const int shift = 54 - power_of_two - scale;
    static const uint64_t small[] = {1, 5, 25, 125, 625, 3125, 15625, 78125};
    const uint64_t fives = small[scale % 8] * (scale >= 16  ? 152587890625U
                                               : scale >= 8 ? 390625
                                                            : 1);

    const wide exact = (wide)(4 * mantissa) * fives;
    uint64_t low = (uint64_t)((exact - (wide)(mantissa == hidden ? 1 : 2) * fives) >> shift);
    uint64_t high = (uint64_t)((exact + (wide)2 * fives - 1) >> shift);
    decimal found = {(uint64_t)(exact >> shift), -scale};
    bool round_up = (exact >> (shift - 1)) & 1;
    for (; high / 10000 > low / 10000; low /= 10000, high /= 10000) {
        round_up = found.digits % 10000 >= 5000;
        found = (decimal){found.digits / 10000, found.exponent + 4};
    }
    while (high / 10 > low / 10) {
        round_up = found.digits % 10 >= 5;
        found = (decimal){found.digits / 10, found.exponent + 1};
        low /= 10;
        high /= 10;
    }
    found.digits += found.digits == low || (round_up && found.digits < high);
    return found;
}
#else
#define shortest shortest_by_trial
#endif

static char *put(char *out, const char *text, int length)
{
    return (char *)memcpy(out, text, (size_t)length) + length;
}

/* Eight digits at once: each step splits every lane of the word in two. */
static inline void put_eight(char *out, uint64_t number)
{
    uint64_t fours = number / 10000 | number % 10000 << 32;
    uint64_t hundreds = (fours * 10486 >> 20) & 0x7F0000007FU;
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = (twos * 103 >> 10) & 0x000F000F000F000FU;
    uint64_t digits = (tens | (twos - 10 * tens) << 8) + 0x3030303030303030U;
    const char bytes[] = {(char)digits,         (char)(digits >> 8),  (char)(digits >> 16),
                          (char)(digits >> 24), (char)(digits >> 32), (char)(digits >> 40),
                          (char)(digits >> 48), (char)(digits >> 56)};
    memcpy(out, bytes, sizeof bytes);
}

/* Without a branch, which could not be foreseen. A double's exponent is the count of bits. */
static int count_digits(uint64_t number)
{
    static const uint64_t tens[] = {1,
                                    10,
                                    100,
                                    1000,
                                    10000,
                                    100000,
                                    1000000,
                                    10000000,
                                    100000000,
                                    1000000000,
                                    10000000000,
                                    100000000000,
                                    1000000000000,
                                    10000000000000,
                                    100000000000000,
                                    1000000000000000,
                                    10000000000000000,
                                    100000000000000000,
                                    1000000000000000000};
    const double near = (double)(int64_t)number;
    uint64_t bits;
    memcpy(&bits, &near, sizeof bits);
    const int below = ((int)(bits >> 52) - 1022) * 1233 / 4096;
    return below + (number >= tens[below]);
}

size_t rc_write_number(char text[RC_NUMBER_SIZE], double value)
{
    enum { WIDTH = 24 }; /* copies of a fixed width, past the end if need be, are the quickest */
    if (value == 0 || value == 1 || !isfinite(value)) {
        memcpy(text, value == 0 ? "0\0\0" : value == 1 ? "1\0\0" : "nan", 4);
        return strlen(text);
    }
    decimal number = shortest(fabs(value));
    char padded[3 * WIDTH], *out = text;
    memset(padded, '0', sizeof padded);
    put_eight(padded, number.digits / 10000000000000000U);
    put_eight(padded + 8, number.digits / 100000000 % 100000000);
    put_eight(padded + 16, number.digits % 100000000);
    const int count = count_digits(number.digits), point = count + number.exponent;
    const char *digits = padded + WIDTH - count;

    if (value < 0)
        *out++ = '-';
    if (point > 16 || point < -5) {
        *out++ = *digits;
        if (count > 1)
            out = put(put(out, ".", 1), digits + 1, count - 1);
        out += snprintf(out, 8, "e%+03d", point - 1);
    } else if (point <= 0) {
        out = put(put(out, "0.", 2), digits + point, count - point);
    } else {
        memcpy(out, digits, WIDTH);
        memcpy(out + point + 1, digits + point, WIDTH);
        out[point] = '.';
        out += point >= count ? point : count + 1;
    }
    *out = '\0';
    return (size_t)(out - text);
}
