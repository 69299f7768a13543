/* Summands up to 5 are always tried, and with subtraction on both sides. A larger one is tried on a
 * block only if it is cheap enough to take the block's cheapest product below its dearest value;
 * the rare block where one wins is settled value by value. */
#include "exact/table/cpu_tile.h"
#include "shared/math/extremes.h"

#include <string.h>

enum { SUM_BLOCK = 2048, TALLY_BLOCK = 8 * SUM_BLOCK };

static bool is_counted(const cpu_table *table, const table_tile *tile, uint64_t n) {
    const table_piece *piece = &table->values.piece;
    return tile->window == 1 && n >= piece->counted_lo && n < piece->counted_hi;
}

static icx_status add_summands(uint8_t *values, cpu_worker *worker, const cpu_table *table,
                               const table_tile *tile, const uint8_t *products, range part) {
    const simd_loops *simd = table->values.simd;
    const uint8_t *f = table->values.arena;
    size_t count = part.hi - part.lo;
    bool subtracts = table->values.piece.subtracts;
    byte_range span = simd->add_ones(values, products, count, subtracts);
    if (span.greatest > tile->trusted_ones) {
        worker->overshoot =
            (uint32_t)greatest(worker->overshoot, span.greatest - tile->trusted_ones);
        return ICX_OK;
    }
    int cheapest = (int)least(span.least, simd->extent(products - tile->halo, tile->halo).least);
    if (subtracts)
        cheapest = (int)least(cheapest, simd->extent(products + count, tile->halo).least);
    int most_cost = span.greatest - 1 - cheapest;
    uint64_t reach = least((uint64_t)extremes_largest(most_cost), tile->halo);
    bool wins = false;
    for (uint64_t a = 6; a <= reach && !wins; a++)
        wins = f[a] <= most_cost &&
               (simd->undercuts(values, products - a, f[a], count) ||
                (subtracts && simd->undercuts(values, products + a, f[a], count)));
    for (size_t i = 0; wins && i < count; i++) {
        icx_exception found = table_settle(part.lo + i, products + i, f, tile->halo, subtracts);
        values[i] = (uint8_t)found.complexity;
        if (found.summand && is_counted(table, tile, found.n))
            TRY(LIST_PUSH(&worker->found.exceptions, found));
    }
    return ICX_OK;
}

static void summarise(tally *found, const cpu_table *table, const table_tile *tile,
                      const uint8_t *values, range part) {
    const simd_loops *simd = table->values.simd;
    const table_piece *piece = &table->values.piece;
    size_t count = part.hi - part.lo;
    simd->histogram(found->counts, values, count);
    /* A thread takes its tiles in ascending order, so its first sight of a value is the least. */
    for (int ones = tile->least_ones; ones <= tile->trusted_ones; ones++)
        if (found->counts[ones] && !found->first[ones])
            found->first[ones] = part.lo + ((const uint8_t *)memchr(values, ones, count) - values);
    uint32_t shift = piece->weight_shift;
    for (uint64_t n = part.lo, end = 0; n < part.hi; n = end) {
        end = least(((n >> shift) + 1) << shift, part.hi);
        found->weighted += (uint128)simd->sum(values + (n - part.lo), end - n) *
                           piece->weights[(n >> shift) - TABLE_WEIGHT_CELLS];
    }
}

icx_status cpu_tile_finish(cpu_worker *worker, const cpu_table *table, const table_tile *tile,
                           const uint8_t *products) {
    const table_piece *piece = &table->values.piece;
    _Alignas(MAX_LANES) uint8_t passing[TALLY_BLOCK];
    for (size_t start = 0; start < tile->count; start += TALLY_BLOCK) {
        size_t count = least(TALLY_BLOCK, tile->count - start);
        uint64_t lo = tile->lo + start;
        uint8_t *values = tile->window > 1 || piece->keeps_top
                              ? table->values.arena + (piece->shifts[tile->window] + lo)
                              : passing;
        for (size_t done = 0; done < count; done += SUM_BLOCK)
            TRY(add_summands(values + done, worker, table, tile,
                             products + tile->halo + start + done,
                             (range){lo + done, lo + least(done + SUM_BLOCK, count)}));

        if (tile->window == 1 && piece->packs_top && !worker->overshoot)
            TRY(values_store(&table->values, lo, values, count));
        range counted = {greatest(lo, piece->counted_lo), least(lo + count, piece->counted_hi)};
        if (tile->window == 1 && counted.lo < counted.hi && !worker->overshoot)
            summarise(&worker->found, table, tile, values + (counted.lo - lo), counted);
    }
    return ICX_OK;
}
