/* Turns the tape into instructions on slots, which are used again so that they stay in cache. */
#include "uncertainty/uncertainty.h"

#include <float.h>
#include <math.h>
#include <string.h>

static const double z_975 = 1.959963984540054; /* the standard normal's 97.5th percentile */
static const double widest_ratio = 1e9;        /* beyond it, a lognormal draw could overflow */

typedef struct plan {
    const rc_step *step; /* NULL if no figure needs it */
    size_t uses, slot;
    rc_figure *figure;
} plan;

typedef struct compiler {
    rc_program program;
    plan *plans; /* by the step's index */
    size_t *spare, spare_count;
} compiler;

/*
 * Limits that do not go below zero say that the input cannot, so its draws stop there. That moves
 * neither percentile. They stop a hair above, so that a factor still cancels out of a trend.
 */
static double least_draw(const rc_step *step)
{
    bool has_floor = step->input->has_limits && step->input->lower >= 0;
    return has_floor ? step->value * RC_HAIR : -INFINITY;
}

/* The value is the median. A lognormal has one sign, so limits that reach zero get two normals. */
static rc_instruction distribution(const rc_step *input)
{
    double value = input->value, wider = fmax(input->below, input->above);
    rc_instruction draw = {
        .action = RC_DO_NORMAL, .value = value, .scale = wider / z_975, .least = least_draw(input)};
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    /* Neither the order of the rows nor the other inputs decide which numbers an input gets. */
    memcpy(draw.stream, (uint32_t[]){input->twin, (uint32_t)bits, (uint32_t)(bits >> 32)},
           sizeof draw.stream);
    if (fabs(input->above - input->below) <= 1e-9 * wider + 4 * DBL_EPSILON * fabs(value))
        return draw;

    double lower = value == 0 ? 0 : 1 - input->below / value;
    double upper = value == 0 ? 0 : 1 + input->above / value;
    if (fmin(lower, upper) > 1 / widest_ratio && fmax(lower, upper) < widest_ratio) {
        draw.action = RC_DO_LOGNORMAL;
        draw.below = (float)(-rc_logarithm((float)lower) / z_975);
        draw.above = (float)(rc_logarithm((float)upper) / z_975);
    } else {
        draw.below = (float)(input->below / wider);
        draw.above = (float)(input->above / wider);
    }
    return draw;
}

/* Adds an instruction, and returns the slot that it fills. */
static size_t emit(compiler *self, rc_instruction instruction)
{
    instruction.out = self->spare_count ? self->spare[--self->spare_count] : self->program.slots++;
    self->program.instructions[self->program.length++] = instruction;
    return instruction.out;
}

static size_t fetch(compiler *self, const rc_step *operand)
{
    if (operand->op == RC_NIL)
        return emit(self, (rc_instruction){.action = RC_DO_FILL, .value = operand->value});
    return self->plans[operand->index].slot;
}

static void release(compiler *self, const rc_step *operand, size_t slot)
{
    if (operand->op == RC_NIL || --self->plans[operand->index].uses == 0)
        self->spare[self->spare_count++] = slot;
}

static size_t emit_step(compiler *self, const rc_step *step)
{
    if (step->op == RC_INPUT)
        return emit(self, distribution(step));
    bool swaps = step->op == RC_MUL && step->left->op == RC_NIL;
    const rc_step *a = swaps ? step->right : step->left, *b = swaps ? step->left : step->right;
    bool scales = step->op == RC_MUL && b->op == RC_NIL;
    size_t left = fetch(self, a), right = scales ? left : fetch(self, b);
    size_t out = emit(self, (rc_instruction){.action = scales ? RC_DO_SCALE : (rc_action)step->op,
                                             .left = left,
                                             .right = right,
                                             .value = b->value});
    release(self, a, left);
    if (!scales)
        release(self, b, right);
    return out;
}

static void need(compiler *self, const rc_step *step)
{
    if (step && step->op != RC_NIL) {
        self->plans[step->index].step = step;
        self->plans[step->index].uses++;
    }
}

rc_program rc_compile(rc_tape *tape, const rc_interval *intervals, size_t count,
                      rc_figure **figures)
{
    rc_arena *arena = tape->log->arena;
    for (size_t i = 0; i < count; i++)
        rc_step_of(tape, intervals[i].figure);
    compiler self = {.plans = rc_alloc(arena, tape->count * sizeof(plan)),
                     .spare = rc_alloc(arena, (tape->count + 1) * sizeof(size_t))};
    rc_program *program = &self.program;
    program->instructions = rc_alloc(arena, (2 * tape->count + count) * sizeof(rc_instruction));
    program->figures = rc_alloc(arena, count * sizeof(rc_figure));

    for (size_t i = 0; i < count; i++) {
        const rc_step *step = rc_step_of(tape, intervals[i].figure);
        plan *own = &self.plans[step->index];
        if (step->op != RC_NIL && !own->figure) {
            own->figure = &program->figures[program->figure_count++];
            *own->figure = (rc_figure){rc_bracket_new(0.025), rc_bracket_new(0.975), false};
            need(&self, step);
        }
        figures[i] = own->figure;
    }
    for (const rc_step *step = tape->last; step; step = step->previous)
        if (self.plans[step->index].step) {
            need(&self, step->left);
            need(&self, step->right);
        }
    for (plan *own = self.plans; own < self.plans + tape->count; own++) {
        if (!own->step)
            continue;
        own->slot = emit_step(&self, own->step);
        if (own->figure) {
            program->instructions[program->length++] =
                (rc_instruction){.action = RC_DO_TALLY,
                                 .out = (size_t)(own->figure - program->figures),
                                 .left = own->slot};
            release(&self, own->step, own->slot);
        }
    }
    return *program;
}
