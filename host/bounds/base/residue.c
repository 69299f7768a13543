/* D(b, r) for one residue: a shortest path through the lattice of divisors. */
#include "shared/rows/lattice.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct choice {
    uint8_t excess, prime;
} choice;

static void choose(choice *best, const lattice *divisors, uint64_t residue) {
    for (size_t i = divisors->row_count - 1; i-- > 0;) {
        best[i].excess = UINT8_MAX;
        for (int k = 0; k < divisors->factors.count; k++) {
            if (!lattice_has_step(&divisors->rows[i], k)) continue;
            uint64_t digit = residue / divisors->rows[i].divisor % divisors->factors.primes[k];
            int excess = divisors->digit_costs[digit] + best[i + divisors->stride[k]].excess;
            if (excess < best[i].excess) best[i] = (choice){(uint8_t)excess, (uint8_t)k};
        }
    }
}

icx_status icx_residue(icx_step steps[ICX_MAX_STEPS], size_t *count, uint64_t base,
                       uint64_t residue) {
    lattice divisors;
    TRY(lattice_init(&divisors, base));
    choice *best = calloc(divisors.row_count, sizeof *best);
    icx_status status = best ? ICX_OK : OUT_OF_MEMORY();
    if (residue >= base)
        status = REFUSE("the residue must be below the base, and %" PRIu64 " is not", residue);
    if (status == ICX_OK) {
        choose(best, &divisors, residue);
        *count = 0;
        for (size_t i = 0; divisors.rows[i].steps; i += divisors.stride[best[i].prime]) {
            uint32_t prime = (uint32_t)divisors.factors.primes[best[i].prime];
            uint32_t digit = (uint32_t)(residue / divisors.rows[i].divisor % prime);
            steps[(*count)++] =
                (icx_step){prime, digit, divisors.digit_costs[prime] + divisors.digit_costs[digit]};
        }
    }
    free(best);
    lattice_clear(&divisors);
    return status;
}
