/* A hash map that lives in an arena. */
#include "base/base.h"

enum { SMALLEST_MAP = 64 };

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
