/* The sums of a table, as shifted minima over the row of products. */
#pragma once

#include "shared/simd/lanes.h"
#include "shared/simd/simd.h"

#include <stdlib.h>

INLINE byte_range join_ones(uint8_t *values, const uint8_t *products, size_t count,
                            bool subtracts) {
    lanes low = lanes_all(UINT8_MAX), high = {0};
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        lanes best = lanes_load(products + i);
        low = lanes_min(low, best);
        for (uint8_t a = 1; a <= 5; a++) {
            lanes term = lanes_load(products + i - a);
            if (subtracts) term = lanes_min(term, lanes_load(products + i + a));
            best = lanes_min(best, lanes_add_saturated(term, lanes_all(a)));
        }
        high = lanes_max(high, best);
        lanes_store(values + i, best);
    }
    byte_range found = {lanes_least(low), lanes_greatest(high)};
    for (; i < count; i++) {
        int best = products[i];
        if (best < found.least) found.least = (uint8_t)best;
        for (int a = subtracts ? -5 : 1; a <= 5; a++)
            if ((products - a)[i] + abs(a) < best) best = (products - a)[i] + abs(a);
        if (best > found.greatest) found.greatest = (uint8_t)best;
        values[i] = (uint8_t)best;
    }
    return found;
}

static byte_range add_ones(uint8_t *values, const uint8_t *products, size_t count, bool subtracts) {
    return subtracts ? join_ones(values, products, count, true)
                     : join_ones(values, products, count, false);
}

static bool undercuts(const uint8_t *values, const uint8_t *terms, uint8_t cost, size_t count) {
    lanes changed = {0};
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        lanes value = lanes_load(values + i);
        lanes other = lanes_add_saturated(lanes_load(terms + i), lanes_all(cost));
        changed |= value ^ lanes_min(value, other);
    }
    for (; i < count; i++)
        if (terms[i] + cost < values[i]) return true;
    return lanes_greatest(changed) != 0;
}
