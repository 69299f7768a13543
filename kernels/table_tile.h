/* The unit of work in a table, and the arithmetic that the CPU and the GPU share. Plain C.
 *
 * All values lie in one arena: first the prefix f(0), f(1), ..., then the windows of the present
 * piece [A, B). Window d holds about [A / d, B / d), and its f(n) is arena[shifts[d] + n]. */
#pragma once

#include "icx.h"

#ifdef __CUDACC__
#define TABLE_FUNCTION __device__ inline
#else
#define TABLE_FUNCTION static inline
#endif

enum {
    TABLE_GROUP = 16,      /* tiles, halos and windows are whole groups */
    TABLE_MAX_HALO = 2048, /* a run that needs more fails; see docs/tables.md */
    TABLE_NO_PRODUCT = 127,
    TABLE_WEIGHT_CELLS = 8192
};

/* A factor that no product builds optimally. */
typedef struct table_divisor {
    uint64_t reciprocal; /* (2^64 - 1) div value */
    uint32_t value, cost;
} table_divisor;

typedef struct table_tile {
    uint64_t lo;
    uint32_t window, count, divisor_count;
    uint16_t halo;
    uint8_t least_ones, trusted_ones; /* f is at least the one; the halo suffices up to the other */
} table_tile;

typedef struct table_piece {
    const uint64_t *shifts;
    const uint32_t *weights;         /* for n: [(n >> weight_shift) - TABLE_WEIGHT_CELLS] */
    uint64_t counted_lo, counted_hi; /* within window 1 */
    uint32_t window_count, weight_shift, keeps_top;
    uint32_t subtracts; /* then a tile has its halo on both sides */
    uint32_t packs_top; /* window 1 joins a prefix that is packed (host/exact/table/cpu_values.h) */
} table_piece;

/* The numbers that a tile needs products for, from lo - halo. */
TABLE_FUNCTION uint32_t table_cells(const table_tile *tile, uint32_t subtracts) {
    return tile->count + (tile->halo << subtracts);
}

/* Where f(n div divisor) is, less n div divisor, for a tile of `window`. */
TABLE_FUNCTION uint64_t table_source_shift(const table_piece *piece, uint32_t window,
                                           uint32_t divisor) {
    uint64_t source = (uint64_t)window * divisor;
    return source <= piece->window_count ? piece->shifts[source] : 0;
}

/* The least m with m * divisor >= n, for 1 <= n < 2^63. The estimate is at most 1 short. */
TABLE_FUNCTION uint64_t table_first_cofactor(uint64_t n, table_divisor divisor) {
#ifdef __CUDACC__
    uint64_t quotient = __umul64hi(n - 1, divisor.reciprocal);
#else
    uint64_t quotient =
        (uint64_t)(__extension__(unsigned __int128)(n - 1) * divisor.reciprocal >> 64);
#endif
    return quotient + 1 + ((uint32_t)(n - 1) - (uint32_t)quotient * divisor.value >= divisor.value);
}

/* f(n) from every summand in the halo, where product[-a] is the best product for n - a. With
 * subtraction a may be negative. The summand of the result is 0 unless n is an exception. */
TABLE_FUNCTION icx_exception table_settle(uint64_t n, const uint8_t *product, const uint8_t *f,
                                          int halo, uint32_t subtracts) {
    icx_exception best = {n, 0, *product};
    uint32_t from_neighbour = UINT32_MAX; /* f(n - 1) + 1, or f(n + 1) + 1 */
    for (int size = 1; size <= halo; size++) {
        uint32_t beside = subtracts && f[size + 1] < f[size - 1] ? f[size + 1] : f[size - 1];
        for (int a = size; a >= (subtracts ? -size : size); a -= 2 * size) {
            uint32_t ones = product[-a] + f[size], ending_in_one = product[-a] + beside + 1;
            if (ending_in_one < from_neighbour) from_neighbour = ending_in_one;
            if (ones >= best.complexity) continue;
            best.complexity = ones;
            best.summand = (uint32_t)a;
        }
    }
    if (from_neighbour == best.complexity) best.summand = 0;
    return best;
}
