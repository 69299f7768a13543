/* D(b, r) in tiles. Residues [lo, hi) need only [lo / d, hi / d] of row d, so a tile is computed
 * from the largest d down, in cache. Short rows are slow, so the rows come in tiers: each tier has
 * divisors, and a tile, some times larger than the tier below, and is computed that much less
 * often. */
#include "base/engines.h"

#include <stdlib.h>
#include <string.h>

enum {
    LOWEST_TILE = 3 << 14,
    LOWEST_TIER_DIVISOR = 32,
    TILE_GROWTH = 8,
    DIVISOR_GROWTH = 16,
    MAX_TIERS = 5,
    ROWS_PER_THREAD = 4 << 20, /* bytes */
    ROWS_IN_ALL = 40 << 20,
    SHORTEST_PIECE = 1 << 20,
    LONGEST_PIECE = 1 << 26,
    GROUP = 2 /* `stretch` starts on an even entry */
};

typedef struct cpu_row {
    uint32_t offset;
    uint8_t tier;
} cpu_row;

typedef struct cpu_base {
    const lattice *divisors;
    const simd_loops *simd;
    stretch_pattern patterns[MAX_PRIMES];
    cpu_row *rows;
    uint32_t *order; /* by tier, children first */
    size_t tier_start[MAX_TIERS], tier_end[MAX_TIERS], bytes;
    int tiers;
    uint64_t top_tile;
    uint8_t *buffers; /* `bytes` for each thread */
} cpu_base;

typedef struct tile_walk {
    const cpu_base *self;
    uint8_t *buffer;
    uint64_t *counts;
    uint64_t first_group[MAX_TIERS]; /* where each tier's present tile starts */
} tile_walk;

static uint64_t tile_size(const cpu_base *self, int tier) {
    uint64_t size = LOWEST_TILE;
    for (int i = 0; i < tier; i++) size *= TILE_GROWTH;
    return least(size, self->top_tile);
}

/* Rows lie in the order in which they are computed, so an overrun lands on one not yet written. */
static void lay_out(cpu_base *self, uint64_t top_tile) {
    const lattice *divisors = self->divisors;
    self->top_tile = top_tile;
    for (self->tiers = 1; tile_size(self, self->tiers - 1) < top_tile;) self->tiers++;
    for (size_t i = 0; i < divisors->row_count; i++) {
        int tier = 0;
        for (uint64_t limit = LOWEST_TIER_DIVISOR;
             divisors->rows[i].divisor > limit && tier < self->tiers - 1; limit *= DIVISOR_GROWTH)
            tier++;
        self->rows[i].tier = (uint8_t)tier;
    }
    size_t placed = 0, offset = 0;
    for (int tier = self->tiers - 1; tier >= 0; tier--) {
        self->tier_start[tier] = placed;
        for (size_t i = divisors->row_count; i-- > 0;) {
            if (self->rows[i].tier != tier) continue;
            size_t size =
                GROUP * lattice_row_groups(&divisors->rows[i], tile_size(self, tier) / GROUP);
            if (size >= SIMD_OVERRUN) offset = round_up(offset, MAX_LANES);
            self->order[placed++] = (uint32_t)i;
            self->rows[i].offset = (uint32_t)offset;
            offset += size;
        }
        self->tier_end[tier] = placed;
    }
    self->bytes = round_up(offset + SIMD_OVERRUN, MAX_LANES);
}

static void fill_row(const tile_walk *walk, size_t index, range part) {
    const cpu_base *self = walk->self;
    const lattice *divisors = self->divisors;
    const lattice_row *row = &divisors->rows[index];
    uint64_t first = part.lo / GROUP / row->divisor * GROUP;
    size_t count = (part.hi - 1) / GROUP / row->divisor * GROUP + GROUP - first;
    stretch_step steps[MAX_PRIMES];
    int step_count = 0;
    for (int k = 0; k < divisors->factors.count; k++) {
        if (!lattice_has_step(row, k)) continue;
        size_t child = index + divisors->stride[k];
        uint64_t child_first =
            walk->first_group[self->rows[child].tier] / divisors->rows[child].divisor * GROUP;
        uint64_t skipped = first / divisors->factors.primes[k] - child_first;
        steps[step_count++] =
            (stretch_step){&self->patterns[k], walk->buffer + self->rows[child].offset + skipped};
    }
    uint8_t *values = walk->buffer + self->rows[index].offset;
    if (step_count == 0)
        memset(values, 0, count);
    else
        self->simd->stretch(values, first, count, steps, step_count);
}

static void walk_tier(tile_walk *walk, int tier, range whole) {
    const cpu_base *self = walk->self;
    uint64_t size = tile_size(self, tier);
    for (range part = {whole.lo, 0}; part.lo < whole.hi; part.lo = part.hi) {
        part.hi = least(round_down(part.lo, GROUP) + size, whole.hi);
        walk->first_group[tier] = part.lo / GROUP;
        for (size_t i = self->tier_start[tier]; i < self->tier_end[tier]; i++)
            fill_row(walk, self->order[i], part);
        if (tier > 0)
            walk_tier(walk, tier - 1, part);
        else
            self->simd->histogram(walk->counts,
                                  walk->buffer + self->rows[0].offset + part.lo % GROUP,
                                  part.hi - part.lo);
    }
}

static icx_status compute(tally *result, void *state, int worker, range part, monitor *watch) {
    const cpu_base *self = state;
    tile_walk walk = {.self = self,
                      .buffer = self->buffers + worker * self->bytes,
                      .counts = result->counts + self->divisors->fixed_cost};
    (void)watch;
    walk_tier(&walk, self->tiers - 1, part);
    return ICX_OK;
}

static void close_cpu(void *state) {
    cpu_base *self = state;
    for (int k = 0; k < MAX_PRIMES; k++) stretch_pattern_clear(&self->patterns[k]);
    free(self->rows);
    free(self->order);
    free(self->buffers);
    free(self);
}

icx_status base_open_cpu(engine *result, const lattice *divisors, range share, int threads,
                         const simd_loops *simd) {
    cpu_base *self = calloc(1, sizeof *self);
    if (!self) return OUT_OF_MEMORY();
    *result = (engine){self, threads, LONGEST_PIECE, compute, close_cpu};
    *self = (cpu_base){.divisors = divisors,
                       .simd = simd,
                       .rows = calloc(divisors->row_count, sizeof *self->rows),
                       .order = calloc(divisors->row_count, sizeof *self->order)};
    if (!self->rows || !self->order) return OUT_OF_MEMORY();
    for (int k = 0; k < divisors->factors.count; k++) {
        uint32_t prime = (uint32_t)divisors->factors.primes[k];
        TRY(stretch_pattern_init(&self->patterns[k], prime, divisors->digit_costs, simd->lanes));
    }

    uint64_t size = share.hi - share.lo;
    while (result->piece > SHORTEST_PIECE && result->piece > size / 4 / threads) result->piece /= 2;
    result->workers = (int)least(threads, divide_up(size, result->piece));
    lay_out(self, result->piece);
    while (self->top_tile > LOWEST_TILE &&
           self->bytes > least(ROWS_PER_THREAD, ROWS_IN_ALL / result->workers))
        lay_out(self, self->top_tile / 2);
    result->workers = (int)least(result->workers, ROWS_IN_ALL / self->bytes);
    /* A base with very many divisors has small tiles and is slow: keep its pieces short. */
    result->piece = least(result->piece, 64 * self->top_tile);

    self->buffers = aligned_alloc(MAX_LANES, result->workers * self->bytes);
    if (!self->buffers) return OUT_OF_MEMORY();
    memset(self->buffers, 0, result->workers * self->bytes);
    return ICX_OK;
}
