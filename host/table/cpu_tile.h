/* One tile of a table on one thread: products, then sums, then the summary. */
#pragma once

#include "run/tally.h"
#include "table/cpu_rough.h"
#include "table/divisors.h"

/* What all threads read. */
typedef struct cpu_table {
    const simd_loops *simd;
    const table_divisor *divisors;
    small_divisors small;
    rough_list rough;
    uint8_t *arena;
    table_piece piece;
} cpu_table;

typedef struct cpu_worker {
    tally found;
    uint8_t *products; /* a tile with its halo, and SIMD_OVERRUN */
    uint32_t overshoot;
} __attribute__((aligned(MAX_LANES))) cpu_worker;

/* products[i] = the cheapest product for tile->lo - tile->halo + i, or at least TABLE_NO_PRODUCT.
 */
void cpu_tile_multiply(uint8_t *products, const cpu_table *table, const table_tile *tile);
icx_status cpu_tile_finish(cpu_worker *worker, const cpu_table *table, const table_tile *tile);
