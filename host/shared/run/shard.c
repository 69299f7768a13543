#include "shared/run/shard.h"

static uint128 cost_below(const job *work, uint64_t n, uint64_t shards) {
    return work->kind->cost_below ? work->kind->cost_below(work, n, shards) : n;
}

static uint64_t boundary(const job *work, uint64_t index, uint64_t count) {
    range search = work->span;
    uint128 start = cost_below(work, search.lo, count);
    uint128 target = start + (cost_below(work, search.hi, count) - start) * index / count;
    while (search.lo < search.hi) {
        uint64_t middle = search.lo + (search.hi - search.lo) / 2;
        if (cost_below(work, middle, count) < target)
            search.lo = middle + 1;
        else
            search.hi = middle;
    }
    return search.lo;
}

range shard_range(const job *work, uint64_t index, uint64_t count) {
    return (range){boundary(work, index, count), boundary(work, index + 1, count)};
}
