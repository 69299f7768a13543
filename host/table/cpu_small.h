/* Products with the smallest divisors, which go by byte permutes. */
#pragma once

#include "simd/simd.h"
#include "table_tile.h"

enum { SMALL_DIVISORS = 12, LARGEST_SMALL_DIVISOR = 37 };

typedef struct small_divisors {
    const simd_loops *simd;
    stretch_pattern patterns[SMALL_DIVISORS];
} small_divisors;

/* `result` starts zeroed, and is cleared even if this fails. */
icx_status small_init(small_divisors *result, const table_divisor *divisors,
                      const simd_loops *simd);
void small_clear(small_divisors *small);

/* products[i] = the cheapest such product for first + i, or at least TABLE_NO_PRODUCT. */
void small_multiply(uint8_t *products, uint64_t first, size_t count, const small_divisors *small,
                    const uint8_t *arena, const table_piece *piece, uint32_t window);
