/* A base on one or more GPUs, with a few tiles of its launches recomputed on the CPU. */
#include "bounds/base/engines.h"
#include "bounds/base/gpu_plan.h"
#include "kernels.h"
#include "shared/rows/cpu_rows.h"
#include "shared/run/guard.h"
#include "shared/run/placement.h"

#include <stdlib.h>

enum { SHORTEST_PIECE = 1 << 18, GUARD_BYTES = 1 << 20 };

typedef struct gpu_worker {
    gpu_base *device;
    guard checks;
    uint8_t *rows; /* for the checks */
} gpu_worker;

typedef struct gpu_engine {
    const lattice *divisors;
    base_gpu_plan plan;
    cpu_rows on_cpu;
    gpu_worker workers[MAX_DEVICES];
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

static icx_status recompute(const gpu_engine *self, gpu_worker *worker,
                            const gpu_base_witness *witness) {
    guard_begin(&worker->checks);
    uint64_t counts[ICX_COSTS] = {0};
    range whole = {.lo = UINT64_MAX};
    for (int lane = 0; lane < GPU_LANES; lane++) {
        range run = {witness->lo[lane], witness->hi[lane]};
        if (run.lo == run.hi) continue;
        cpu_rows_count(counts, &self->on_cpu, worker->rows, run);
        whole = (range){least(whole.lo, run.lo), run.hi};
    }

    bool agreed = true;
    for (int excess = 0; excess < ICX_COSTS; excess++)
        agreed = agreed && counts[excess] == witness->counts[excess];
    return guard_end(&worker->checks, agreed, "the residues", whole);
}

static icx_status compute(void *found, void *state, int index, range part, monitor *watch) {
    tally *result = found;
    (void)watch;
    gpu_engine *self = state;
    gpu_worker *worker = &self->workers[index];
    /* One from each quarter, so that both the first and the later rounds of tiles are seen. */
    gpu_base_witness witnesses[GPU_BASE_WITNESSES];
    uint64_t quarter = (part.hi - part.lo) / GPU_BASE_WITNESSES;
    for (uint64_t k = 0, lo = part.lo; k < GPU_BASE_WITNESSES; k++, lo += quarter)
        witnesses[k].residue = guard_pick(&worker->checks, (range){lo, lo + quarter});

    uint64_t *counts = result->counts + self->divisors->fixed_cost;
    gpu_base_sums sums;
    TRY(gpu_base_run(counts, &sums, witnesses, worker->device, part.lo, part.hi));

    bool due = guard_is_due(&worker->checks);
    for (int k = 0; due && k < GPU_BASE_WITNESSES; k++) TRY(recompute(self, worker, &witnesses[k]));
    /* Records keep only the histogram, so it has to account for the device's sums. */
    guard_begin(&worker->checks);
    return guard_end(&worker->checks, sums_match(&sums, counts, self->divisors->max_excess),
                     "the sums over the residues", part);
}

static void close_gpu(void *state) {
    gpu_engine *self = state;
    for (int i = 0; i < MAX_DEVICES; i++) {
        gpu_base_close(self->workers[i].device);
        free(self->workers[i].rows);
    }
    base_gpu_plan_clear(&self->plan);
    cpu_rows_clear(&self->on_cpu);
    free(self);
}

static icx_status find_limits(base_gpu_limits *result, uint64_t size, const placement *place,
                              const icx_options *options) {
    int count = place->device_count;
    *result =
        (base_gpu_limits){.residues = count > 1 ? greatest(size / 8 / count, SHORTEST_PIECE) : size,
                          .shared_bytes = GPU_BASE_MOST_SHARED};
    for (int i = 0; i < count; i++) {
        gpu_device device;
        TRY(gpu_describe(&device, place->devices[i]));
        uint64_t bytes = device.shared_per_multiprocessor;
        if (bytes / GPU_BASE_BLOCKS >= GPU_BASE_LEAST_SHARED) bytes /= GPU_BASE_BLOCKS;
        result->shared_bytes = least(result->shared_bytes, bytes - GPU_BASE_SHARED_KEPT);
    }
    return placement_device_memory(&result->global_bytes, place, options);
}

icx_status base_open_gpu(engine *result, const lattice *divisors, range share,
                         const placement *place, monitor *watch) {
    gpu_engine *self = calloc(1, sizeof *self);
    if (!self) return OUT_OF_MEMORY();
    *result = (engine){
        .state = self, .workers = place->device_count, .compute = compute, .close = close_gpu};
    self->divisors = divisors;

    base_gpu_limits limits;
    TRY(find_limits(&limits, share.hi - share.lo, place, watch->options));
    TRY(base_gpu_plan_init(&self->plan, divisors, limits));
    result->piece = least(limits.residues, self->plan.view.launch * GPU_BASE_LAUNCHES_PER_PIECE);

    const simd_loops *simd = NULL;
    TRY(simd_select(&simd, watch->options->isa));
    TRY(cpu_rows_init(&self->on_cpu, divisors, simd));
    cpu_rows_plan_all(&self->on_cpu, (uint64_t)self->plan.view.tile.shape.groups * GPU_GROUP,
                      GUARD_BYTES);
    for (int i = 0; i < place->device_count; i++) {
        gpu_worker *worker = &self->workers[i];
        guard_init(&worker->checks, place->devices[i], watch);
        worker->rows = aligned_alloc(MAX_LANES, self->on_cpu.bytes);
        if (!worker->rows) return OUT_OF_MEMORY();
        TRY(gpu_base_open(&worker->device, place->devices[i], &self->plan.view));
    }
    return ICX_OK;
}

icx_status base_gpu_sizes(uint64_t *round, uint64_t *launch, uint64_t base, int device,
                          const icx_options *options) {
    lattice divisors;
    TRY(lattice_init(&divisors, base));
    placement place = {.backend = BACKEND_GPU, .devices = {device}, .device_count = 1};
    monitor watch;
    monitor_init(&watch, options, 0);
    engine machine = {0};
    icx_status status = base_open_gpu(&machine, &divisors, (range){0, base}, &place, &watch);
    const gpu_engine *self = machine.state;
    if (status == ICX_OK) {
        *round = gpu_base_round(self->workers[0].device);
        *launch = self->plan.view.launch;
    }
    if (machine.close) machine.close(machine.state);
    lattice_clear(&divisors);
    return status;
}
