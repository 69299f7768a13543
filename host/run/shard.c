#include "run/shard.h"

/* Residues all cost the same. A stretch of a table rebuilds what it needs from below, so a value's
 * cost grows with the logarithm of n / (the length of a shard). */
static uint128 cost_below(const job *work, uint64_t n, uint64_t shards) {
    if (work->kind == JOB_BASE) return n;
    uint128 cost = 3 * (uint128)n;
    for (uint64_t step = divide_up(work->span.hi - work->span.lo, shards); step < n; step *= 2)
        cost += 2 * (uint128)(n - step);
    return cost;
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
