/* Workbooks that are packed side by side, in one scratch folder. */
#define _POSIX_C_SOURCE 200809L
#include "files/xlsx_write.h"

#include <errno.h>
#include <pthread.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>

enum { THREADS = 4, BOOKS_EACH = 10, ROWS = 200 };

typedef struct job {
    const char *scratch;
    int number, same;
    char *alone;
    size_t size;
} job;

static char *packed(const job *own, size_t *size)
{
    lxw_workbook *book = workbook_new(NULL);
    lxw_worksheet *sheet = workbook_add_worksheet(book, "A");
    for (lxw_row_t row = 0; row < ROWS; row++)
        worksheet_write_number(sheet, row, 0, own->number + row / 7.0, NULL);
    char *bytes = xlsx_pack(book, own->scratch, size);
    const int cause = errno;
    lxw_workbook_free(book);
    errno = cause;
    return bytes;
}

static void *pack_many(void *argument)
{
    job *own = argument;
    for (int i = 0; i < BOOKS_EACH; i++) {
        size_t size = 0;
        char *bytes = packed(own, &size);
        own->same += bytes && size == own->size && memcmp(bytes, own->alone, size) == 0;
        free(bytes);
    }
    return NULL;
}

static void threads_give_the_same_bytes_and_leave_no_file(void **state)
{
    (void)state;
    char scratch[] = "/tmp/refcarbon-test-XXXXXX";
    assert_non_null(mkdtemp(scratch));
    job jobs[THREADS];
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) {
        jobs[i] = (job){.scratch = scratch, .number = i};
        jobs[i].alone = packed(&jobs[i], &jobs[i].size);
        assert_non_null(jobs[i].alone);
    }
    for (int i = 0; i < THREADS; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, pack_many, &jobs[i]), 0);
    for (int i = 0; i < THREADS; i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
        assert_int_equal(jobs[i].same, BOOKS_EACH);
        free(jobs[i].alone);
    }
    assert_int_equal(rmdir(scratch), 0);

    assert_null(packed(&jobs[0], &jobs[0].size));
    assert_int_equal(errno, ENOENT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_give_the_same_bytes_and_leave_no_file)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
