#include "shared/run/ranges.h"

#include <string.h>

range ranges_first_held(const range_set *set, range within) {
    for (size_t i = 0; i < set->count; i++) {
        range both = {greatest(set->items[i].lo, within.lo), least(set->items[i].hi, within.hi)};
        if (!range_is_empty(both)) return both;
    }
    return (range){within.hi, within.hi};
}

range ranges_first_missing(const range_set *set, range within) {
    range held = ranges_first_held(set, within);
    if (held.lo == within.lo) within.lo = held.hi;
    return (range){within.lo, ranges_first_held(set, within).lo};
}

icx_status ranges_add(range_set *set, range part) {
    if (range_is_empty(part)) return ICX_OK;
    TRY(LIST_RESERVE(set, set->count + 1));
    size_t from = 0;
    while (from < set->count && set->items[from].hi < part.lo) from++;
    size_t to = from;
    for (; to < set->count && set->items[to].lo <= part.hi; to++)
        part = (range){least(part.lo, set->items[to].lo), greatest(part.hi, set->items[to].hi)};
    memmove(set->items + from + 1, set->items + to, (set->count - to) * sizeof(range));
    set->items[from] = part;
    set->count += 1 - (to - from);
    return ICX_OK;
}

uint64_t ranges_size(const range_set *set) {
    uint64_t size = 0;
    for (size_t i = 0; i < set->count; i++) size += set->items[i].hi - set->items[i].lo;
    return size;
}
