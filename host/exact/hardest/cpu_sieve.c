/* A segment has a bit for each n, and stays in the first cache. The n that share a quotient take
 * one AND with a mask. The few that are left go through the sparse moduli as a list, a run of
 * segments at a time, so that each modulus's costs are fetched once for many. */
#include "exact/hardest/sieves.h"

#include <stdlib.h>
#include <string.h>

enum {
    SEGMENT_BYTES = 16 << 10,
    SEGMENT = 8 * SEGMENT_BYTES,
    LONGEST_RUN = 1 << 30,
    FULL_LIST = 1 << 14
};

typedef LIST(uint32_t) offset_list;

/* A list drops most entries, so this keeps them without a branch. */
static size_t keep_passing(uint32_t *offsets, size_t count, const sieve_plan *plan,
                           sieve_modulus test, uint64_t origin, uint32_t ones) {
    const uint8_t *f = plan->table->f + origin / test.modulus,
                  *costs = plan->bytes.items + test.costs_at;
    uint32_t first = (uint32_t)(origin % test.modulus);
    int needed = (int)ones - test.least_cost;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t offset = offsets[i], quotient = sieve_divide(first + offset, &test);
        offsets[kept] = offset;
        kept += costs[first + offset - quotient * test.modulus] + f[quotient] >= needed;
    }
    return kept;
}

static icx_status sieve_segment(offset_list *offsets, const sieve_plan *plan, range segment,
                                uint64_t origin, uint32_t ones) {
    _Alignas(MAX_LANES) uint8_t bits[SEGMENT_BYTES];
    size_t bytes = round_up(divide_up(segment.hi - segment.lo, 8), MAX_LANES);
    memset(bits, UINT8_MAX, bytes);
    for (const sieve_modulus *test = plan->moduli; test < plan->moduli + plan->dense_count; test++)
        plan->simd->mask(bits, bytes, segment.lo, test, plan->bytes.items, plan->table->f,
                         (int32_t)ones);
    TRY(LIST_RESERVE(offsets, offsets->count + 8 * bytes + 2));
    offsets->count += plan->simd->list_bits(offsets->items + offsets->count, bits, bytes,
                                            (uint32_t)(segment.lo - origin));
    return ICX_OK;
}

static icx_status sieve_runs(number_list *survivors, offset_list *offsets, const sieve_plan *plan,
                             range part, uint32_t ones) {
    for (uint64_t origin = round_down(part.lo, 8), end = 0; origin < part.hi; origin = end) {
        offsets->count = 0;
        for (end = origin; end < least(part.hi, origin + LONGEST_RUN) && offsets->count < FULL_LIST;
             end += SEGMENT)
            TRY(sieve_segment(offsets, plan, (range){end, least(end + SEGMENT, part.hi)}, origin,
                              ones));
        for (uint32_t i = plan->dense_count; i < plan->count && offsets->count; i++)
            offsets->count =
                keep_passing(offsets->items, offsets->count, plan, plan->moduli[i], origin, ones);
        for (size_t i = 0; i < offsets->count; i++) {
            uint64_t n = origin + offsets->items[i];
            if (n >= part.lo && n < part.hi) TRY(LIST_PUSH(survivors, n));
        }
    }
    return ICX_OK;
}

icx_status sieve_on_cpu(number_list *survivors, const sieve_plan *plan, range part, uint32_t ones) {
    offset_list offsets = {0};
    icx_status status = sieve_runs(survivors, &offsets, plan, part, ones);
    free(offsets.items);
    return status;
}
