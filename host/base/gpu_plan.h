/* Lays a base's rows out for the kernels; kernels/kernels.h describes the result. */
#pragma once

#include "base/lattice.h"
#include "kernels.h"

typedef struct base_gpu_plan {
    gpu_base_plan view;
    gpu_link links[GPU_MAX_LINKS];
    uint8_t row_of_slot[GPU_MAX_SHARED / GPU_GROUP + 4];
    LIST(gpu_pattern) patterns;
    LIST(gpu_coarse_task) tasks;
    LIST(gpu_coarse_step) steps;
} base_gpu_plan;

typedef struct base_gpu_limits {
    uint64_t residues, shared_bytes, global_bytes;
} base_gpu_limits;

/* `result` starts zeroed, and is cleared even if this fails. */
icx_status base_gpu_plan_init(base_gpu_plan *result, const lattice *divisors,
                              base_gpu_limits limits);
void base_gpu_plan_clear(base_gpu_plan *plan);
