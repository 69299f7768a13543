#include "core/sieve.h"
#include "kernels.h"
#include "table/backend.h"

enum { FEWEST_TILES = 4, MOST_TILES = 8192, DEVICE_BYTES = 160 << 10 };

static icx_status begin(void *state, const table_piece *piece, uint64_t resident, monitor *watch) {
    (void)resident, (void)watch;
    return gpu_table_begin(state, piece);
}

static icx_status run(void *state, const table_tile *tiles, size_t count, monitor *watch) {
    TRY(monitor_poll(watch));
    return gpu_table_run(state, tiles, count);
}

static icx_status fetch(void *state, int slot, uint64_t position, size_t count) {
    return gpu_table_fetch(state, slot, position, count);
}

static icx_status await(const uint8_t **values, uint32_t *overshoot, void *state, int slot) {
    return gpu_table_await(values, overshoot, state, slot);
}

static icx_status end(tally *result, uint32_t *overshoot, void *state) {
    const gpu_table_totals *totals = NULL;
    TRY(gpu_table_end(&totals, result->counts, state));
    *overshoot = totals->overshoot;
    result->weighted = totals->weighted;
    for (int ones = 0; ones <= TABLE_NO_PRODUCT; ones++)
        if (totals->first[ones] != UINT64_MAX) result->first[ones] = totals->first[ones];
    for (uint32_t i = 0; i < totals->exception_count; i++)
        TRY(LIST_PUSH(&result->exceptions, totals->exceptions[i]));
    return ICX_OK;
}

static void close_gpu(void *state) { gpu_table_close(state); }

/* Two batches of values, pinned on the host, take at most an eighth of the budget. */
static uint32_t batch_for(uint64_t budget) {
    return (uint32_t)greatest(least(budget / 16 / GPU_TABLE_TILE, MOST_TILES), FEWEST_TILES);
}

uint64_t table_gpu_bytes(uint64_t budget, int writes) {
    return DEVICE_BYTES +
           batch_for(budget) * (sizeof(table_tile) + (writes ? 2 * GPU_TABLE_TILE : 0));
}

icx_status table_open_gpu(table_backend *result, const divisor_list *divisors, uint64_t arena_size,
                          int device, uint64_t budget) {
    gpu_table *state = NULL;
    icx_status status = gpu_table_open(&state, device, arena_size, sieve_values(SIEVE_SIZE),
                                       SIEVE_SIZE, divisors->items, divisors->count);
    *result = (table_backend){state, GPU_TABLE_TILE, batch_for(budget), begin, run, fetch, await,
                              end,   close_gpu};
    return status;
}
