/* Products with the smallest divisors, which go by byte permutes. */
#pragma once

#include "exact/table/cpu_values.h"

enum { SMALL_DIVISORS = 12, LARGEST_SMALL_DIVISOR = 37, SMALL_BLOCK = 3 << 12 };

typedef struct small_divisors {
    stretch_pattern patterns[SMALL_DIVISORS];
} small_divisors;

/* `result` starts zeroed, and is cleared even if this fails. */
icx_status small_init(small_divisors *result, const table_divisor *divisors,
                      const simd_loops *simd);
void small_clear(small_divisors *small);

/* products[i] = the cheapest such product for first + i, or at least TABLE_NO_PRODUCT. It may write
 * SIMD_OVERRUN more. */
void small_multiply(uint8_t *products, uint64_t first, size_t count, const small_divisors *small,
                    const cpu_values *values, uint64_t window);
