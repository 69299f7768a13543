#include "base/cpu_weave.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { COUNTED_GROUPS = 3, LONGEST_PIECE = 1 << 29 };

/* Times for an entry, against a woven one: in a plain row, and with a transposition on top. */
static const double plain_cost = 2.2, border_cost = 14;

typedef struct loom {
    const cpu_weave *self;
    range piece;
    uint8_t *plain, *groups;
    uint32_t *held; /* [group]: its number within its row */
} loom;

static bool is_woven(const lattice *divisors, size_t index, uint64_t period) {
    const lattice_row *row = &divisors->rows[index];
    for (int k = 0; k < divisors->factors.count; k++)
        if (lattice_has_step(row, k) && period % (row->divisor * divisors->factors.primes[k]) != 0)
            return false;
    return row->steps != 0;
}

/* The sum of 1 / d over the woven rows, and their number, are products over the primes. */
static double woven_weight(double *rows, const lattice *divisors, uint64_t period) {
    uint64_t rest = divisors->rows[divisors->row_count - 1].divisor / period;
    double weight = 1;
    *rows = 1;
    for (int k = 0; k < divisors->factors.count; k++) {
        uint64_t prime = divisors->factors.primes[k];
        int powers = rest % prime != 0;
        for (uint64_t part = period; part % prime == 0; part /= prime) powers++;
        weight *= (1 - pow((double)prime, -powers)) / (1 - 1 / (double)prime);
        *rows *= powers;
    }
    return weight;
}

uint64_t cpu_weave_period(const lattice *divisors, size_t lanes, range share, int threads,
                          uint64_t bytes) {
    double rows = 0,
           all = woven_weight(&rows, divisors, divisors->rows[divisors->row_count - 1].divisor);
    double size = (double)(share.hi - share.lo), best_time = plain_cost * all * size;
    uint64_t best = 0;
    for (size_t i = 1; i + 1 < divisors->row_count; i++) {
        uint64_t period = divisors->rows[i].divisor, piece = period * lanes;
        if (period > LONGEST_PIECE / lanes || round_up(share.lo, piece) + piece > share.hi)
            continue;
        double woven = woven_weight(&rows, divisors, period),
               in_groups = rows * WOVEN_GROUP * (double)lanes;
        if ((all - woven) * (double)piece + 1.5 * in_groups + 4 * (double)divisors->row_count >
            (double)bytes)
            continue;
        uint64_t pieces = share.hi / piece - divide_up(share.lo, piece);
        double each = (woven + border_cost * (all - woven)) * (double)piece + 2 * in_groups +
                      500 * (double)divisors->row_count;
        double time = each * (double)round_up(pieces, threads) +
                      plain_cost * all * (size - (double)(pieces * piece));
        if (time < best_time) best_time = time, best = period;
    }
    return best;
}

icx_status cpu_weave_init(cpu_weave *result, const lattice *divisors, const simd_loops *simd,
                          uint64_t period) {
    *result = (cpu_weave){.period = period,
                          .piece = period * simd->lanes,
                          .groups = calloc(divisors->row_count, sizeof *result->groups),
                          .group_count = 1};
    TRY(cpu_rows_init(&result->plain, divisors, simd));
    if (!result->groups) return OUT_OF_MEMORY();
    for (size_t i = 0; i < divisors->row_count; i++) {
        if (!is_woven(divisors, i, period)) continue;
        result->plain.rows[i].tier = NO_TIER;
        for (int k = 0; k < divisors->factors.count; k++)
            if (lattice_has_step(&divisors->rows[i], k) && !result->groups[i + divisors->stride[k]])
                result->groups[i + divisors->stride[k]] = (uint32_t)result->group_count++;
    }
    cpu_rows_plan_some(&result->plain, result->piece);
    /* The last lane's transposition may read a group past the plain rows, into the woven ones. */
    result->bytes = round_up(
        result->plain.bytes + result->group_count * (WOVEN_GROUP * simd->lanes + sizeof(uint32_t)),
        MAX_LANES);
    return ICX_OK;
}

void cpu_weave_clear(cpu_weave *self) {
    cpu_rows_clear(&self->plain);
    free(self->groups);
}

static void make_group(uint8_t *out, loom *at, size_t index, uint32_t group) {
    const cpu_weave *self = at->self;
    const lattice *divisors = self->plain.divisors;
    const simd_loops *simd = self->plain.simd;
    const lattice_row *row = &divisors->rows[index];
    if (self->plain.rows[index].tier != NO_TIER) {
        const uint8_t *entries = cpu_rows_entry(&self->plain, at->plain, index, at->piece);
        simd->transpose(out, entries + (size_t)group * WOVEN_GROUP, self->period / row->divisor);
        return;
    }
    woven_step steps[MAX_PRIMES];
    int count = 0;
    for (int k = 0; k < divisors->factors.count; k++) {
        if (!lattice_has_step(row, k)) continue;
        size_t child = index + divisors->stride[k], place = self->groups[child];
        uint32_t prime = (uint32_t)divisors->factors.primes[k];
        uint8_t *source = at->groups + place * WOVEN_GROUP * simd->lanes;
        if (at->held[place] != group / prime)
            make_group(source, at, child, at->held[place] = group / prime);
        steps[count++] = (woven_step){source, prime, group % prime,
                                      !lattice_has_step(&divisors->rows[child], k)};
    }
    simd->weave(out, steps, count, divisors->digit_costs);
}

void cpu_weave_count(uint64_t *counts, const cpu_weave *self, uint8_t *buffer, uint64_t first) {
    const simd_loops *simd = self->plain.simd;
    size_t group_bytes = WOVEN_GROUP * simd->lanes;
    loom at = {self, {first, first + self->piece}, buffer, buffer + self->plain.bytes, NULL};
    at.held = memset(at.groups + self->group_count * group_bytes, UINT8_MAX,
                     self->group_count * sizeof *at.held);
    cpu_rows_fill(&self->plain, at.plain, at.piece);
    for (uint64_t done = 0, group = 0; done < self->piece; done += group_bytes, group++) {
        make_group(at.groups, &at, 0, (uint32_t)group);
        simd->histogram(counts, at.groups, least(group_bytes, self->piece - done));
    }
}
