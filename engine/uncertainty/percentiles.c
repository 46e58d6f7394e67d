/*
 * An exact percentile of more draws than memory holds.
 *
 * The draws so far tell, all but surely, between which two of them it will lie. Only draws inside
 * that bracket are kept, and as it narrows their number grows with the square root of all.
 */
#include "uncertainty/uncertainty.h"

#include <math.h>
#include <string.h>

/* Standard deviations of a rank, and ranks for its skew. The odds of a miss are about 1e-11. */
static const double margin = 7, allowance = 12;

rc_bracket rc_bracket_new(double share)
{
    return (rc_bracket){.share = share, .low = -INFINITY, .high = INFINITY};
}

/* Draws at the ends are only counted, since a minimum or maximum can give one value very often. */
static void file(rc_bracket *bracket, double draw, size_t times)
{
    if (draw < bracket->low)
        bracket->below += times;
    else if (draw == bracket->low)
        bracket->at_low += times;
    else if (draw == bracket->high)
        bracket->at_high += times;
    else if (draw < bracket->high)
        bracket->inside[bracket->count++] = draw;
}

void rc_bracket_add(rc_bracket *bracket, rc_arena *arena, double draw)
{
    if (bracket->count == bracket->capacity) {
        bracket->capacity = bracket->capacity ? 2 * bracket->capacity : 1024;
        double *larger = rc_alloc(arena, bracket->capacity * sizeof *larger);
        bracket->inside = bracket->count
                              ? memcpy(larger, bracket->inside, bracket->count * sizeof *larger)
                              : larger;
    }
    file(bracket, draw, 1);
}

/* Moves the draws below a limit to the front. It has no branch for the processor to mispredict. */
static size_t partition(double *draws, size_t count, double limit)
{
    size_t front = 0;
    for (size_t i = 0; i < count; i++) {
        double draw = draws[i];
        draws[i] = draws[front];
        draws[front] = draw;
        front += draw < limit;
    }
    return front;
}

static double select_rank(double *draws, size_t count, size_t rank)
{
    for (;;) {
        double pivot = draws[count / 2];
        size_t front = partition(draws, count, pivot);
        if (front == 0) {
            front = partition(draws, count, nextafter(pivot, INFINITY));
            if (rank < front)
                return pivot;
        }
        if (rank < front) {
            count = front;
        } else {
            draws += front;
            count -= front;
            rank -= front;
        }
    }
}

/* The draw of this rank among all, from 0; or the nearer end, if that is outside the bracket. */
static double draw_at(rc_bracket *bracket, double rank)
{
    rank -= (double)(bracket->below + bracket->at_low);
    if (rank < 0)
        return bracket->low;
    if (rank >= (double)bracket->count)
        return bracket->high;
    return select_rank(bracket->inside, bracket->count, (size_t)rank);
}

void rc_bracket_narrow(rc_bracket *bracket, size_t draws)
{
    double rank = (double)draws * bracket->share;
    double reach = margin * sqrt(rank * (1 - bracket->share)) + allowance;
    rc_bracket old = *bracket;
    bracket->low = draw_at(&old, rank - reach);
    bracket->high = draw_at(&old, rank + reach);
    bracket->at_low = bracket->at_high = bracket->count = 0;
    file(bracket, old.low, old.at_low);
    file(bracket, old.high, old.at_high);
    for (size_t i = 0; i < old.count; i++)
        file(bracket, old.inside[i], 1);
}

double rc_percentile(rc_bracket *bracket, size_t draws)
{
    double place = (double)(draws - 1) * bracket->share, rank = floor(place);
    size_t end = bracket->below + bracket->at_low + bracket->count + bracket->at_high;
    if (rank < (double)bracket->below || rank + 1 >= (double)end)
        return NAN;
    double first = draw_at(bracket, rank), second = draw_at(bracket, rank + 1);
    return first + (place - rank) * (second - first);
}
