#include "shared/rows/cpu_rows.h"

#include <stdlib.h>
#include <string.h>

enum {
    LOWEST_TILE = 3 << 14,
    LOWEST_TIER_DIVISOR = 32,
    TILE_GROWTH = 8,
    DIVISOR_GROWTH = 16,
    GROUP = 2 /* `stretch` starts on an even entry */
};

typedef struct tile_walk {
    const cpu_rows *self;
    uint8_t *buffer;
    uint64_t first_group[MAX_TIERS]; /* where each tier's present tile starts */
} tile_walk;

icx_status cpu_rows_init(cpu_rows *result, const lattice *divisors, const simd_loops *simd) {
    *result = (cpu_rows){.divisors = divisors,
                         .simd = simd,
                         .rows = calloc(divisors->row_count, sizeof *result->rows),
                         .order = calloc(divisors->row_count, sizeof *result->order)};
    if (!result->rows || !result->order) return OUT_OF_MEMORY();
    for (int k = 0; k < divisors->factors.count; k++)
        TRY(stretch_pattern_init(&result->patterns[k], (uint32_t)divisors->factors.primes[k],
                                 divisors->digit_costs, 1, simd->lanes));
    return ICX_OK;
}

void cpu_rows_clear(cpu_rows *self) {
    for (int k = 0; k < MAX_PRIMES; k++) stretch_pattern_clear(&self->patterns[k]);
    free(self->rows);
    free(self->order);
}

/* Rows lie in the order in which they are computed, so an overrun lands on one not yet written. */
static void lay_out(cpu_rows *self) {
    size_t placed = 0, offset = 0;
    for (int tier = self->tiers - 1; tier >= 0; tier--) {
        self->tier_start[tier] = placed;
        for (size_t i = self->divisors->row_count; i-- > 0;) {
            if (self->rows[i].tier != tier) continue;
            size_t size =
                GROUP * lattice_row_groups(&self->divisors->rows[i], self->tile[tier] / GROUP);
            if (size >= SIMD_OVERRUN) offset = round_up(offset, MAX_LANES);
            self->order[placed++] = (uint32_t)i;
            self->rows[i].offset = (uint32_t)offset;
            offset += size;
        }
        self->tier_end[tier] = placed;
    }
    self->bytes = round_up(offset + SIMD_OVERRUN, MAX_LANES);
}

static void plan_tiers(cpu_rows *self, uint64_t top_tile) {
    self->tile[0] = least(LOWEST_TILE, top_tile);
    for (self->tiers = 1; self->tiers < MAX_TIERS && self->tile[self->tiers - 1] < top_tile;
         self->tiers++)
        self->tile[self->tiers] = least(self->tile[self->tiers - 1] * TILE_GROWTH, top_tile);
    for (size_t i = 0; i < self->divisors->row_count; i++) {
        uint8_t tier = 0;
        for (uint64_t limit = LOWEST_TIER_DIVISOR;
             self->divisors->rows[i].divisor > limit && tier < self->tiers - 1;
             limit *= DIVISOR_GROWTH)
            tier++;
        self->rows[i].tier = tier;
    }
    lay_out(self);
}

void cpu_rows_plan_all(cpu_rows *self, uint64_t longest_tile, uint64_t bytes) {
    uint64_t tile = UINT64_C(1) << bit_length(longest_tile / 2);
    for (plan_tiers(self, tile); tile > LOWEST_TILE && self->bytes > bytes; plan_tiers(self, tile))
        tile /= 2;
}

void cpu_rows_plan_some(cpu_rows *self, uint64_t tile) {
    self->tiers = 1;
    self->tile[0] = tile;
    lay_out(self);
}

static void fill_row(const tile_walk *walk, size_t index, range part) {
    const cpu_rows *self = walk->self;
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

static void fill_tier(tile_walk *walk, int tier, range part) {
    walk->first_group[tier] = part.lo / GROUP;
    for (size_t i = walk->self->tier_start[tier]; i < walk->self->tier_end[tier]; i++)
        fill_row(walk, walk->self->order[i], part);
}

static void walk_tier(uint64_t *counts, tile_walk *walk, int tier, range whole) {
    const cpu_rows *self = walk->self;
    for (range part = {whole.lo, 0}; part.lo < whole.hi; part.lo = part.hi) {
        part.hi = least(round_down(part.lo, GROUP) + self->tile[tier], whole.hi);
        fill_tier(walk, tier, part);
        if (tier > 0)
            walk_tier(counts, walk, tier - 1, part);
        else
            self->simd->histogram(counts, cpu_rows_entry(self, walk->buffer, 0, part),
                                  part.hi - part.lo);
    }
}

void cpu_rows_count(uint64_t *counts, const cpu_rows *self, uint8_t *buffer, range part) {
    walk_tier(counts, &(tile_walk){.self = self, .buffer = buffer}, self->tiers - 1, part);
}

void cpu_rows_fill(const cpu_rows *self, uint8_t *buffer, range tile) {
    fill_tier(&(tile_walk){.self = self, .buffer = buffer}, 0, tile);
}

const uint8_t *cpu_rows_entry(const cpu_rows *self, const uint8_t *buffer, size_t row, range tile) {
    return buffer + self->rows[row].offset + tile.lo / self->divisors->rows[row].divisor % GROUP;
}
