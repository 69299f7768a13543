#include "exact/table/windows.h"

#include "shared/math/extremes.h"

#include <stdlib.h>

/* The hardest n seen have about a sixth more ones than the least. The guess allows a few more. */
enum { USUAL_EXCESS_PART = 6, SPARE_ONES = 3 };
enum { ALWAYS_TRIED = 5 }; /* summands */

icx_status windows_halo(halo_rule *result, range values, int allowance) {
    int at_end = extremes_least_ones(values.hi);
    int above = at_end / USUAL_EXCESS_PART + SPARE_ONES + allowance;
    int trusted = at_end + (above > 0 ? above : 0);
    /* A sum has to beat a value of at most `trusted`. */
    uint128 summand = extremes_max_summand(values.lo, trusted - 1);
    if (summand > TABLE_MAX_HALO || trusted >= TABLE_NO_PRODUCT - ALWAYS_TRIED)
        return FAIL("a value needs summands above %d, the most that a tile holds", TABLE_MAX_HALO);

    *result = (halo_rule){
        .halo = (uint16_t)round_up(greatest((uint64_t)summand, ALWAYS_TRIED), TABLE_GROUP),
        .least_ones = (uint8_t)extremes_least_ones(values.lo),
        .trusted_ones = (uint8_t)trusted};
    return ICX_OK;
}

uint64_t windows_count(uint64_t end, uint64_t resident) {
    return greatest(end / (resident - WINDOW_MARGIN), 1);
}

range windows_range(const window_layout *layout, uint64_t d) {
    return (range){layout->starts.items[d], layout->ends.items[d]};
}

/* Window d reads the quotients of its cells, halos included, from each window d * factor. */
static icx_status widen_deeper_windows(window_layout *layout, uint64_t d, int allowance,
                                       bool subtracts) {
    range values = windows_range(layout, d);
    halo_rule rule;
    TRY(windows_halo(&rule, values, allowance));
    range cells = {values.lo - rule.halo, values.hi + (subtracts ? rule.halo : 0)};

    uint64_t *starts = layout->starts.items, *ends = layout->ends.items;
    for (uint64_t factor = 2; d * factor <= layout->count; factor++) {
        starts[d * factor] = least(starts[d * factor], cells.lo / factor);
        ends[d * factor] = greatest(ends[d * factor], divide_up(cells.hi, factor));
    }
    return ICX_OK;
}

/* By rising d, since a window's range is whole once those of its divisors have widened it. */
icx_status windows_lay_out(window_layout *result, range top, uint64_t resident,
                           uint64_t arena_start, bool with_top, int allowance, bool subtracts) {
    uint64_t count = result->count = windows_count(top.hi, resident);
    TRY(LIST_RESERVE(&result->starts, count + 1));
    TRY(LIST_RESERVE(&result->ends, count + 1));
    TRY(LIST_RESERVE(&result->shifts, count + 1));
    uint64_t *starts = result->starts.items, *ends = result->ends.items;
    for (uint64_t d = 0; d <= count; d++) {
        starts[d] = d == 1 ? top.lo : UINT64_MAX;
        ends[d] = d == 1 ? top.hi : 0;
        result->shifts.items[d] = 0;
    }

    result->arena_end = arena_start;
    for (uint64_t d = 1; d <= count; d++) {
        starts[d] = round_down(starts[d], TABLE_GROUP);
        ends[d] = round_up(ends[d], TABLE_GROUP);
        if (d > 1 || with_top) {
            result->shifts.items[d] = result->arena_end - starts[d];
            result->arena_end += ends[d] - starts[d];
        }
        TRY(widen_deeper_windows(result, d, allowance, subtracts));
    }
    return ICX_OK;
}

void windows_clear(window_layout *layout) {
    free(layout->starts.items);
    free(layout->ends.items);
    free(layout->shifts.items);
}
