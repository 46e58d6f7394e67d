/* A buffer that grows. */
#include "files/files.h"
#include "os/os.h"

#include <string.h>

char *bytes_reserve(file_bytes *bytes, const rc_memory *memory, size_t more)
{
    if (!bytes->data || more > bytes->capacity - bytes->size) {
        size_t capacity = bytes->size + (more > bytes->size / 2 ? more : bytes->size / 2) + 64;
        bytes->data = rc_resize(memory, bytes->data, bytes->capacity, capacity);
        bytes->capacity = capacity;
    }
    return bytes->data + bytes->size;
}

void bytes_add(file_bytes *bytes, const rc_memory *memory, const void *data, size_t size)
{
    memcpy(bytes_reserve(bytes, memory, size), data, size);
    bytes->size += size;
}

void bytes_free(file_bytes *bytes, const rc_memory *memory)
{
    if (bytes->is_mapped)
        os_unmap(bytes->data, bytes->size);
    else if (bytes->data)
        rc_resize(memory, bytes->data, bytes->capacity, 0);
    *bytes = (file_bytes){0};
}

size_t bytes_window_end(const file_bytes *bytes, size_t start)
{
    if (bytes->is_mapped)
        os_let_go(bytes->data, start < bytes->size ? start : bytes->size);
    return start + BYTES_WINDOW < bytes->size ? start + BYTES_WINDOW : bytes->size;
}
