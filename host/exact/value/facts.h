/* What is known about numbers, in a hash table with open addressing. */
#pragma once

#include "shared/util/error.h"
#include "shared/util/integers.h"

#include <stdbool.h>

/* Ones are counted from extremes_least_ones(n), so that they fit a byte. */
typedef struct fact {
    uint128 n;             /* 0 in a free slot */
    uint64_t part;         /* the smaller term or factor of n's best formula */
    uint32_t divisors;     /* where its list of divisors starts; 0 before it is factored */
    uint8_t lower;         /* f(n) is at least this */
    uint8_t product_lower; /* every product for n takes at least this */
    uint8_t upper;         /* `part` achieves this; UINT8_MAX if there is none yet */
    uint8_t join : 7;      /* the term_kind that joins `part` and the rest */
    uint8_t is_busy : 1;   /* a thread is at work on n */
} fact;

/* A zeroed map is empty. */
typedef struct fact_map {
    fact *slots;
    size_t count, capacity;
} fact_map;

static inline uint64_t facts_hash(uint128 n) {
    return ((uint64_t)n ^ (uint64_t)(n >> 64) * 31) * UINT64_C(0x9e3779b97f4a7c15);
}

/* Where the search for n starts. The map must not be empty. */
static inline size_t facts_home(const fact_map *map, uint128 n) {
    return facts_hash(n) >> __builtin_clzll(map->capacity - 1);
}

/* The slot that holds n, or the free one where it would go. */
static inline fact *facts_slot(const fact_map *map, uint128 n) {
    size_t index = facts_home(map, n);
    while (map->slots[index].n && map->slots[index].n != n)
        index = (index + 1) & (map->capacity - 1);
    return &map->slots[index];
}

static inline const fact *facts_find(const fact_map *map, uint128 n) {
    const fact *slot = map->count ? facts_slot(map, n) : NULL;
    return slot && slot->n ? slot : NULL;
}

static inline void facts_prefetch(const fact_map *map, uint128 n) {
    if (map->count) __builtin_prefetch(&map->slots[facts_home(map, n)]);
}

/* Finds n or adds it, which moves the other facts. NULL if that needs more than `budget` bytes. */
fact *facts_get(fact_map *map, uint128 n, uint64_t budget);
void facts_clear(fact_map *map);
