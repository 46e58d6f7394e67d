/* Flattens the graph to a tape: each node once, after its operands. What is exact is folded. */
#include "uncertainty/uncertainty.h"

#include <math.h>

/* Scripts can make chains too deep for recursion, so the visits are their own stack. */
typedef struct visit {
    rc_term node;
    struct visit *parent;
    const rc_label *entry;
    const rc_step *step;
} visit;

rc_tape *rc_tape_new(rc_log *log, double usual)
{
    rc_tape *tape = RC_NEW(log->arena, rc_tape);
    *tape = (rc_tape){.log = log, .usual = usual};
    return tape;
}

void rc_tape_assume(rc_tape *tape, const rc_quantity *input, double percent)
{
    double *kept = RC_NEW(tape->log->arena, double);
    *kept = percent;
    *rc_map_at(&tape->assumed, tape->log->arena, &input, sizeof(rc_term)) = kept;
}

const double *rc_assumed(const rc_tape *tape, rc_term input)
{
    return rc_map_get(&tape->assumed, &input, sizeof(rc_term));
}

static const rc_step *append(rc_tape *tape, rc_step step)
{
    rc_step *kept = RC_NEW(tape->log->arena, rc_step);
    *kept = step;
    kept->previous = tape->last;
    kept->index = tape->count++;
    return tape->last = kept;
}

static const rc_step *exact(rc_tape *tape, double value)
{
    return append(tape, (rc_step){.op = RC_NIL, .value = value});
}

static const rc_step *input_step(rc_tape *tape, const visit *at)
{
    const rc_input *input = (const rc_input *)at->node;
    const rc_unit *unit = at->node->unit;
    rc_step step = {.op = RC_INPUT, .value = at->node->value, .input = input, .entry = at->entry};
    if (input->has_limits) {
        double scale = unit ? unit->times / unit->over : 1;
        step.below = (input->given - input->lower) * scale;
        step.above = (input->upper - input->given) * scale;
    } else if (input->has_uncertainty || input->kind == RC_DATUM) {
        const double *assumed = rc_assumed(tape, at->node);
        double percent = input->has_uncertainty ? input->uncertainty
                         : assumed              ? *assumed
                                                : tape->usual;
        step.below = step.above = fabs(step.value) * (percent / 100);
    }
    if (at->node->blank || step.below + step.above == 0)
        return exact(tape, step.value);

    const rc_step **twin =
        (const rc_step **)rc_map_at(&tape->twins, tape->log->arena, &step.value, sizeof step.value);
    step.twin = *twin ? (*twin)->twin + 1 : 0;
    return *twin = append(tape, step);
}

static bool is_exactly(const rc_step *step, double value)
{
    return step->op == RC_NIL && step->value == value;
}

static const rc_step *operation(rc_tape *tape, rc_term node, const rc_step *a, const rc_step *b)
{
    bool is_product = node->op == RC_MUL || node->op == RC_DIV;
    bool is_sum = node->op == RC_ADD || node->op == RC_SUB;
    if ((a->op == RC_NIL && b->op == RC_NIL) ||
        (is_product && (is_exactly(a, 0) || is_exactly(b, 0))))
        return exact(tape, node->value);
    if ((is_product && is_exactly(b, 1)) || (is_sum && is_exactly(b, 0)))
        return a;
    return append(tape, (rc_step){.op = node->op, .value = node->value, .left = a, .right = b});
}

/* The pipeline looks up no factor for an amount of zero, so the graph ends there. */
static void note_uncertain_zero(rc_tape *tape, const rc_step *zero)
{
    while (zero->op != RC_INPUT)
        zero = zero->right->op == RC_NIL ? zero->left : zero->right;
    rc_notice(tape->log, "uncertain_zero", &zero->input->origin,
              "this uncertain value goes into an amount of exactly zero, which is taken as exact, "
              "so the interval may be too narrow; a small amount in its place would keep it");
}

static visit *visit_of(const rc_tape *tape, rc_term node)
{
    return rc_map_get(&tape->visits, &node, sizeof(rc_term));
}

static const rc_step *finish(rc_tape *tape, const visit *at)
{
    rc_term node = at->node;
    if (node->op == RC_INPUT)
        return input_step(tape, at);
    if (!node->left)
        return exact(tape, 0);
    const rc_step *left = visit_of(tape, node->left)->step;
    if (node->op == RC_LABEL)
        return left;
    if (node->op != RC_NIL)
        return operation(tape, node, left, visit_of(tape, node->right)->step);
    if (left->op != RC_NIL && left->value == 0)
        note_uncertain_zero(tape, left);
    return exact(tape, 0);
}

static visit *begin(rc_tape *tape, rc_term node, visit *parent)
{
    visit *at = RC_NEW(tape->log->arena, visit);
    *at = (visit){.node = node, .parent = parent, .entry = parent ? parent->entry : NULL};
    if (node->op == RC_LABEL && ((const rc_label *)node)->origin)
        at->entry = (const rc_label *)node;
    return *rc_map_at(&tape->visits, tape->log->arena, &node, sizeof(rc_term)) = at;
}

const rc_step *rc_step_of(rc_tape *tape, rc_term node)
{
    for (visit *at = visit_of(tape, node) ? NULL : begin(tape, node, NULL); at;) {
        rc_term left = at->node->left, right = at->node->right;
        if (left && !visit_of(tape, left)) {
            at = begin(tape, left, at);
        } else if (right && !visit_of(tape, right)) {
            at = begin(tape, right, at);
        } else {
            at->step = finish(tape, at);
            at = at->parent;
        }
    }
    return visit_of(tape, node)->step;
}

bool rc_tape_has(const rc_tape *tape, rc_term node)
{
    return visit_of(tape, node) != NULL;
}

bool rc_is_uncertain(rc_tape *tape, rc_term quantity)
{
    return rc_step_of(tape, quantity)->op != RC_NIL;
}
