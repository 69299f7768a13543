/* The backend of a table on one GPU. */
#include "exact/table/backend.h"
#include "exact/table/gpu_guard.h"
#include "exact/table/gpu_launch.h"
#include "shared/math/sieve.h"

#include <stdlib.h>

enum { FEWEST_TILES = 4, MOST_TILES = 8192, DEVICE_BYTES = 160 << 10, BUDGET_SHARES = 16 };

typedef struct gpu_backend {
    gpu_table *device;
    launch_builder launches;
    table_piece piece;
    guard checks;
    bool has_checked_a_result; /* and not only the windows and the prefix that lead to one */
} gpu_backend;

static icx_status begin(void *state, const table_piece *piece, uint64_t resident, monitor *watch) {
    (void)resident;
    (void)watch;
    gpu_backend *self = state;
    self->piece = *piece;
    return gpu_table_begin(self->device, piece);
}

static icx_status launch(gpu_backend *self, const gpu_table_launch *work, const table_tile *tiles) {
    bool is_result = tiles->window == 1 && self->piece.counted_lo < self->piece.counted_hi;
    if (!guard_is_due(&self->checks) && (!is_result || self->has_checked_a_result))
        return gpu_table_run(self->device, work, SIZE_MAX);

    self->has_checked_a_result |= is_result;
    size_t witness = guard_pick(&self->checks, (range){0, work->tile_count});
    TRY(gpu_table_run(self->device, work, witness));
    return table_guard_tile(&self->checks, self->device, &tiles[witness], &self->piece,
                            self->launches.divisors);
}

static icx_status run(void *state, const table_tile *tiles, size_t count, monitor *watch) {
    gpu_backend *self = state;
    gpu_table_launch work;
    for (size_t done = 0; done < count; done += work.tile_count) {
        TRY(monitor_poll(watch));
        TRY(launch_build(&work, &self->launches, tiles + done, count - done));
        TRY(launch(self, &work, tiles + done));
    }
    return ICX_OK;
}

static icx_status fetch(void *state, int slot, uint64_t position, size_t count) {
    return gpu_table_fetch(((gpu_backend *)state)->device, slot, position, count);
}

static icx_status await(const uint8_t **values, uint32_t *overshoot, void *state, int slot) {
    return gpu_table_await(values, overshoot, ((gpu_backend *)state)->device, slot);
}

static icx_status end(tally *result, uint32_t *overshoot, void *state) {
    const gpu_table_totals *totals = NULL;
    TRY(gpu_table_end(&totals, result->counts, ((gpu_backend *)state)->device));
    *overshoot = totals->overshoot;
    result->weighted = totals->weighted;
    for (int ones = 0; ones <= TABLE_NO_PRODUCT; ones++)
        if (totals->first[ones] != UINT64_MAX) result->first[ones] = totals->first[ones];
    for (uint32_t i = 0; i < totals->exception_count; i++)
        TRY(LIST_PUSH(&result->exceptions, totals->exceptions[i]));
    return ICX_OK;
}

static void close_gpu(void *state) {
    gpu_backend *self = state;
    gpu_table_close(self->device);
    launch_builder_clear(&self->launches);
    free(self);
}

/* A batch's values take at most one share of the budget, and so do the far products. */
table_gpu_shape table_gpu_fit(uint64_t budget, bool writes, bool shares_far_divisors) {
    uint64_t share = budget / BUDGET_SHARES;
    uint64_t far_cells =
        least(share / sizeof(uint32_t), (uint64_t)GPU_TABLE_MOST_FAR_TILES * GPU_TABLE_TILE);
    table_gpu_shape shape = {
        .batch = (uint32_t)greatest(least(share / GPU_TABLE_TILE, MOST_TILES), FEWEST_TILES),
        .far_cells = shares_far_divisors ? (uint32_t)far_cells : 0};
    /* While writing, two batches are pinned on the host. */
    shape.bytes = DEVICE_BYTES + shape.far_cells * sizeof(uint32_t) +
                  shape.batch * (sizeof(gpu_tile) + (writes ? 2 * GPU_TABLE_TILE : 0));
    return shape;
}

icx_status table_open_gpu(table_backend *result, const divisor_list *divisors, uint64_t arena_size,
                          int device, table_gpu_shape shape, monitor *watch) {
    gpu_device card;
    TRY(gpu_describe(&card, device));
    gpu_backend *self = calloc(1, sizeof *self);
    if (!self) return OUT_OF_MEMORY();
    self->launches = (launch_builder){.divisors = divisors,
                                      .subtracts = watch->options->subtracts,
                                      .multiprocessors = card.multiprocessors,
                                      .far_cells = shape.far_cells};
    guard_init(&self->checks, device, watch);
    *result = (table_backend){.state = self,
                              .tile = GPU_TABLE_TILE,
                              .batch = shape.batch,
                              .begin = begin,
                              .run = run,
                              .fetch = fetch,
                              .await = await,
                              .end = end,
                              .close = close_gpu};
    return gpu_table_open(&self->device, device, arena_size,
                          sieve_values_with(watch->options->subtracts, SIEVE_SIZE), SIEVE_SIZE,
                          divisors->items, divisors->count);
}
