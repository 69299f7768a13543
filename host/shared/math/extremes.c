#include "shared/math/extremes.h"

enum { KNOWN = 256 }; /* E(243) passes 2^128 */

static uint128 largest[KNOWN] = {0, 1, 2, 3, 4};

__attribute__((constructor)) static void fill_largest(void) {
    for (int k = 5; k < KNOWN; k++)
        if (__builtin_mul_overflow(largest[k - 3], 3, &largest[k])) largest[k] = ~(uint128)0;
}

uint128 extremes_largest(int ones) { return largest[ones < 0 ? 0 : least(ones, KNOWN - 1)]; }

int extremes_least_ones(uint128 n) {
    int bits = wide_bit_length(n);
    int ones = bits ? (bits - 1) * 189 / 100 : 0; /* 1.89 < 3 log3 2, so this starts below */
    while (largest[ones] < n) ones++;
    return ones;
}

/* The cheaper term has k <= ones / 2 ones, so the sum is at most E(k) + E(ones - k). That bound is
 * not quite monotone in k, but E(ones - k) >= n / 2 is, and ends the search. */
uint128 extremes_max_summand(uint128 n, int ones) {
    uint128 summand = 0;
    for (int k = 1; k <= ones / 2 && extremes_largest(ones - k) >= n / 2; k++) {
        uint128 small = extremes_largest(k), large = extremes_largest(ones - k);
        if (large >= n || small >= n - large) summand = small;
    }
    return summand;
}
