/* Whole pieces go by the woven path where the base allows it, and all else by plain rows. */
#include "bounds/base/cpu_weave.h"
#include "bounds/base/engines.h"
#include "shared/core/memory.h"

#include <stdlib.h>

enum {
    BYTES_PER_THREAD = 4 << 20,
    BYTES_IN_ALL = 40 << 20,
    SHORTEST_PIECE = 1 << 20,
    LONGEST_PIECE = 1 << 26,
    TILES_PER_PIECE = 64
};

typedef struct cpu_base {
    cpu_rows plain;
    cpu_weave woven;
    size_t bytes, all_bytes; /* the first for each thread */
    uint8_t *buffers;
} cpu_base;

static icx_status compute(void *found, void *state, int worker, range part, monitor *watch) {
    tally *result = found;
    (void)watch;
    const cpu_base *self = state;
    uint8_t *buffer = self->buffers + worker * self->bytes;
    uint64_t *counts = result->counts + self->plain.divisors->fixed_cost;
    if (part.hi - part.lo == self->woven.piece && part.lo % self->woven.period == 0)
        cpu_weave_count(counts, &self->woven, buffer, part.lo);
    else
        cpu_rows_count(counts, &self->plain, buffer, part);
    return ICX_OK;
}

static void close_cpu(void *state) {
    cpu_base *self = state;
    cpu_rows_clear(&self->plain);
    cpu_weave_clear(&self->woven);
    memory_unmap(self->buffers, self->all_bytes);
    free(self);
}

icx_status base_open_cpu(engine *result, const lattice *divisors, range share, int threads,
                         const simd_loops *simd) {
    cpu_base *self = calloc(1, sizeof *self);
    if (!self) return OUT_OF_MEMORY();
    uint64_t size = share.hi - share.lo,
             piece = greatest(least(size / 4 / threads, LONGEST_PIECE), SHORTEST_PIECE);
    threads = (int)least(threads, divide_up(size, piece));
    *result = (engine){.state = self,
                       .workers = threads,
                       .piece = piece,
                       .compute = compute,
                       .close = close_cpu,
                       .aligns_pieces = true};
    uint64_t bytes = least(BYTES_PER_THREAD, BYTES_IN_ALL / threads);
    TRY(cpu_rows_init(&self->plain, divisors, simd));
    cpu_rows_plan_all(&self->plain, piece, bytes);
    /* A base with very many divisors has small tiles and is slow: keep its pieces short. */
    result->piece = least(piece, TILES_PER_PIECE * self->plain.tile[self->plain.tiers - 1]);

    uint64_t period = cpu_weave_period(divisors, simd->lanes, share, threads, bytes);
    if (period) {
        TRY(cpu_weave_init(&self->woven, divisors, simd, period));
        result->piece = self->woven.piece;
    }
    self->bytes = greatest(self->plain.bytes, self->woven.bytes);
    result->workers = (int)least(threads, (BYTES_IN_ALL + BYTES_IN_ALL / 4) / self->bytes);
    self->all_bytes = result->workers * self->bytes;
    self->buffers = memory_map(self->all_bytes);
    return self->buffers ? ICX_OK : OUT_OF_MEMORY();
}
