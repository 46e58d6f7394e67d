/*
 * Approach 1. Equations 3.1 and 3.2 are both cases of one rule: the square of a figure's half-width
 * is the sum, over its inputs, of (derivative times half-width) squared. The rule also holds for an
 * input that is used twice, which the equations do not.
 */
#include "uncertainty/uncertainty.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* At a tie, the minimum or maximum follows the operand that is uncertain. */
static const rc_step *chosen(const rc_step *step)
{
    bool is_left = step->left->value == step->value &&
                   (step->right->value != step->value || step->left->op != RC_NIL);
    return is_left ? step->left : step->right;
}

/* One pass back along the tape gives the figure's derivative by every step. */
static void differentiate(const rc_tape *tape, const rc_step *figure, double *slopes)
{
    memset(slopes, 0, tape->count * sizeof *slopes);
    slopes[figure->index] = 1;
    for (const rc_step *step = figure; step; step = step->previous) {
        const rc_step *a = step->left, *b = step->right;
        double slope = slopes[step->index];
        if (!a || slope == 0)
            continue;
        switch (step->op) {
        case RC_ADD:
        case RC_SUB:
            slopes[a->index] += slope;
            slopes[b->index] += step->op == RC_ADD ? slope : -slope;
            break;
        case RC_MUL:
            slopes[a->index] += slope * b->value;
            slopes[b->index] += slope * a->value;
            break;
        case RC_DIV:
            slopes[a->index] += slope / b->value;
            slopes[b->index] -= slope * step->value / b->value;
            break;
        default:
            slopes[chosen(step)->index] += slope;
        }
    }
}

static double half_width(const rc_step *input, bool larger_side)
{
    return larger_side ? fmax(input->below, input->above)
                       : sqrt((input->below * input->below + input->above * input->above) / 2);
}

static double contribution(const rc_step *input, const double *slopes, bool larger_side)
{
    double slope = slopes[input->index], part = slope * half_width(input, larger_side);
    return slope == 0 ? 0 : part * part;
}

static double squared_half_width(const rc_step *figure, const double *slopes, bool larger_side)
{
    double sum = 0;
    for (const rc_step *step = figure; step; step = step->previous)
        if (step->op == RC_INPUT)
            sum += contribution(step, slopes, larger_side);
    return sum;
}

/* Takes the figures in, and gives room for a slope at every step. */
static double *new_slopes(rc_tape *tape, const rc_interval *intervals, size_t count)
{
    for (size_t i = 0; i < count; i++)
        rc_step_of(tape, intervals[i].figure);
    return rc_alloc(tape->log->arena, tape->count * sizeof(double));
}

bool rc_propagate(rc_tape *tape, rc_interval *intervals, size_t count)
{
    double *slopes = new_slopes(tape, intervals, count);
    for (size_t i = 0; i < count; i++) {
        const rc_step *figure = rc_step_of(tape, intervals[i].figure);
        differentiate(tape, figure, slopes);
        double half = sqrt(squared_half_width(figure, slopes, true));
        if (!isfinite(half))
            return rc_error(
                tape->log, NULL,
                "the interval is not finite; look for a slip in an uncertainty or a limit");
        intervals[i].lower = figure->value - half;
        intervals[i].upper = figure->value + half;
    }
    return true;
}

/* An amount has one base dimension. A ratio or a share is a factor, wherever it was given. */
static bool is_activity(const rc_input *input)
{
    rc_dimension dimension = input->quantity.dimension;
    return input->kind != RC_FACTOR && dimension > 0 && (dimension & (dimension - 1)) == 0;
}

void rc_propagate_apart(rc_tape *tape, const rc_interval *intervals, size_t count,
                        rc_half_widths *parts)
{
    double *slopes = new_slopes(tape, intervals, count);
    for (size_t i = 0; i < count; i++) {
        const rc_step *figure = rc_step_of(tape, intervals[i].figure);
        double activity = 0, factors = 0;
        differentiate(tape, figure, slopes);
        for (const rc_step *step = figure; step; step = step->previous)
            if (step->op == RC_INPUT)
                *(is_activity(step->input) ? &activity : &factors) +=
                    contribution(step, slopes, true);
        parts[i] = (rc_half_widths){sqrt(activity), sqrt(factors)};
    }
}

typedef struct ranked {
    rc_share public;
    size_t index;
} ranked;

static int by_share(const void *left, const void *right)
{
    const ranked *a = left, *b = right;
    if (a->public.share != b->public.share)
        return a->public.share > b->public.share ? -1 : 1;
    return a->index < b->index ? -1 : 1;
}

const rc_share *rc_rank(rc_tape *tape, rc_term figure, bool larger_side, size_t *count)
{
    rc_arena *arena = tape->log->arena;
    const rc_step *last = rc_step_of(tape, figure);
    double *slopes = rc_alloc(arena, tape->count * sizeof *slopes);
    differentiate(tape, last, slopes);
    double whole = squared_half_width(last, slopes, larger_side);
    bool has_shares = whole > 0 && isfinite(whole);

    ranked *inputs = rc_alloc(arena, tape->count * sizeof *inputs);
    *count = 0;
    for (const rc_step *step = tape->last; step; step = step->previous)
        if (step->op == RC_INPUT) {
            double share = has_shares ? contribution(step, slopes, larger_side) / whole : 0;
            inputs[(*count)++] = (ranked){
                {step->input, step->entry, half_width(step, larger_side), share}, step->index};
        }
    qsort(inputs, *count, sizeof *inputs, by_share);
    rc_share *shares = rc_alloc(arena, *count * sizeof *shares);
    for (size_t i = 0; i < *count; i++)
        shares[i] = inputs[i].public;
    return shares;
}
