/* The cofactors of a table, on their way to products. The compiler vectorises both loops. */
#pragma once

#include "shared/simd/lanes.h"
#include "shared/simd/simd.h"

static void unpack_nibbles(uint8_t *restrict values, const uint8_t *restrict packed, size_t bytes,
                           uint8_t lowest) {
    const uint16_t both = 0x0101, nibbles = 0x0f0f;
    const uint16_t base = lowest * both, to_offset = (uint16_t)(-lowest & 15) * both;
    for (size_t i = 0; i < bytes; i++) {
        uint16_t pair = (uint16_t)(packed[i] | packed[i] << 4) & nibbles;
        pair = (uint16_t)(((pair + to_offset) & nibbles) + base);
        memcpy(values + 2 * i, &pair, sizeof pair);
    }
}

static void place_multiples(placed_multiples *result, const uint32_t *entries, size_t count,
                            uint32_t divisor, uint32_t cost, uint32_t first) {
    typedef uint32_t words __attribute__((vector_size(ENTRIES_AT_ONCE * sizeof(uint32_t))));
    for (size_t i = 0; i < count; i += ENTRIES_AT_ONCE) {
        words each;
        memcpy(&each, entries + i, sizeof each);
        words cells = (each * divisor - first) & ENTRY_PLACE,
              ones = (each >> ENTRY_PLACE_BITS) + cost;
        memcpy(result->cells + i, &cells, sizeof cells);
        memcpy(result->ones + i, &ones, sizeof ones);
    }
}
