/* Arenas: memory that is released all at once. */
#include "base/base.h"

#include <stdlib.h>
#include <string.h>

enum { SMALLEST_BLOCK = 4096, LARGEST_BLOCK = 1 << 16 };

typedef struct rc_block {
    struct rc_block *next;
    size_t size;
    alignas(double) char bytes[];
} rc_block;

void *rc_resize(const rc_memory *memory, void *block, size_t old_size, size_t size)
{
    void *resized = NULL;
    if (memory)
        resized = memory->resize(memory->context, block, old_size, size);
    else if (size > 0)
        resized = realloc(block, size);
    else
        free(block);
    if (resized || size == 0)
        return resized;
    if (memory)
        memory->exhausted(memory->context);
    abort();
}

static char *add_block(rc_arena *arena, size_t size)
{
    size_t whole = size > SIZE_MAX - sizeof(rc_block) ? SIZE_MAX : sizeof(rc_block) + size;
    rc_block *block = rc_resize(arena->memory, NULL, 0, whole);
    block->next = arena->blocks;
    block->size = whole;
    arena->blocks = block;
    arena->size += whole;
    return block->bytes;
}

void rc_refill(rc_arena *arena)
{
    size_t room = arena->size < LARGEST_BLOCK ? arena->size + 4 * SMALLEST_BLOCK : LARGEST_BLOCK;
    arena->next = add_block(arena, room);
    arena->room = room;
}

void *rc_alloc(rc_arena *arena, size_t size)
{
    return memset(size > SMALLEST_BLOCK ? add_block(arena, size) : rc_take(arena, size + !size), 0,
                  size);
}

char *rc_copy(rc_arena *arena, const char *text, size_t length)
{
    return memcpy(rc_alloc(arena, length + 1), text, length);
}

void rc_arena_free(rc_arena *arena)
{
    while (arena->blocks) {
        rc_block *block = arena->blocks;
        arena->blocks = block->next;
        rc_resize(arena->memory, block, block->size, 0);
    }
    *arena = (rc_arena){.memory = arena->memory};
}
