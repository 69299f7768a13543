#include "shared/rows/lattice.h"

#include "shared/math/sieve.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

_Static_assert(ICX_MAX_PRIME < SIEVE_SIZE, "the sieve must reach every digit");

static icx_status add_prime(lattice *result, int k, uint64_t base) {
    uint64_t prime = result->factors.primes[k];
    int exponent = 0, dearest_digit = 0;
    for (; base % prime == 0; base /= prime) exponent++;
    for (uint64_t digit = 0; digit < prime; digit++)
        dearest_digit = (int)greatest(dearest_digit, result->digit_costs[digit]);
    result->fixed_cost += exponent * result->digit_costs[prime];
    result->max_excess += exponent * dearest_digit;

    size_t stride = result->stride[k] = result->row_count;
    lattice_row *rows = reallocarray(result->rows, stride * (exponent + 1), sizeof *rows);
    if (!rows) return OUT_OF_MEMORY();
    result->rows = rows;
    result->row_count *= exponent + 1;
    for (size_t i = 0; i + stride < result->row_count; i++) {
        rows[i + stride] = (lattice_row){rows[i].divisor * prime, rows[i].steps, rows[i].depth + 1};
        rows[i].steps |= 1 << k;
    }
    return ICX_OK;
}

icx_status lattice_init(lattice *result, uint64_t base) {
    *result = (lattice){.row_count = 1};
    if (base < 2 || base > ICX_MAX_BASE)
        return REFUSE("the base must be from 2 to 10^18, not %" PRIu64, base);
    if (primes_of(&result->factors, base) != 1)
        return REFUSE("the base %" PRIu64 " has a prime factor above the limit, %d", base,
                      ICX_MAX_PRIME);
    result->digit_costs = sieve_values(lattice_largest_prime(result) + 1);
    result->rows = malloc(sizeof *result->rows);
    if (!result->rows) return OUT_OF_MEMORY();
    result->rows[0] = (lattice_row){.divisor = 1};
    icx_status status = ICX_OK;
    for (int k = 0; k < result->factors.count && status == ICX_OK; k++)
        status = add_prime(result, k, base);
    if (status != ICX_OK) lattice_clear(result);
    return status;
}

void lattice_clear(lattice *divisors) { free(divisors->rows); }

bool lattice_is_woven(const lattice *divisors, const lattice_row *row, uint64_t period) {
    for (int k = 0; k < divisors->factors.count; k++)
        if (lattice_has_step(row, k) && period % (row->divisor * divisors->factors.primes[k]) != 0)
            return false;
    return row->steps != 0;
}

/* Both are products over the primes. */
woven_share lattice_woven_share(const lattice *divisors, uint64_t period) {
    uint64_t rest = lattice_base(divisors) / period;
    woven_share share = {.rows = 1, .weight = 1};
    for (int k = 0; k < divisors->factors.count; k++) {
        uint64_t prime = divisors->factors.primes[k];
        int powers = rest % prime != 0;
        for (uint64_t part = period; part % prime == 0; part /= prime) powers++;
        share.weight *= (1 - pow((double)prime, -powers)) / (1 - 1 / (double)prime);
        share.rows *= powers;
    }
    return share;
}
