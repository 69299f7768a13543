/* What runs tiles: CPU threads, or one GPU. For each piece the calls are begin, run for each batch
 * of independent tiles, and end. While writing, a batch is fetched after it is run, and awaited
 * only after the next has started. */
#pragma once

#include "exact/table/divisors.h"
#include "shared/core/monitor.h"
#include "shared/run/tally.h"
#include "shared/simd/simd.h"

/* An overshoot is by how many ones a value passed its tile's trusted_ones. If it is not 0, the
 * values and the tally are void. */
typedef struct table_backend {
    void *state;
    uint32_t tile, batch; /* values in a tile, with its halos; tiles in a batch */
    /* If above 1, a window is cut into a multiple of `width` equal tiles, but none shorter than
     * `shortest_shared_tile` for that. */
    uint32_t width, shortest_shared_tile;
    icx_status (*begin)(void *state, const table_piece *piece, uint64_t resident, monitor *watch);
    icx_status (*run)(void *state, const table_tile *tiles, size_t count, monitor *watch);
    icx_status (*fetch)(void *state, int slot, uint64_t position, size_t count);
    icx_status (*await)(const uint8_t **values, uint32_t *overshoot, void *state, int slot);
    icx_status (*end)(tally *result, uint32_t *overshoot, void *state);
    void (*close)(void *state);
} table_backend;

typedef struct table_cpu_shape {
    int threads;
    uint32_t tile;
    uint64_t rough_most, end; /* for the lists of cpu_rough.h */
    uint64_t bytes;           /* beside the arena */
} table_cpu_shape;

/* Smaller tiles, and then fewer threads, where the budget is small. */
table_cpu_shape table_cpu_fit(int threads, range share, uint64_t budget);

typedef struct table_gpu_shape {
    uint32_t batch, far_cells; /* tiles; cells for the products of far divisors (gpu_launch.h) */
    uint64_t bytes;            /* beside the arena and the divisors, on the device or the host */
} table_gpu_shape;

table_gpu_shape table_gpu_fit(uint64_t budget, bool writes, bool shares_far_divisors);

/* Both keep `divisors`. Once they have set `close`, the caller calls it even if they fail. */
icx_status table_open_cpu(table_backend *result, const divisor_list *divisors, uint64_t arena_size,
                          table_cpu_shape shape, const simd_loops *simd, bool subtracts);
icx_status table_open_gpu(table_backend *result, const divisor_list *divisors, uint64_t arena_size,
                          int device, table_gpu_shape shape, monitor *watch);
