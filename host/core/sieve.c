#include "core/sieve.h"

#include "core/extremes.h"

#include <string.h>

static uint8_t values[SIEVE_SIZE] = {0, 1};
static uint64_t known = 2;

/* Settles [lo, hi), where hi <= 2 lo, so that every factor is known. */
static void extend(uint64_t lo, uint64_t hi) {
    memset(values + lo, UINT8_MAX, hi - lo);
    for (uint64_t d = 2; d * d < hi; d++)
        for (uint64_t m = greatest(d, divide_up(lo, d)); d * m < hi; m++)
            values[d * m] = (uint8_t)least(values[d * m], values[d] + values[m]);
    for (uint64_t n = lo; n < hi; n++) {
        uint64_t best = least(values[n], values[n - 1] + 1);
        uint64_t limit = least((uint64_t)extremes_max_summand(n, (int)best - 1), n / 2);
        for (uint64_t a = 6; a <= limit; a++) best = least(best, values[a] + values[n - a]);
        values[n] = (uint8_t)best;
    }
}

const uint8_t *sieve_values(uint64_t count) {
#pragma omp critical(sieve)
    for (; known < least(count, SIEVE_SIZE); known *= 2) extend(known, 2 * known);
    return values;
}
