/* The buffer of standard output, on every platform. */
#include "os/os.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Not stdio's buffer, which drops its bytes when a non-blocking stream is full. */
static struct {
    char bytes[4096];
    size_t size;
    int error;
    bool is_terminal;
} output;

static bool write_output(const char *bytes, size_t size)
{
    if (!output.error && !os_write_all(OS_OUTPUT, bytes, size))
        output.error = errno;
    errno = output.error;
    return !output.error;
}

bool os_flush(void)
{
    size_t size = output.size;
    output.size = 0;
    return write_output(output.bytes, size);
}

bool os_write(int stream, const char *bytes, size_t size)
{
    if (stream == OS_ERROR)
        return os_write_all(OS_ERROR, bytes, size);
    if (output.error || size > sizeof output.bytes - output.size) {
        if (!os_flush())
            return false;
        if (size > sizeof output.bytes)
            return write_output(bytes, size);
    }
    memcpy(output.bytes + output.size, bytes, size);
    output.size += size;
    if (output.is_terminal && memchr(bytes, '\n', size))
        return os_flush();
    return true;
}

static void flush_at_exit(void)
{
    (void)os_flush();
}

void os_prepare_output(void)
{
    output.is_terminal = os_is_terminal(OS_OUTPUT);
    (void)atexit(flush_at_exit);
}
