#include "shared/math/sieve.h"

#include "shared/math/extremes.h"

#include <string.h>

typedef struct sieve {
    uint8_t values[SIEVE_SIZE + SIEVE_REACH];
    uint64_t known;
} sieve;

/* Settles [lo, hi), from the products up to end <= 2 lo, whose factors are all known. */
static void extend(uint8_t *values, uint64_t lo, uint64_t hi, uint64_t end) {
    memset(values + lo, UINT8_MAX, end - lo);
    for (uint64_t d = 2; d * d < end; d++)
        for (uint64_t m = greatest(d, divide_up(lo, d)); d * m < end; m++)
            values[d * m] = (uint8_t)least(values[d * m], values[d] + values[m]);
    for (uint64_t n = lo; n < hi; n++) {
        uint64_t best = least(values[n], values[n - 1] + 1);
        uint64_t limit = least((uint64_t)extremes_max_summand(n, (int)best - 1), n / 2);
        for (uint64_t a = 6; a <= limit; a++) best = least(best, values[a] + values[n - a]);
        for (uint64_t a = 1; end > hi && a <= limit && n + a < end; a++)
            best = least(best, values[a] + values[n + a]);
        values[n] = (uint8_t)best;
    }
}

const uint8_t *sieve_values_with(bool subtracts, uint64_t count) {
    static sieve sieves[2] = {{{0, 1}, 2}, {{0, 1}, 2}};
    sieve *self = &sieves[subtracts];
    if (subtracts)
        count = SIEVE_SIZE; /* or the products after `count` could change under a reader */
#pragma omp critical(sieve)
    for (uint64_t lo = self->known; lo < least(count, SIEVE_SIZE); lo = self->known) {
        self->known = least(subtracts ? lo + lo / 2 : 2 * lo, SIEVE_SIZE);
        extend(self->values, lo, self->known,
               least(2 * lo, self->known + (subtracts ? SIEVE_REACH : 0)));
    }
    return self->values;
}

const uint8_t *sieve_values(uint64_t count) { return sieve_values_with(false, count); }

bool sieve_is_irreducible(uint64_t n, const uint8_t *f) {
    for (uint64_t d = 2; d * d <= n; d++)
        if (n % d == 0 && f[d] + f[n / d] == f[n]) return false;
    return true;
}

/* The least factor of an optimal product is irreducible, so only those are tried. */
uint64_t sieve_mark_products(uint8_t *f, uint64_t limit) {
    uint64_t count = 0;
    for (uint64_t d = 2; d <= limit; d++) {
        if (f[d] & SIEVE_IS_PRODUCT) continue;
        count++;
        for (uint64_t m = d; d * m <= limit; m++)
            if (f[d] + (f[m] & ~SIEVE_IS_PRODUCT) == f[d * m]) f[d * m] |= SIEVE_IS_PRODUCT;
    }
    return count;
}
