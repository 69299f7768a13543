#include "bounds/base/cpu_weave.h"

#include <math.h>
#include <stdlib.h>

enum { LONGEST_PIECE = 1 << 29 };

/* Measured times, in units of a woven entry: an entry of a plain row, the same with a transposition
 * on top, an entry of a row's first and last groups, and the recipe of a row. */
static const double plain_cost = 2.2, border_cost = 14, edge_cost = 2, recipe_cost = 500;

/* The copies that are transposed add about half as many groups again. */
static const double groups_per_woven_row = 1.5, spare_bytes_per_row = 4;

/* How to make a row's next group. It lies just before that group in a thread's buffer, since the
 * groups push anything further away out of the first cache. */
typedef struct recipe {
    const uint8_t *runs; /* only for a plain row, which is transposed */
    uint32_t run_length, step_count;
    uint64_t made_for; /* the group of the top row that last needed it */
    woven_step steps[];
} recipe;

/* The time for one piece, or INFINITY if its rows need more than `bytes`. */
static double piece_time(const lattice *divisors, uint64_t period, size_t lanes, double all_weight,
                         uint64_t bytes) {
    woven_share woven = lattice_woven_share(divisors, period);
    double piece = (double)(period * lanes), rows = (double)divisors->row_count;
    double plain_entries = (all_weight - woven.weight) * piece;
    double group_entries = woven.rows * WOVEN_GROUP * (double)lanes;

    if (plain_entries + groups_per_woven_row * group_entries + spare_bytes_per_row * rows >
        (double)bytes)
        return INFINITY;
    return woven.weight * piece + border_cost * plain_entries + edge_cost * group_entries +
           recipe_cost * rows;
}

uint64_t cpu_weave_period(const lattice *divisors, size_t lanes, range share, int threads,
                          uint64_t bytes) {
    double all_weight = lattice_woven_share(divisors, lattice_base(divisors)).weight;
    double plain_time = plain_cost * all_weight; /* for a residue */
    double size = (double)(share.hi - share.lo), best_time = plain_time * size;
    uint64_t best = 0;
    for (size_t i = 1; i + 1 < divisors->row_count; i++) {
        uint64_t period = divisors->rows[i].divisor, piece = period * lanes;
        if (period > LONGEST_PIECE / lanes || round_up(share.lo, piece) + piece > share.hi)
            continue;

        /* What whole pieces leave at the two ends goes by plain rows. */
        uint64_t pieces = share.hi / piece - divide_up(share.lo, piece);
        double time = piece_time(divisors, period, lanes, all_weight, bytes) *
                          (double)round_up(pieces, threads) +
                      plain_time * (size - (double)(pieces * piece));
        if (time >= best_time) continue;
        best_time = time;
        best = period;
    }
    return best;
}

icx_status cpu_weave_init(cpu_weave *result, const lattice *divisors, const simd_loops *simd,
                          uint64_t period) {
    *result = (cpu_weave){.period = period,
                          .piece = period * simd->lanes,
                          .groups = calloc(divisors->row_count, sizeof *result->groups)};
    result->recipe_bytes =
        round_up(sizeof(recipe) + divisors->factors.count * sizeof(woven_step), MAX_LANES);
    size_t slot = round_up(result->recipe_bytes + WOVEN_GROUP * simd->lanes, MAX_LANES);
    TRY(cpu_rows_init(&result->plain, divisors, simd));
    if (!result->groups) return OUT_OF_MEMORY();
    for (size_t i = 0; i < divisors->row_count; i++)
        if (lattice_is_woven(divisors, &divisors->rows[i], period))
            result->plain.rows[i].tier = NO_TIER;
    cpu_rows_plan_some(&result->plain, result->piece);
    /* The last lane's transposition may read a group past the plain rows, into the first slot. */
    result->groups[0] = result->plain.bytes + result->recipe_bytes;
    result->bytes = result->plain.bytes + slot;
    for (size_t i = 0; i < divisors->row_count; i++) {
        if (result->plain.rows[i].tier != NO_TIER) continue;
        for (int k = 0; k < divisors->factors.count; k++) {
            size_t child = i + divisors->stride[k];
            if (!lattice_has_step(&divisors->rows[i], k) || result->groups[child]) continue;
            result->groups[child] = result->bytes + result->recipe_bytes;
            result->bytes += slot;
        }
    }
    return ICX_OK;
}

void cpu_weave_clear(cpu_weave *self) {
    cpu_rows_clear(&self->plain);
    free(self->groups);
}

static recipe *recipe_of(const cpu_weave *self, uint8_t *group) {
    return (recipe *)(group - self->recipe_bytes);
}

static void write_recipe(const cpu_weave *self, uint8_t *buffer, size_t index, range piece) {
    const lattice *divisors = self->plain.divisors;
    const lattice_row *row = &divisors->rows[index];
    recipe *next = recipe_of(self, buffer + self->groups[index]);
    *next = (recipe){.made_for = UINT64_MAX};
    if (self->plain.rows[index].tier != NO_TIER) {
        next->runs = cpu_rows_entry(&self->plain, buffer, index, piece);
        next->run_length = (uint32_t)(self->period / row->divisor);
        return;
    }
    for (int k = 0; k < divisors->factors.count; k++) {
        if (!lattice_has_step(row, k)) continue;
        size_t child = index + divisors->stride[k];
        next->steps[next->step_count++] =
            (woven_step){.source = buffer + self->groups[child],
                         .prime = (uint32_t)divisors->factors.primes[k],
                         .is_last = !lattice_has_step(&divisors->rows[child], k)};
    }
}

/* Row d moves on at each top group that is a multiple of d, whichever parent asks first. */
static void make_next_group(const cpu_weave *self, uint8_t *group, uint64_t top_group) {
    recipe *next = recipe_of(self, group);
    if (next->made_for == top_group) return;
    next->made_for = top_group;
    if (next->runs) {
        self->plain.simd->transpose(group, next->runs, next->run_length);
        next->runs += WOVEN_GROUP;
        return;
    }
    woven_step *end = next->steps + next->step_count;
    for (woven_step *step = next->steps; step < end; step++)
        if (step->part == 0) make_next_group(self, step->source, top_group);
    self->plain.simd->weave(group, next->steps, (int)next->step_count,
                            self->plain.divisors->digit_costs);
    for (woven_step *step = next->steps; step < end; step++)
        step->part = step->part + 1 < step->prime ? step->part + 1 : 0;
}

void cpu_weave_count(uint64_t *counts, const cpu_weave *self, uint8_t *buffer, uint64_t first) {
    const simd_loops *simd = self->plain.simd;
    const range piece = {first, first + self->piece};
    cpu_rows_fill(&self->plain, buffer, piece);
    for (size_t i = 0; i < self->plain.divisors->row_count; i++)
        if (self->groups[i]) write_recipe(self, buffer, i, piece);
    uint8_t *top = buffer + self->groups[0];
    size_t group_bytes = WOVEN_GROUP * simd->lanes;
    for (uint64_t done = 0, group = 0; done < self->piece; done += group_bytes, group++) {
        make_next_group(self, top, group);
        simd->histogram(counts, top, least(group_bytes, self->piece - done));
    }
}
