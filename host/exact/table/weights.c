#include "exact/table/weights.h"

#include "shared/math/extremes.h"
#include "shared/math/sieve.h"

_Static_assert(SIEVE_SIZE >= TABLE_WEIGHT_CELLS * TABLE_GROUP, "a group must lie within one cell");

int weights_shift(uint64_t n) {
    return n < SIEVE_SIZE ? 0 : bit_length(n) - bit_length(TABLE_WEIGHT_CELLS);
}

uint32_t weights_of(uint64_t n) {
    uint64_t low_bits = (UINT64_C(1) << weights_shift(n)) - 1;
    double middle = (double)(n & ~low_bits) + (double)low_bits / 2;
    return n < 2 ? 0 : (uint32_t)lround(WEIGHT_UNIT / log3_of(middle));
}

void weights_tally(tally *result, uint64_t first, const uint8_t *values, size_t count) {
    uint64_t weight = 0, cell_end = 0;
    for (uint64_t n = first; n < first + count; n++) {
        if (n >= cell_end) {
            weight = weights_of(n);
            cell_end = ((n >> weights_shift(n)) + 1) << weights_shift(n);
        }
        uint8_t ones = values[n - first];
        result->counts[ones]++;
        result->weighted += (uint128)(ones * weight);
        tally_see_first(result, ones, n);
    }
}
