/*
 * Approach 2. The draws go in rounds: threads take blocks until the round is done, and then the
 * caller alone files what they caught, narrows the brackets and reports progress. A draw depends on
 * its number and not on its thread, and a percentile not on the order of the draws.
 */
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier,cert-dcl*) */
#include "uncertainty/uncertainty.h"

#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>

enum {
    FIRST_ROUND = 4,      /* blocks. Until they have given brackets, every draw is caught */
    GROWTH = 3,           /* of the draws done, from one narrowing to the next */
    ROUND_WORK = 1 << 18, /* instructions for each thread: some hundredths of a second */
    ROOM = 8,             /* a worker holds the catches of this many blocks at their worst */
    CACHE_LINE = 64
};

typedef struct shared_work {
    rc_kernel *kernel;
    atomic_size_t next; /* block */
    size_t end;
} shared_work;

typedef struct worker {
    rc_worker_memory memory;
    shared_work *shared;
    pthread_t thread;
} worker;

/* Memory that shares no cache line with another thread's. */
static void *set_apart(rc_arena *arena, size_t size)
{
    char *memory = rc_alloc(arena, size + 2 * CACHE_LINE);
    return memory + (CACHE_LINE - (uintptr_t)memory % CACHE_LINE);
}

static worker *new_worker(rc_arena *arena, shared_work *shared, const rc_program *program,
                          const rc_simulation *how)
{
    const size_t figures = program->figure_count;
    worker *self = set_apart(arena, sizeof *self);
    self->shared = shared;
    self->memory = (rc_worker_memory){
        .program = program,
        .how = how,
        .slots = set_apart(arena, program->slots * sizeof(double[RC_BLOCK])),
        .under = set_apart(arena, figures * sizeof(size_t)),
        .between = set_apart(arena, figures * sizeof(size_t)),
        .catches = set_apart(arena, ROOM * figures * sizeof(rc_kept_draw[RC_BLOCK]))};
    return self;
}

/* Every block that is taken is finished, so those done are always the first so many. */
static void *work(void *argument)
{
    worker *self = argument;
    while (self->memory.caught <= (ROOM - 1) * self->memory.program->figure_count * RC_BLOCK) {
        size_t block = atomic_fetch_add(&self->shared->next, 1);
        if (block >= self->shared->end)
            break;
        self->shared->kernel(&self->memory, block);
    }
    return NULL;
}

/* Signals stay with the caller's thread. If no other can be started, it does all the work. */
static void run_round(worker **workers, size_t count)
{
    sigset_t all, before;
    size_t started = 1;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    while (started < count &&
           pthread_create(&workers[started]->thread, NULL, work, workers[started]) == 0)
        started++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    work(workers[0]);
    while (--started > 0)
        pthread_join(workers[started]->thread, NULL);
}

static void collect(rc_worker_memory *memory, rc_arena *arena)
{
    rc_figure *figures = memory->program->figures;
    for (size_t i = 0; i < memory->program->figure_count; i++) {
        figures[i].lower.below += memory->under[i];
        figures[i].upper.below += memory->under[i] + memory->between[i];
        memory->under[i] = memory->between[i] = 0;
    }
    for (const rc_kept_draw *each = memory->catches; each < memory->catches + memory->caught;
         each++) {
        rc_figure *figure = &figures[each->figure];
        figure->undefined |= isnan(each->draw);
        rc_bracket_add(&figure->lower, arena, each->draw);
        rc_bracket_add(&figure->upper, arena, each->draw);
    }
    memory->caught = 0;
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

static bool run(rc_arena *arena, const rc_program *program, const rc_simulation *how,
                rc_kernel *kernel)
{
    const size_t blocks = (how->draws + RC_BLOCK - 1) / RC_BLOCK;
    const size_t threads = least(how->threads ? how->threads : 1, blocks / FIRST_ROUND + 1);
    const size_t longest_round = threads * (ROUND_WORK / program->length + 1);
    shared_work *shared = set_apart(arena, sizeof *shared);
    shared->kernel = kernel;
    worker **workers = rc_alloc(arena, threads * sizeof(worker *));
    for (size_t i = 0; i < threads; i++)
        workers[i] = new_worker(arena, shared, program, how);

    for (size_t done = 0, narrowing = FIRST_ROUND; done < blocks;) {
        shared->end = least(least(blocks, narrowing), done + longest_round);
        atomic_store(&shared->next, done);
        run_round(workers, least(threads, shared->end - done));
        done = least(atomic_load(&shared->next), shared->end);
        for (size_t i = 0; i < threads; i++)
            collect(&workers[i]->memory, arena);
        if (done == narrowing && done < blocks) {
            for (size_t i = 0; i < program->figure_count; i++) {
                rc_bracket_narrow(&program->figures[i].lower, done * RC_BLOCK);
                rc_bracket_narrow(&program->figures[i].upper, done * RC_BLOCK);
            }
            narrowing *= GROWTH;
        }
        if (how->progress && !how->progress(how->context, (double)done / (double)blocks))
            return false;
    }
    return true;
}

bool rc_simulate_with(rc_tape *tape, rc_interval *intervals, size_t count, const rc_simulation *how,
                      rc_instruction_set set)
{
    rc_log *log = tape->log;
    if (how->draws < RC_LEAST_DRAWS || how->draws > RC_MOST_DRAWS)
        return rc_error(log, NULL, "cannot make %zu draws; ask for %d to %d", how->draws,
                        RC_LEAST_DRAWS, RC_MOST_DRAWS);
    rc_figure **figures = rc_alloc(log->arena, count * sizeof(rc_figure *));
    const rc_program program = rc_compile(tape, intervals, count, figures);
    if (program.length > 0 && !run(log->arena, &program, how, rc_kernel_for(set)))
        return rc_error(log, NULL, "stopped before all the draws were made");

    for (size_t i = 0; count > 0 && !figures[0] && i < how->sample_size; i++)
        how->sample[i] = intervals[0].figure->value;
    for (size_t i = 0; i < count; i++) {
        rc_interval *interval = &intervals[i];
        interval->lower = interval->upper = interval->figure->value;
        if (!figures[i])
            continue;
        interval->lower = rc_percentile(&figures[i]->lower, how->draws);
        if (fabs(interval->lower) < sqrt(RC_HAIR) * fabs(interval->figure->value))
            interval->lower = 0;
        interval->upper = rc_percentile(&figures[i]->upper, how->draws);
        if (figures[i]->undefined || !isfinite(interval->upper - interval->lower))
            return rc_error(log, NULL,
                            "some draws have no finite result; look for a divisor that can be "
                            "zero, or a slip in an uncertainty or a limit");
    }
    return true;
}

bool rc_simulate(rc_tape *tape, rc_interval *intervals, size_t count, const rc_simulation *how)
{
    return rc_simulate_with(tape, intervals, count, how, rc_best_instruction_set());
}
