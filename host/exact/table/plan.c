#include "exact/table/plan.h"

#include "exact/table/cpu_values.h"
#include "exact/table/windows.h"

#include <inttypes.h>
#include <math.h>

enum { SHORTEST_PIECE = 1 << 14, WINDOW_INDEX_BYTES = 24, SAMPLES = 16, PREFIX_STEP = 24 };

static const double euler_gamma = 0.6; /* rounded up, so that sizes are too */

static double harmonic(uint64_t count) { return log((double)count + 0.5) + euler_gamma; }

static uint64_t window_bytes(const table_needs *needs, uint64_t prefix, uint64_t piece) {
    uint64_t count = windows_count(needs->share.hi + TABLE_GROUP, prefix);
    halo_rule typical = {.halo = TABLE_MAX_HALO};
    windows_halo(&typical, (range){4 * prefix, 4 * prefix}, 0);
    double lengths = (double)piece * ((count > 1 ? harmonic(count) - 1 : 0) + needs->keeps_top);
    return (uint64_t)lengths +
           count * (((uint64_t)typical.halo << needs->subtracts) + 3 * (uint64_t)TABLE_GROUP) +
           8 * (uint64_t)TABLE_MAX_HALO;
}

static uint64_t bytes_beside_arena(const table_needs *needs, uint64_t prefix) {
    return needs->fixed_bytes + WINDOW_INDEX_BYTES * windows_count(needs->share.hi, prefix);
}

static uint64_t prefix_bytes(const table_needs *needs, uint64_t prefix) {
    return needs->packs_prefix ? round_up(values_prefix_bytes(prefix), TABLE_GROUP) : prefix;
}

static uint64_t total_bytes(const table_needs *needs, uint64_t prefix, uint64_t piece) {
    return bytes_beside_arena(needs, prefix) + prefix_bytes(needs, prefix) +
           window_bytes(needs, prefix, piece);
}

static double time_of(const table_needs *needs, uint64_t prefix, uint64_t piece) {
    range above = {least(greatest(needs->share.lo, prefix), needs->share.hi), needs->share.hi};
    double length = (double)(above.hi - above.lo), pieces = ceil(length / (double)piece);
    double time = needs->costs.prefix * (double)prefix * needs->workers;
    for (int i = 0; i < SAMPLES; i++) {
        double n = (double)above.lo + length * (i + 0.5) / SAMPLES;
        uint64_t count = windows_count((uint64_t)n, prefix);
        double each_piece = needs->costs.piece + needs->costs.window * (double)count +
                            needs->costs.divisors * sqrt(n * (double)count);
        time += (length * harmonic(count) + pieces * each_piece) / SAMPLES;
    }
    return time;
}

icx_status table_plan_choose(table_plan *result, const table_needs *needs) {
    uint64_t most_prefix = greatest(
        round_up(needs->share.hi / 2 + 2 * (uint64_t)WINDOW_MARGIN, TABLE_GROUP), SIEVE_SIZE);
    uint64_t longest =
        least(needs->longest_piece, needs->share.hi - needs->share.lo + SHORTEST_PIECE);
    uint64_t least_bytes = UINT64_MAX;
    double best_time = INFINITY;
    for (uint64_t prefix = most_prefix; prefix >= SIEVE_SIZE;
         prefix = round_down(prefix - prefix / PREFIX_STEP, TABLE_GROUP)) {
        uint64_t piece = longest;
        while (piece / 2 >= SHORTEST_PIECE && total_bytes(needs, prefix, piece) > needs->budget)
            piece /= 2;
        uint64_t bytes = total_bytes(needs, prefix, piece);
        least_bytes = least(least_bytes, bytes);
        if (bytes > needs->budget || time_of(needs, prefix, piece) >= best_time) continue;
        best_time = time_of(needs, prefix, piece);
        /* Room to spare for the windows, should the halos turn out longer. */
        uint64_t windows = window_bytes(needs, prefix, piece + piece / 8) * 3 / 2;
        *result =
            (table_plan){.prefix = prefix,
                         .prefix_bytes = prefix_bytes(needs, prefix),
                         .piece = piece,
                         .arena_size = least(prefix_bytes(needs, prefix) + windows,
                                             needs->budget - bytes_beside_arena(needs, prefix)),
                         .packs_prefix = needs->packs_prefix};
    }
    if (best_time < INFINITY) return ICX_OK;
    return REFUSE("a table that reaches %" PRIu64 " needs --memory %" PRIu64 "M or more",
                  needs->share.hi - 1, divide_up(least_bytes + least_bytes / 7, 1 << 20));
}
