/* The backend of a table on CPU threads, which take the tiles of a batch in turn. */
#include "exact/table/backend.h"
#include "exact/table/cpu_tile.h"
#include "shared/core/memory.h"
#include "shared/core/parallel.h"

#include <stdlib.h>
#include <string.h>

enum {
    LARGEST_TILE = MOST_SEGMENTS * SEGMENT,
    SMALLEST_TILE = 1 << 14,
    TILE_PER_ROOT = 64, /* each tile visits every divisor up to the root, so tiles grow with it */
    TILES_PER_THREAD = 32,
    PATTERN_BYTES = 112 << 10,
    VALUES_PER_ROUGH_NUMBER = 8, /* a short share would not repay long lists */
    ROUGH_SHARE_OF_BUDGET = 6,
    BUDGET_WITHOUT_LISTS = 2 << 20,
    FETCH_SLOTS = 2
};

typedef struct cpu_backend {
    cpu_table table;
    size_t arena_size, scratch_size;
    uint8_t *scratch; /* the workers' segments and buckets */
    int threads;
    cpu_worker *workers;
    const table_tile *tiles;
    uint64_t fetched[FETCH_SLOTS];
} cpu_backend;

static icx_status begin(void *state, const table_piece *piece, uint64_t resident, monitor *watch) {
    cpu_backend *self = state;
    cpu_table *table = &self->table;
    table->values.piece = *piece;
    for (int i = 0; i < self->threads; i++) {
        tally_clear(&self->workers[i].found);
        self->workers[i].overshoot = 0;
    }
    return cpu_lists_extend(table, resident, self->threads, watch);
}

/* The values lag behind the segments by the halos, whose products move to the margin. */
static icx_status run_tile(void *state, int thread, size_t index) {
    const cpu_backend *self = state;
    cpu_worker *worker = &self->workers[thread];
    const table_tile *tile = &self->tiles[index];
    size_t cells = table_cells(tile, self->table.values.piece.subtracts),
           halos = cells - tile->count;
    size_t near_count = cpu_tile_fill_buckets(worker, &self->table, tile);

    for (size_t start = 0; start < cells; start += SEGMENT) {
        size_t carried = start ? halos : 0;
        if (carried)
            memcpy(worker->products - carried, worker->products + SEGMENT - carried, carried);
        cpu_tile_multiply(worker, &self->table, tile, start / SEGMENT, near_count);

        table_tile part = *tile;
        part.lo += start - carried;
        part.count = (uint32_t)(least(SEGMENT, cells - start) + carried - halos);
        TRY(cpu_tile_finish(worker, &self->table, &part, worker->products - carried));
    }
    return ICX_OK;
}

static icx_status run(void *state, const table_tile *tiles, size_t count, monitor *watch) {
    cpu_backend *self = state;
    self->tiles = tiles;
    return parallel_for(run_tile, self, count, self->threads, watch);
}

static icx_status fetch(void *state, int slot, uint64_t position, size_t count) {
    (void)count;
    ((cpu_backend *)state)->fetched[slot] = position;
    return ICX_OK;
}

static uint32_t worst_overshoot(const cpu_backend *self) {
    uint64_t worst = 0;
    for (int i = 0; i < self->threads; i++) worst = greatest(worst, self->workers[i].overshoot);
    return (uint32_t)worst;
}

static icx_status await(const uint8_t **values, uint32_t *overshoot, void *state, int slot) {
    const cpu_backend *self = state;
    *values = self->table.values.arena + self->fetched[slot];
    *overshoot = worst_overshoot(self);
    return ICX_OK;
}

static icx_status end(tally *result, uint32_t *overshoot, void *state) {
    const cpu_backend *self = state;
    *overshoot = worst_overshoot(self);
    for (int i = 0; i < self->threads; i++) TRY(tally_add(result, &self->workers[i].found));
    return ICX_OK;
}

static void close_cpu(void *state) {
    cpu_backend *self = state;
    for (int i = 0; i < self->threads; i++) tally_clear(&self->workers[i].found);
    small_clear(&self->table.small);
    cpu_lists_clear(&self->table);
    memory_unmap(self->table.values.arena, self->arena_size);
    memory_unmap(self->scratch, self->scratch_size);
    free(self->workers);
    free(self);
}

static size_t segment_bytes(size_t tile) {
    return round_up(SEGMENT_MARGIN + least(tile, SEGMENT) + SIMD_OVERRUN, MAX_LANES);
}

static size_t scratch_bytes(size_t tile) {
    size_t buckets = tile > SEGMENT ? tile / SEGMENT : 0;
    return segment_bytes(tile) + buckets * BUCKET_SIZE * sizeof(uint32_t);
}

table_cpu_shape table_cpu_fit(int threads, range share, uint64_t budget) {
    uint64_t repaid = (share.hi - share.lo) / VALUES_PER_ROUGH_NUMBER;
    table_cpu_shape shape = {.threads = threads,
                             .tile = SEGMENT,
                             .rough_most = least(repaid, UINT32_MAX),
                             .end = share.hi};
    uint64_t for_lists = (budget - least(budget, BUDGET_WITHOUT_LISTS)) / ROUGH_SHARE_OF_BUDGET;
    while (cpu_lists_bytes(shape.rough_most, shape.end) > for_lists && shape.rough_most > 0)
        shape.rough_most -= divide_up(shape.rough_most, 16);

    uint64_t wanted = least(TILE_PER_ROOT * square_root(share.hi), share.hi - share.lo);
    while (shape.tile < least(wanted, LARGEST_TILE)) shape.tile *= 2;

    for (;;) {
        uint64_t each =
            scratch_bytes(shape.tile) + sizeof(cpu_worker) + TILES_PER_THREAD * sizeof(table_tile);
        shape.bytes =
            PATTERN_BYTES + cpu_lists_bytes(shape.rough_most, shape.end) + shape.threads * each;
        if (shape.bytes <= budget / 4 || (shape.tile == SMALLEST_TILE && shape.threads == 1))
            return shape;
        if (shape.tile > SMALLEST_TILE)
            shape.tile /= 2;
        else
            shape.threads /= 2;
    }
}

icx_status table_open_cpu(table_backend *result, const divisor_list *divisors, uint64_t arena_size,
                          table_cpu_shape shape, const simd_loops *simd, bool subtracts) {
    cpu_backend *self = calloc(1, sizeof *self);
    if (!self) return OUT_OF_MEMORY();
    *result = (table_backend){.state = self,
                              .tile = shape.tile,
                              .shortest_shared_tile = SEGMENT / 2,
                              .width = (uint32_t)shape.threads,
                              .batch = (uint32_t)shape.threads * TILES_PER_THREAD,
                              .begin = begin,
                              .run = run,
                              .fetch = fetch,
                              .await = await,
                              .end = end,
                              .close = close_cpu};

    self->arena_size = arena_size + SIMD_OVERRUN;
    self->scratch_size = shape.threads * scratch_bytes(shape.tile);
    self->table = (cpu_table){.values = {.simd = simd, .arena = memory_map(self->arena_size)},
                              .divisors = divisors->items,
                              .divisor_count = divisors->count};
    self->scratch = memory_map(self->scratch_size);
    self->workers = aligned_alloc(MAX_LANES, shape.threads * sizeof *self->workers);
    if (!self->table.values.arena || !self->scratch || !self->workers) return OUT_OF_MEMORY();

    for (; self->threads < shape.threads; self->threads++) {
        uint8_t *own = self->scratch + self->threads * scratch_bytes(shape.tile);
        self->workers[self->threads] =
            (cpu_worker){.products = own + SEGMENT_MARGIN,
                         .buckets = (uint32_t *)(own + segment_bytes(shape.tile))};
    }
    values_seed(&self->table.values, subtracts);
    TRY(small_init(&self->table.small, divisors->items, simd));
    return cpu_lists_init(&self->table, shape.rough_most, shape.end);
}
