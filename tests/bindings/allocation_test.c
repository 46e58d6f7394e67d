/*
 * Makes each allocation of a run fail in turn, with all after it, as when memory has run out.
 * The linker sends our own calls of realloc and free here; Lua's and the arenas' all go that way.
 * `make test` tries a sample of the allocations, and `make check` every one.
 */
#define _POSIX_C_SOURCE 200809L
#include "../engine/support.h"
#include "cli/cli.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CLEAN = 1, LEAKED = 100 };

static struct {
    long count, stride, blocks, crashed_at;
    bool is_child;
} heap;

void *__real_realloc(void *block, size_t size);
void __real_free(void *block);

/* At each allocation a copy of the process goes on without memory, so no run is made twice. */
void *__wrap_realloc(void *block, size_t size)
{
    if (!heap.is_child && heap.stride && heap.count++ % heap.stride == 0) {
        int status = 0;
        pid_t child = fork();
        heap.is_child = child == 0;
        if (child &&
            (waitpid(child, &status, 0) < 0 || !WIFEXITED(status) || WEXITSTATUS(status) > CLEAN))
            heap.crashed_at = heap.count;
    }
    if (heap.is_child)
        return NULL;
    heap.blocks += !block;
    return __real_realloc(block, size);
}

void __wrap_free(void *block)
{
    heap.blocks -= block != NULL;
    __real_free(block);
}

static void no_failed_allocation_crashes_or_leaks(void **state)
{
    (void)state;
    const char *stride = getenv("ALLOCATION_STRIDE");
    char *arguments[] = {"refcarbon", "run",  "scripts/inventories/exampland",
                         "--year",    "2019", NULL};
    int saved[] = {dup(STDOUT_FILENO), dup(STDERR_FILENO)}, nowhere = open("/dev/null", O_WRONLY);
    assert_true(fflush(NULL) == 0 && dup2(nowhere, STDOUT_FILENO) >= 0 &&
                dup2(nowhere, STDERR_FILENO) >= 0);
    heap.stride = stride ? strtol(stride, NULL, 10) : 97;
    int status = cli_main((int)COUNT_OF(arguments) - 1, arguments);
    if (heap.is_child)
        _exit(heap.blocks ? LEAKED : status);
    heap.stride = 0;
    assert_true(fflush(NULL) == 0 && dup2(saved[0], STDOUT_FILENO) >= 0 &&
                dup2(saved[1], STDERR_FILENO) >= 0);
    assert_int_equal(status, 0);
    assert_int_equal(heap.blocks, 0);
    assert_true(heap.count > 1000);
    assert_int_equal(heap.crashed_at, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_failed_allocation_crashes_or_leaks)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
