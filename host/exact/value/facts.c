#include "exact/value/facts.h"

#include "shared/core/memory.h"

#include <stdlib.h>

enum { FIRST_CAPACITY = 64, HUGE_BYTES = 4 << 20 };

/* Large maps are read at random, and gain from huge pages. */
static fact *allocate(size_t bytes) {
    return bytes < HUGE_BYTES ? calloc(bytes, 1) : memory_map(bytes);
}

void facts_clear(fact_map *map) {
    size_t bytes = map->capacity * sizeof(fact);
    if (bytes < HUGE_BYTES)
        free(map->slots);
    else
        memory_unmap(map->slots, bytes);
}

static bool grow(fact_map *map, uint64_t budget) {
    fact_map larger = {.count = map->count,
                       .capacity = greatest(2 * map->capacity, FIRST_CAPACITY)};
    if ((map->capacity + larger.capacity) * sizeof(fact) > budget) return false;
    larger.slots = allocate(larger.capacity * sizeof(fact));
    if (!larger.slots) return false;
    for (size_t i = 0; i < map->capacity; i++)
        if (map->slots[i].n) *facts_slot(&larger, map->slots[i].n) = map->slots[i];
    facts_clear(map);
    *map = larger;
    return true;
}

fact *facts_get(fact_map *map, uint128 n, uint64_t budget) {
    if (8 * map->count >= 5 * map->capacity && !grow(map, budget)) return NULL;
    fact *slot = facts_slot(map, n);
    if (!slot->n) {
        *slot = (fact){.n = n, .upper = UINT8_MAX};
        map->count++;
    }
    return slot;
}
