/* For a platform on which no file is mapped: each is read whole. */
#include "os/os.h"

#include <errno.h>

char *os_map(int file, size_t size)
{
    (void)file, (void)size;
    errno = ENOSYS;
    return NULL;
}

void os_let_go(char *view, size_t size)
{
    (void)view, (void)size;
}

void os_unmap(char *view, size_t size)
{
    (void)view, (void)size;
}

void os_will_fill(void *block, size_t size)
{
    (void)block, (void)size;
}
