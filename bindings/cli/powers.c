/*
 * Lua's ^, math.exp and math.log. C libraries differ in their last digit, and a growth rate would
 * then verify on one system only. These take their place in the command. They work to about 90 bits
 * with + - * / alone, which are the same everywhere, and round once.
 */
#include <math.h>

/* A number as the sum of two doubles: Dekker, Numerische Mathematik 18 (1971). */
typedef struct pair {
    double high, low;
} pair;

static const pair ln_2 = {0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56};
static const pair ln_10 = {0x1.26bb1bbb55516p+1, -0x1.f48ad494ea3e9p-53};
enum { TERMS = 20, PAST_ALL_DOUBLES = 750 };

static pair whole(double a)
{
    return (pair){a, 0};
}

static pair exact_sum(double a, double b)
{
    const double sum = a + b, of_b = sum - a;
    return (pair){sum, (a - (sum - of_b)) + (b - of_b)};
}

static pair halves(double a)
{
    const double spread = a * (0x1p27 + 1), high = spread - (spread - a);
    return (pair){high, a - high};
}

static pair add(pair a, pair b)
{
    const pair sum = exact_sum(a.high, b.high);
    return exact_sum(sum.high, sum.low + (a.low + b.low));
}

static pair multiply(pair a, pair b)
{
    const pair x = halves(a.high), y = halves(b.high);
    const double product = a.high * b.high;
    const double lost = x.high * y.high - product + x.high * y.low + x.low * y.high + x.low * y.low;
    return exact_sum(product, lost + (a.high * b.low + a.low * b.high));
}

static pair divide(pair a, pair b)
{
    const double quotient = a.high / b.high;
    return exact_sum(quotient, add(a, multiply(b, whole(-quotient))).high / b.high);
}

/* With x = m 2^k and s = (m - 1) / (m + 1), ln x = k ln 2 + 2 (s + s^3/3 + s^5/5 + ...). */
static pair logarithm(double x)
{
    int k = 0;
    double m = frexp(x, &k);
    if (m < 0.7)
        m *= 2, k--;
    const pair s = divide(whole(m - 1), exact_sum(m, 1)), square = multiply(s, s);
    pair series = whole(0);
    for (int n = TERMS; n >= 0; n--)
        series = add(multiply(series, square), divide(whole(2), whole(2 * n + 1)));
    return add(multiply(ln_2, whole(k)), multiply(s, series));
}

/* With x = k ln 2 + r, e^x = 2^k (1 + r + r^2/2! + ...). */
static double exponential(pair x)
{
    const double k = floor(x.high / ln_2.high + 0.5);
    const pair r = add(x, multiply(ln_2, whole(-k)));
    pair series = whole(1);
    for (int n = TERMS; n > 0; n--)
        series = add(whole(1), divide(multiply(series, r), whole(n)));
    return ldexp(series.high, (int)k);
}

static double logarithm_in(pair unit, double x)
{
    if (x > 0 && isfinite(x))
        return divide(logarithm(x), unit).high;
    return x == 0 ? -INFINITY : x > 0 ? INFINITY : NAN;
}

double log(double x)
{
    return logarithm_in(whole(1), x);
}

double log2(double x)
{
    return logarithm_in(ln_2, x);
}

double log10(double x)
{
    return logarithm_in(ln_10, x);
}

double exp(double x)
{
    if (fabs(x) < PAST_ALL_DOUBLES)
        return exponential(whole(x));
    return x < 0 ? 0 : x + INFINITY;
}

/* Zeros, infinities and negative bases are as in annex F of the C standard. */
double pow(double x, double y)
{
    const double size = fabs(x);
    if (y == 0 || x == 1)
        return 1;
    if (isnan(y) || (x < 0 && isfinite(x) && floor(y) != y))
        return NAN;
    const double sign = signbit(x) && fabs(fmod(y, 2)) == 1 ? -1 : 1;
    if (size == 1)
        return sign;
    const double roughly = y * log(size);
    if (fabs(roughly) < PAST_ALL_DOUBLES)
        return sign * exponential(multiply(logarithm(size), whole(y)));
    return sign * exp(roughly);
}
