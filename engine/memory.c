/* Arenas, and the hash map that lives in them. */
#include "internal.h"

#include <stdlib.h>
#include <string.h>

enum { SMALLEST_BLOCK = 4096, LARGEST_BLOCK = 1 << 16, SMALLEST_MAP = 64 };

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

typedef struct rc_slot {
    const char *key;
    size_t length;
    void *value;
} rc_slot;

static size_t hash(const char *key, size_t length)
{
    const uint64_t golden = 0x9E3779B97F4A7C15U;
    uint64_t sum = length;
    for (uint64_t word = 0; length >= sizeof word; key += sizeof word, length -= sizeof word) {
        memcpy(&word, key, sizeof word);
        sum = (sum ^ word) * golden;
        sum ^= sum >> 32;
    }
    while (length--)
        sum = sum * 257 + (unsigned char)*key++;
    return (size_t)(sum * golden >> 32);
}

static rc_slot *probe(const rc_map *map, const void *key, size_t length)
{
    for (size_t at = hash(key, length);; at++) {
        rc_slot *slot = &map->slots[at & (map->capacity - 1)];
        if (!slot->key || (slot->length == length && memcmp(slot->key, key, length) == 0))
            return slot;
    }
}

static void grow(rc_map *map, rc_arena *arena)
{
    rc_map larger = {.count = map->count};
    larger.capacity = map->capacity ? 2 * map->capacity : SMALLEST_MAP;
    larger.slots = rc_alloc(arena, larger.capacity * sizeof(rc_slot));
    for (size_t i = 0; i < map->capacity; i++)
        if (map->slots[i].key)
            *probe(&larger, map->slots[i].key, map->slots[i].length) = map->slots[i];
    *map = larger;
}

void **rc_map_at(rc_map *map, rc_arena *arena, const void *key, size_t length)
{
    if (2 * map->count >= map->capacity)
        grow(map, arena);
    rc_slot *slot = probe(map, key, length);
    if (!slot->key) {
        *slot = (rc_slot){.key = rc_copy(arena, key, length), .length = length};
        map->count++;
    }
    return &slot->value;
}

void *rc_map_get(const rc_map *map, const void *key, size_t length)
{
    return map->capacity ? probe(map, key, length)->value : NULL;
}
