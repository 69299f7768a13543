/* Lays a base's rows out for the kernels; kernels/base_plan.h describes the result. gpu_plan.c
 * chooses the launch and the period, gpu_tile.c the fine rows, and gpu_coarse.c places the rest. */
#pragma once

#include "base_plan.h"
#include "shared/rows/lattice.h"
#include "shared/util/list.h"

enum { WARP = 32 };

/* A fine row, or the copy of a coarse one. */
typedef struct tile_row {
    size_t index;   /* in the lattice */
    uint32_t first; /* its first slot, or for a copy its first word among the copies */
    uint32_t count; /* of those */
} tile_row;

typedef struct base_gpu_plan {
    gpu_base_plan view;
    const lattice *divisors;
    uint32_t column[MAX_PRIMES]; /* of each prime of the base */

    /* The fine rows come first, by rising divisor. */
    tile_row tile_rows[GPU_MAX_TILE_ROWS];
    size_t fine_count, tile_row_count;
    gpu_link links[GPU_MAX_LINKS];
    uint8_t *image;

    uint32_t *places; /* [row]: its first part among the coarse rows, or GPU_NO_STEP */
    LIST(gpu_pattern) patterns;
    LIST(gpu_coarse_task) tasks;
    LIST(gpu_coarse_level) levels;
    LIST(uint32_t) children;
} base_gpu_plan;

typedef struct base_gpu_limits {
    uint64_t residues, shared_bytes, global_bytes;
} base_gpu_limits;

/* `result` starts zeroed, and is cleared even if this fails. It keeps `divisors`. */
icx_status base_gpu_plan_init(base_gpu_plan *result, const lattice *divisors,
                              base_gpu_limits limits);
void base_gpu_plan_clear(base_gpu_plan *plan);

/* The words of the longest lane in a launch. */
static inline uint64_t base_gpu_lane(const gpu_base_plan *view) {
    return greatest(view->period,
                    view->launch - least(view->launch, (GPU_LANES - 1) * view->period));
}

/* The stages of base_gpu_plan_init, in their order. The first two are tried for each launch size.
 */

/* The longest tile that fits, with its rows, slots and levels. */
icx_status gpu_tile_choose(base_gpu_plan *plan, uint64_t shared_bytes);
/* Fills `places`, and returns how many parts the coarse rows have. */
uint64_t gpu_coarse_place(base_gpu_plan *plan);
icx_status gpu_coarse_schedule(base_gpu_plan *plan);
icx_status gpu_tile_link(base_gpu_plan *plan);
