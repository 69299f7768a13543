/* Opens a table's engine: divides the memory between the backend and the plan, finds the divisors,
 * and gives each device a driver. */
#include "exact/table/engines.h"
#include "shared/core/memory.h"
#include "shared/math/sieve.h"
#include "shared/run/placement.h"
#include "tuning.h"

#include <stdlib.h>

enum {
    SHORT_PIECE = 1 << 27,
    LONG_PIECE = 1 << 30,
    SHORTEST_SHARED_PIECE = 1 << 18,
    PROGRAM_BYTES = 16 << 20
};

/* Above it, trying every divisor on every window outweighs a short piece's values. */
static const uint64_t far_out = UINT64_C(1) << 40;

/* From timings on the CPU, and from the simulator's counts. */
static const table_costs cpu_costs = {.prefix = 1.15, .piece = 50000, .divisors = 0.8};
static const table_costs gpu_costs = {
    .prefix = 0.6, .window = 400, .piece = 50000, .divisors = 0.06};

typedef struct table_engine {
    divisor_list divisors;
    int count;
    table_driver drivers[];
} table_engine;

static icx_status compute(void *found, void *state, int worker, range part, monitor *watch) {
    return table_driver_compute(found, &((table_engine *)state)->drivers[worker], part, watch);
}

static void close_engine(void *state) {
    table_engine *self = state;
    for (int i = 0; i < self->count; i++) table_driver_clear(&self->drivers[i]);
    free(self->divisors.items);
    free(self);
}

/* Plans before it finds the divisors, so that a budget that is too small is refused at once. Under
 * a quarter of the numbers are divisors, for all roots that a table can have. */
static icx_status prepare(table_engine *self, table_plan *plan, table_needs needs, monitor *watch) {
    uint64_t root =
        square_root(greatest(needs.share.hi, SIEVE_SIZE) + TABLE_GROUP + TABLE_MAX_HALO);
    needs.budget -= least(needs.budget / 8, PROGRAM_BYTES);
    needs.fixed_bytes += sizeof(table_driver) + root / 4 * sizeof(table_divisor);
    TRY(table_plan_choose(plan, &needs));
    return divisors_find(&self->divisors, root, watch);
}

static icx_status open_cpu(table_engine *self, table_plan *plan, table_needs needs,
                           const simd_loops *simd, monitor *watch) {
    if (!simd) TRY(simd_select(&simd, watch->options->isa));
    needs.costs = cpu_costs;
    needs.packs_prefix = true;
    needs.budget = memory_budget(watch->options);
    needs.longest_piece = needs.share.hi < far_out ? SHORT_PIECE : LONG_PIECE;
    table_cpu_shape shape =
        table_cpu_fit(options_threads(watch->options), needs.share, needs.budget);
    needs.fixed_bytes = shape.bytes;
    TRY(prepare(self, plan, needs, watch));
    return table_open_cpu(&self->drivers[0].backend, &self->divisors, plan->arena_size, shape, simd,
                          needs.subtracts);
}

static icx_status open_gpus(table_engine *self, table_plan *plan, table_needs needs,
                            const placement *place, monitor *watch) {
    TRY(placement_device_memory(&needs.budget, place, watch->options));
    needs.costs = gpu_costs;
    uint64_t shared_piece =
        greatest((needs.share.hi - needs.share.lo) / 8 / self->count, SHORTEST_SHARED_PIECE);
    needs.longest_piece = self->count > 1 ? least(shared_piece, LONG_PIECE) : LONG_PIECE;
    uint64_t either_side = least(needs.budget, memory_budget(watch->options));

    /* Sharing the far divisors saves only time, so a budget that is too small for it goes without.
     */
    table_gpu_shape shape;
    icx_status status = ICX_REFUSED;
    for (int shares = square_root(needs.share.hi) > GPU_TABLE_FAR_DIVISOR;
         shares >= 0 && status == ICX_REFUSED; shares--) {
        shape = table_gpu_fit(either_side, needs.keeps_top, shares);
        needs.fixed_bytes = shape.bytes;
        status = prepare(self, plan, needs, watch);
    }
    if (status == ICX_REFUSED && needs.budget != watch->options->memory)
        return FAIL("the GPU is out of memory: %s; stop other programs on the card", icx_error());
    for (int i = 0; i < self->count && status == ICX_OK; i++)
        status = table_open_gpu(&self->drivers[i].backend, &self->divisors, plan->arena_size,
                                place->devices[i], shape, watch);
    return status;
}

static icx_status table_open(engine *result, const void *request, range share,
                             const placement *place, monitor *watch) {
    const table_request *table = request;
    if (place->backend == BACKEND_REFERENCE)
        return table_open_reference(result, table->sink, share, watch);
    /* Values go out in order, so one device writes them. */
    int count = place->backend == BACKEND_GPU && !table->sink.receive ? place->device_count : 1;
    table_engine *self = calloc(1, sizeof *self + count * sizeof(table_driver));
    if (!self) return OUT_OF_MEMORY();
    self->count = count;
    *result = (engine){.state = self, .workers = count, .compute = compute, .close = close_engine};

    table_needs needs = {.share = share,
                         .workers = count,
                         .keeps_top = table->sink.receive != NULL,
                         .subtracts = watch->options->subtracts};
    table_plan plan;
    TRY(place->backend == BACKEND_GPU ? open_gpus(self, &plan, needs, place, watch)
                                      : open_cpu(self, &plan, needs, table->simd, watch));
    result->piece = plan.piece;
    for (int i = 0; i < count; i++) {
        self->drivers[i].plan = plan;
        self->drivers[i].sink = table->sink;
        self->drivers[i].divisors = &self->divisors;
        self->drivers[i].subtracts = needs.subtracts;
        self->drivers[i].allowance = table->allowance;
    }
    return ICX_OK;
}

job_method table_method(const table_request *request) {
    return (job_method){.open = table_open,
                        .request = request,
                        .device_stretch = request->sink.receive ? ICX_MAX_TABLE + 1 : LONG_PIECE};
}
