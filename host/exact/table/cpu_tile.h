/* One tile of a table on one thread. It goes a segment at a time, within the second cache:
 * products, then sums, then the summary. */
#pragma once

#include "exact/table/cpu_rough.h"
#include "exact/table/cpu_small.h"
#include "exact/table/divisors.h"
#include "shared/run/tally.h"

enum {
    BATCH = 64,                                 /* divisors whose loads overlap */
    NEAR_DIVISORS = SMALL_DIVISORS + 9 * BATCH, /* which each segment visits */
    ROUGH_TIERS = 3,
    SEGMENT_BITS = 18,
    SEGMENT = 1 << SEGMENT_BITS,
    MOST_SEGMENTS = 32,
    SEGMENT_MARGIN = 2 * TABLE_MAX_HALO,
    /* Entries; the odd line keeps the buckets' ends in different sets of the cache. */
    BUCKET_SIZE = SEGMENT / 2 + 16
};

/* What all threads read. */
typedef struct cpu_table {
    cpu_values values;
    const table_divisor *divisors;
    size_t divisor_count;
    small_divisors small;
    rough_list rough[ROUGH_TIERS]; /* by rising `splitters` */
} cpu_table;

typedef struct cpu_worker {
    tally found;
    uint8_t *products; /* a segment, with SEGMENT_MARGIN before it and SIMD_OVERRUN after */
    uint32_t *buckets; /* one for each segment, if a tile has several */
    uint32_t *bucket_ends[MOST_SEGMENTS];
    uint32_t overshoot;
} __attribute__((aligned(MAX_LANES))) cpu_worker;

/* The rough lists for a table that ends at `end`, of which the first covers the m below `most`. */
uint64_t cpu_lists_bytes(uint64_t most, uint64_t end);
icx_status cpu_lists_init(cpu_table *table, uint64_t most, uint64_t end);
void cpu_lists_clear(cpu_table *table);
/* Covers nearly all m of a prefix that reaches `resident`, as far as there is room. */
icx_status cpu_lists_extend(cpu_table *table, uint64_t resident, int threads, monitor *watch);

/* products[i] = the cheapest product of the first divisors for numbers.lo + i, or at least
 * TABLE_NO_PRODUCT. It may write SIMD_OVERRUN more. */
void cpu_multiply(uint8_t *products, const cpu_table *table, uint64_t window, range numbers,
                  size_t divisor_count);
/* Lists the products of a tile's largest divisors in the buckets. Returns how many divisors are
 * left for each segment to try. */
size_t cpu_tile_fill_buckets(cpu_worker *worker, const cpu_table *table, const table_tile *tile);
/* All products for that segment of the tile's cells, in worker->products. */
void cpu_tile_multiply(cpu_worker *worker, const cpu_table *table, const table_tile *tile,
                       size_t segment, size_t near_count);
/* The values of a tile, or of a part of one, whose cells' products start at `products`. */
icx_status cpu_tile_finish(cpu_worker *worker, const cpu_table *table, const table_tile *tile,
                           const uint8_t *products);
