#include "base/engines.h"
#include "base/gpu_plan.h"
#include "run/placement.h"

#include <stdlib.h>

enum { SHORTEST_PIECE = 1 << 18, SHARED_KEPT_BY_SYSTEM = 1536 };

typedef struct gpu_engine {
    const lattice *divisors;
    base_gpu_plan plan;
    gpu_base *devices[MAX_DEVICES];
} gpu_engine;

static bool sums_match(const gpu_base_sums *device, const uint64_t *counts, int max_excess) {
    gpu_base_sums host = {0};
    uint128 power = 1;
    for (int excess = 0; excess <= max_excess; excess++) {
        host.sum += (uint128)counts[excess] * (unsigned)excess;
        host.m[excess % 3] += counts[excess] * power;
        if (excess % 3 == 2) power *= 3;
    }
    return host.sum == device->sum && host.m[0] == device->m[0] && host.m[1] == device->m[1] &&
           host.m[2] == device->m[2];
}

static icx_status compute(tally *result, void *state, int worker, range part, monitor *watch) {
    (void)watch;
    gpu_engine *self = state;
    uint64_t *counts = result->counts + self->divisors->fixed_cost;
    gpu_base_sums sums;
    TRY(gpu_base_run(counts, &sums, self->devices[worker], part.lo, part.hi));
    /* Records keep only the histogram, so it has to account for the device's sums. */
    if (sums_match(&sums, counts, self->divisors->max_excess)) return ICX_OK;
    return FAIL("a GPU's sums disagree with its histogram; check the card with icx-gpu selftest");
}

static void close_gpu(void *state) {
    gpu_engine *self = state;
    for (int i = 0; i < MAX_DEVICES; i++) gpu_base_close(self->devices[i]);
    base_gpu_plan_clear(&self->plan);
    free(self);
}

icx_status base_open_gpu(engine *result, const lattice *divisors, range share,
                         const placement *place, uint64_t memory) {
    gpu_engine *self = calloc(1, sizeof *self);
    if (!self) return OUT_OF_MEMORY();
    int count = place->device_count;
    *result = (engine){self, count, 0, compute, .close = close_gpu};
    self->divisors = divisors;

    uint64_t size = share.hi - share.lo;
    base_gpu_limits limits = {count > 1 ? greatest(size / 8 / count, SHORTEST_PIECE) : size,
                              GPU_MAX_SHARED, 0};
    TRY(placement_device_memory(&limits.global_bytes, place, memory));
    for (int i = 0; i < count; i++) {
        gpu_device device;
        TRY(gpu_describe(&device, place->devices[i]));
        /* Two blocks on a multiprocessor cover each other's barriers. */
        limits.shared_bytes = least(limits.shared_bytes,
                                    device.shared_per_multiprocessor / 2 - SHARED_KEPT_BY_SYSTEM);
    }
    TRY(base_gpu_plan_init(&self->plan, divisors, limits));
    result->piece = least(limits.residues,
                          self->plan.view.launch_groups * GPU_GROUP * GPU_BASE_LAUNCHES_PER_PIECE);
    for (int i = 0; i < count; i++)
        TRY(gpu_base_open(&self->devices[i], place->devices[i], &self->plan.view));
    return ICX_OK;
}
