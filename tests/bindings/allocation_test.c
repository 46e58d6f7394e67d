/*
 * Makes an allocation fail, with all after it, as when memory has run out. The linker sends our own
 * calls of realloc and free here; Lua's and the arenas' all go that way. `make test` tries a few
 * allocations of each run. `make check` tries every one of a plain run, and hundreds of the others.
 */
#define _POSIX_C_SOURCE 200809L
#include "../engine/support.h"
#include "cli/cli.h"

#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CLEAN = 1, LEAKED = 100, SLOTS = 1 << 22 };

static struct {
    pthread_mutex_t lock;
    long count, fails_from; /* 0 for never */
    long stride; /* at each such allocation, a copy of the process goes on without memory */
    long blocks, crashed_at;
    unsigned char
        owned[SLOTS]; /* by a hash of the address; libraries allocate others that we free */
} heap = {.lock = PTHREAD_MUTEX_INITIALIZER};

void *__real_realloc(void *block, size_t size);
void __real_free(void *block);

static unsigned char *slot_of(const void *block)
{
    return &heap.owned[(uintptr_t)block / 16 % SLOTS];
}

static void disown(const void *block)
{
    if (block && *slot_of(block)) {
        --*slot_of(block);
        heap.blocks--;
    }
}

static bool ended_cleanly(pid_t child)
{
    int status = 0;
    return waitpid(child, &status, 0) > 0 && WIFEXITED(status) && WEXITSTATUS(status) <= CLEAN;
}

static void try_without_memory(void)
{
    pid_t child = fork();
    if (child == 0) {
        heap.fails_from = heap.count;
        heap.stride = 0;
    } else if (!ended_cleanly(child)) {
        heap.crashed_at = heap.count;
    }
}

void *__wrap_realloc(void *block, size_t size)
{
    void *resized = NULL;
    pthread_mutex_lock(&heap.lock);
    if (++heap.count && heap.stride && heap.count % heap.stride == 0)
        try_without_memory();
    if (!heap.fails_from || heap.count < heap.fails_from) {
        disown(block);
        resized = __real_realloc(block, size);
        ++*slot_of(resized);
        heap.blocks++;
    }
    pthread_mutex_unlock(&heap.lock);
    return resized;
}

void __wrap_free(void *block)
{
    pthread_mutex_lock(&heap.lock);
    disown(block);
    pthread_mutex_unlock(&heap.lock);
    __real_free(block);
}

/* Runs the command in silence. If memory was made to fail, this process ends with it. */
static int run(char **arguments)
{
    int saved[] = {dup(STDOUT_FILENO), dup(STDERR_FILENO)}, nowhere = open("/dev/null", O_WRONLY);
    assert_true(fflush(NULL) == 0 && dup2(nowhere, STDOUT_FILENO) >= 0 &&
                dup2(nowhere, STDERR_FILENO) >= 0);
    heap.count = 0;
    int status = cli_main(0, arguments);
    if (heap.fails_from)
        _exit(heap.blocks ? LEAKED : status);
    assert_true(dup2(saved[0], STDOUT_FILENO) >= 0 && dup2(saved[1], STDERR_FILENO) >= 0);
    assert_true(close(saved[0]) == 0 && close(saved[1]) == 0 && close(nowhere) == 0);
    assert_int_equal(heap.blocks, 0);
    assert_true(heap.count > 1000);
    return status;
}

static bool is_thorough(void)
{
    return getenv("EVERY_ALLOCATION") != NULL;
}

static void a_plain_run(void **state)
{
    (void)state;
    heap.stride = is_thorough() ? 1 : 197;
    int status = run(
        (char *[]){"refcarbon", "run", "scripts/inventories/exampland", "--year", "2019", NULL});
    heap.stride = 0;
    assert_int_equal(status, 0);
    assert_int_equal(heap.crashed_at, 0);
}

/* A run that writes files or starts threads cannot be copied, so each try begins anew. */
static void try_from_the_start(char **arguments)
{
    assert_int_equal(run(arguments), 0);
    const long count = heap.count, tries = is_thorough() ? 200 : 5;
    for (long i = 1; i <= tries; i++) {
        const long first = count - (count - 1000) * (i - 1) / tries - i % 7;
        pid_t child = fork();
        if (child == 0) {
            heap.fails_from = first;
            run(arguments);
        }
        if (!ended_cleanly(child))
            fail_msg("it crashed or leaked when allocation %ld of %ld failed", first, count);
    }
}

static void writing_a_folder_and_reading_its_workbook(void **state)
{
    (void)state;
    char folder[] = "/tmp/refcarbon-test-XXXXXX";
    assert_non_null(mkdtemp(folder));
    rc_text out = rc_say("%s/out", folder), book = rc_say("%s/out/tables-2019.xlsx", folder);
    try_from_the_start((char *[]){"refcarbon", "run", "scripts/inventories/exampland", "--year",
                                  "2019-2020", "--threads", "2", "--out", out.text, NULL});
    assert_int_equal(run((char *[]){"refcarbon", "verify", out.text, NULL}), 0);
    try_from_the_start((char *[]){"refcarbon", "run", book.text, NULL});
    /* NOLINTNEXTLINE(cert-env33-c): the name is our own */
    assert_int_equal(system(rc_say("rm -r %s", folder).text), 0);
}

static void monte_carlo(void **state)
{
    (void)state;
    try_from_the_start((char *[]){"refcarbon", "uncertainty", "scripts/inventories/exampland",
                                  "--approach", "2", "--draws", "5000", NULL});
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_plain_run),
                                       cmocka_unit_test(writing_a_folder_and_reading_its_workbook),
                                       cmocka_unit_test(monte_carlo)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
