/*
 * Runs a program on one block of draws.
 *
 * The loops over a block have a fixed length and no branch, so that the compiler makes vector code
 * of them, once for each instruction set. Series are summed in short chains that run side by side.
 * All use only operations that IEEE 754 rounds exactly, which is why they have their own logarithm,
 * sine and exponential: every path gives the same bits. A standard normal is a float, good to seven
 * digits; all that is calculated from it is a double.
 */
#include "uncertainty/uncertainty.h"

#include <math.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline))
#define EACH_DRAW(i) for (size_t i = 0; (i) < RC_BLOCK; (i)++)

enum { HALF = RC_BLOCK / 2, QUARTER = RC_BLOCK / 4, FRACTION_BITS = 23 };
static const uint32_t sign_bit = 1U << 31;
static const float ln_2 = 0.69314718F;

INLINE uint32_t bits_of(float x)
{
    uint32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

INLINE float float_of(uint32_t bits)
{
    float x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* ---- Threefry-4x32-20: Salmon, Moraes, Dror and Shaw, "Parallel random numbers", SC 2011 ----- */

typedef struct quad {
    uint32_t a, b, c, d;
} quad;

/* The second and fourth words change places, so that every round mixes the same pairs. */
INLINE quad mix(quad x, int first, int second)
{
    uint32_t a = x.a + x.b, c = x.c + x.d;
    return (quad){a, (x.d << second | x.d >> (32 - second)) ^ c, c,
                  (x.b << first | x.b >> (32 - first)) ^ a};
}

INLINE quad add_key(quad x, const uint32_t key[5], uint32_t turn)
{
    return (quad){x.a + key[turn % 5], x.b + key[(turn + 1) % 5], x.c + key[(turn + 2) % 5],
                  x.d + (key[(turn + 3) % 5] + turn)};
}

INLINE quad four_rounds(quad x, const uint32_t key[5], uint32_t turn)
{
    x = turn % 2 ? mix(mix(mix(mix(x, 10, 26), 11, 21), 13, 27), 23, 5)
                 : mix(mix(mix(mix(x, 6, 20), 17, 11), 25, 10), 18, 20);
    return add_key(x, key, turn);
}

INLINE quad threefry(quad counter, quad key)
{
    const uint32_t keys[] = {key.a, key.b, key.c, key.d,
                             0x1BD11BDA ^ key.a ^ key.b ^ key.c ^ key.d};
    quad x = four_rounds(four_rounds(add_key(counter, keys, 0), keys, 1), keys, 2);
    return four_rounds(four_rounds(four_rounds(x, keys, 3), keys, 4), keys, 5);
}

void rc_threefry(uint32_t words[4], const uint32_t key[4])
{
    quad x = threefry((quad){words[0], words[1], words[2], words[3]},
                      (quad){key[0], key[1], key[2], key[3]});
    memcpy(words, &x, sizeof x);
}

/* ---- Distributions --------------------------------------------------------------------------- */

/* x = m 2^k with m near 1, and ln m = 2 atanh s. */
INLINE float logarithm(float x)
{
    uint32_t shifted = bits_of(x) + (bits_of(1) - bits_of(0.70710678F));
    float k = (float)((int32_t)(shifted >> FRACTION_BITS) - 127);
    float m = float_of((shifted & ((1U << FRACTION_BITS) - 1)) + bits_of(0.70710678F));
    float s = (m - 1) / (m + 1), s2 = s * s;
    return k * ln_2 + s * ((2 + s2 * (2.0F / 3)) + s2 * s2 * (2.0F / 5 + s2 * (2.0F / 7)));
}

float rc_logarithm(float x)
{
    return logarithm(x);
}

/* e^x = 2^k e^r with r near 0, for x between -87 and 87. Adding `whole` rounds to an integer. */
INLINE float exponential(float x)
{
    const float whole = 0x1.8p23F;
    float k = x * (1 / ln_2) + whole, r = x - (k - whole) * ln_2;
    float r2 = r * r, tail = 1.0F / 24 + r * (1.0F / 120) + r2 * (1.0F / 720);
    float series = (1 + r) + r2 * (1.0F / 2 + r * (1.0F / 6)) + r2 * r2 * tail;
    return float_of(bits_of(series) + (bits_of(k) << FRACTION_BITS));
}

/*
 * Box and Muller's method. With t within 45 degrees of 0, (cos t - sin t, cos t + sin t) is a point
 * of the first quadrant at the radius sqrt 2, and two spare bits choose the signs.
 */
INLINE void standard_normals(float *restrict z, const uint32_t *restrict words)
{
    for (size_t i = 0; i < HALF; i++) {
        float uniform = ((float)(int32_t)(words[i] >> 1) + 0.5F) * 0x1p-31F;
        z[i] = -logarithm(uniform);
    }
    for (size_t i = 0; i < HALF; i++) {
        uint32_t word = words[HALF + i];
        float radius = sqrtf(z[i]), t = (float)(int32_t)(word << 2) * (0.78539816F * 0x1p-31F),
              t2 = t * t;
        float t4 = t2 * t2;
        float sine = t * (1 - t2 * (1.0F / 6) + t4 * (1.0F / 120 - t2 * (1.0F / 5040)));
        float cosine =
            1 - t2 * (1.0F / 2) + t4 * (1.0F / 24 - t2 * (1.0F / 720) + t4 * (1.0F / 40320));
        z[i] = float_of(bits_of(radius * (cosine - sine)) ^ (word & sign_bit));
        z[HALF + i] = float_of(bits_of(radius * (cosine + sine)) ^ (word << 1 & sign_bit));
    }
}

INLINE void draw(double *restrict out, const rc_instruction *input, uint64_t seed, size_t block)
{
    uint32_t words[RC_BLOCK];
    float z[RC_BLOCK];
    const quad key = {(uint32_t)seed, (uint32_t)(seed >> 32), 0, 0};
    quad counter = {(uint32_t)block * QUARTER, input->stream[0], input->stream[1],
                    input->stream[2]};
    for (size_t i = 0; i < QUARTER; i++, counter.a++) {
        quad x = threefry(counter, key);
        words[i] = x.a;
        words[QUARTER + i] = x.b;
        words[2 * QUARTER + i] = x.c;
        words[3 * QUARTER + i] = x.d;
    }
    standard_normals(z, words);

    const double value = input->value, scale = input->scale, least = input->least;
    const uint32_t above = bits_of(input->above), change = above ^ bits_of(input->below);
    if (change || input->action == RC_DO_LOGNORMAL)
        EACH_DRAW (i)
            z[i] *= float_of(above ^ (change & -(bits_of(z[i]) >> 31)));
    if (input->action == RC_DO_LOGNORMAL)
        EACH_DRAW (i)
            out[i] = value * exponential(z[i]);
    else
        EACH_DRAW (i) {
            double drawn = value + scale * z[i];
            out[i] = drawn > least ? drawn : least;
        }
}

/* ---- The program ----------------------------------------------------------------------------- */

INLINE void calculate(double *restrict out, const double *restrict a, const double *restrict b,
                      rc_action action, double value)
{
#define CASE(name, result)                                                                         \
    case name:                                                                                     \
        EACH_DRAW (i)                                                                              \
            out[i] = (result);                                                                     \
        break
    switch (action) {
        CASE(RC_DO_ADD, a[i] + b[i]);
        CASE(RC_DO_SUB, a[i] - b[i]);
        CASE(RC_DO_MUL, a[i] * b[i]);
        CASE(RC_DO_DIV, a[i] / b[i]);
        CASE(RC_DO_MIN, a[i] < b[i] ? a[i] : b[i]);
        CASE(RC_DO_MAX, a[i] > b[i] ? a[i] : b[i]);
        CASE(RC_DO_SCALE, a[i] * value);
    default:
        CASE(RC_DO_FILL, value);
    }
#undef CASE
}

INLINE void tally(rc_worker_memory *memory, const double *draws, size_t count, size_t index)
{
    const rc_figure *figure = &memory->program->figures[index];
    const double a = figure->lower.low, b = figure->lower.high;
    const double c = figure->upper.low, d = figure->upper.high;
    if (count < RC_BLOCK) {
        for (size_t i = 0; i < count; i++)
            memory->catches[memory->caught++] = (rc_kept_draw){draws[i], index};
        return;
    }
    uint64_t under = 0, between = 0;
    for (const double *part = draws; part < draws + RC_BLOCK; part += 64) {
        uint64_t clear = 0;
        for (uint64_t i = 0; i < 64; i++) {
            uint64_t is_under = part[i] < a, is_between = (part[i] > b) & (part[i] < c);
            under += is_under;
            between += is_between;
            clear |= (is_under | is_between | (part[i] > d)) << i;
        }
        for (uint64_t rest = ~clear; rest; rest &= rest - 1)
            memory->catches[memory->caught++] = (rc_kept_draw){part[__builtin_ctzll(rest)], index};
    }
    memory->under[index] += under;
    memory->between[index] += between;
}

INLINE void run_block(rc_worker_memory *memory, size_t block)
{
    const rc_program *program = memory->program;
    const rc_simulation *how = memory->how;
    const size_t first = block * RC_BLOCK;
    for (size_t i = 0; i < program->length; i++) {
        const rc_instruction *next = &program->instructions[i];
        const double *left = memory->slots[next->left];
        if (next->action == RC_DO_NORMAL || next->action == RC_DO_LOGNORMAL) {
            draw(memory->slots[next->out], next, how->seed, block);
        } else if (next->action != RC_DO_TALLY) {
            calculate(memory->slots[next->out], left, memory->slots[next->right], next->action,
                      next->value);
        } else {
            tally(memory, left, how->draws - first, next->out);
            for (size_t j = 0; next->out == 0 && j < RC_BLOCK && first + j < how->sample_size; j++)
                how->sample[first + j] = left[j];
        }
    }
}

/* ---- One copy for each instruction set ------------------------------------------------------- */

static void run_portable(rc_worker_memory *memory, size_t block)
{
    run_block(memory, block);
}

#if defined(__x86_64__)

__attribute__((target("avx2"))) static void run_avx2(rc_worker_memory *memory, size_t block)
{
    run_block(memory, block);
}

__attribute__((target("avx512f,avx512dq,avx512vl"))) static void
run_avx512(rc_worker_memory *memory, size_t block)
{
    run_block(memory, block);
}

rc_instruction_set rc_best_instruction_set(void)
{
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl"))
        return RC_AVX512;
    return __builtin_cpu_supports("avx2") ? RC_AVX2 : RC_PORTABLE;
}

rc_kernel *rc_kernel_for(rc_instruction_set set)
{
    return set == RC_AVX512 ? run_avx512 : set == RC_AVX2 ? run_avx2 : run_portable;
}

#else

rc_instruction_set rc_best_instruction_set(void)
{
    return RC_PORTABLE;
}

rc_kernel *rc_kernel_for(rc_instruction_set set)
{
    (void)set;
    return run_portable;
}

#endif
