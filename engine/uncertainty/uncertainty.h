/* What the files of the uncertainty analysis share with each other and with their tests. */
#ifndef REFCARBON_UNCERTAINTY_H
#define REFCARBON_UNCERTAINTY_H

#include "quantity/quantity.h"

/* ---- tape.c ---------------------------------------------------------------------------------- */

/* One uncertain input, one operation, or with RC_NIL an exact value. Labels have no step. */
typedef struct rc_step {
    const struct rc_step *previous, *left, *right;
    size_t index;
    rc_op op;
    double value;
    /* The rest is an input's. */
    const rc_input *input;
    const rc_label *entry;
    double below, above; /* from its value to the ends of its 95% interval */
    uint32_t twin;       /* how many inputs before it have the same value */
} rc_step;

struct rc_tape {
    rc_log *log;
    double usual;
    rc_map visits, twins, assumed;
    const rc_step *last;
    size_t count;
};

const double *rc_assumed(const rc_tape *tape, rc_term input); /* NULL if it takes the usual */
const rc_step *rc_step_of(rc_tape *tape, rc_term node);
bool rc_tape_has(const rc_tape *tape, rc_term node); /* it goes into something asked about */

/* ---- propagation.c --------------------------------------------------------------------------- */

/* What each kind of input gives a figure's half-width. The two add as squares. */
typedef struct rc_half_widths {
    double activity, factors;
} rc_half_widths;

void rc_propagate_apart(rc_tape *tape, const rc_interval *intervals, size_t count,
                        rc_half_widths *parts);

/* ---- percentiles.c --------------------------------------------------------------------------- */

/* The draws that may yet turn out to be one percentile, and how many lie below them. */
typedef struct rc_bracket {
    double share; /* 0.025 for the 2.5th */
    double low, high;
    size_t below, at_low, at_high;
    double *inside;
    size_t count, capacity;
} rc_bracket;

rc_bracket rc_bracket_new(double share);
void rc_bracket_add(rc_bracket *bracket, rc_arena *arena, double draw);
void rc_bracket_narrow(rc_bracket *bracket, size_t draws);
/* As a spreadsheet's PERCENTILE gives it from all the draws; NaN if it has left the bracket. */
double rc_percentile(rc_bracket *bracket, size_t draws);

/* ---- draws.c --------------------------------------------------------------------------------- */

enum { RC_BLOCK = 256 }; /* draws at a time. It decides which draw gets which random number */

typedef enum rc_action {
    RC_DO_ADD = RC_ADD, /* as far as RC_DO_MAX, these are the graph's operations */
    RC_DO_SUB,
    RC_DO_MUL,
    RC_DO_DIV,
    RC_DO_MIN,
    RC_DO_MAX,
    RC_DO_FILL,      /* value */
    RC_DO_SCALE,     /* left * value */
    RC_DO_NORMAL,    /* value + scale * spread * z, and no less than `least` */
    RC_DO_LOGNORMAL, /* value * exp(spread * z) */
    RC_DO_TALLY      /* left holds the draws of the figure that `out` numbers */
} rc_action;

typedef struct rc_instruction {
    rc_action action;
    size_t out, left, right; /* slots */
    double value, scale, least;
    float below, above; /* the spread where z is negative, and where it is not */
    uint32_t stream[3];
} rc_instruction;

typedef struct rc_figure {
    rc_bracket lower, upper;
    bool undefined; /* some draw is not a number */
} rc_figure;

typedef struct rc_program {
    rc_instruction *instructions;
    size_t length, slots;
    rc_figure *figures;
    size_t figure_count;
} rc_program;

typedef struct rc_kept_draw {
    double draw;
    size_t figure;
} rc_kept_draw;

/* One thread's memory. Draws clear of a figure's brackets are counted, and the others caught. */
typedef struct rc_worker_memory {
    const rc_program *program;
    const rc_simulation *how;
    double (*slots)[RC_BLOCK];
    size_t *under, *between; /* by figure */
    rc_kept_draw *catches;
    size_t caught;
} rc_worker_memory;

typedef enum rc_instruction_set { RC_PORTABLE, RC_AVX2, RC_AVX512 } rc_instruction_set;
typedef void rc_kernel(rc_worker_memory *memory, size_t block);

rc_instruction_set rc_best_instruction_set(void);
rc_kernel *rc_kernel_for(rc_instruction_set set);
void rc_threefry(uint32_t words[4], const uint32_t key[4]);
float rc_logarithm(float x);

/* ---- program.c, simulation.c ----------------------------------------------------------------- */

#define RC_HAIR 0x1p-100 /* the share of its value that stands for a draw of zero */

/* Sets each of `figures` to its interval's figure in the program, or NULL if that is exact. */
rc_program rc_compile(rc_tape *tape, const rc_interval *intervals, size_t count,
                      rc_figure **figures);
bool rc_simulate_with(rc_tape *tape, rc_interval *intervals, size_t count, const rc_simulation *how,
                      rc_instruction_set set);

#endif
