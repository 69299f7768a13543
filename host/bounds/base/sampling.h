/* D(b, r) for one random r and a whole set of bases.
 *
 * D(b, r mod b) is the cheapest path from 1 to b, where the edge from d to d p has the digit
 * (r div d) mod p. No large r is needed: edges between powers of one prime get independent digits,
 * and the rest follow, since digit_p(d) = digit_q(d) + q digit_p(d q) modulo p. */
#pragma once

#include "shared/core/monitor.h"

/* Sums over the samples of the excess of D over the base's fixed cost, which is sum of f(p). */
typedef struct sample_sums {
    int fixed_cost;
    uint64_t excess, excess_squared;
    double power, power_squared; /* of 3^(excess / 3) */
} sample_sums;

enum { SAMPLE_BATCH = 64 };

/* `bases` ascends from 1, and holds every divisor of its members. The result depends on the seed,
 * and not on the number of threads. */
icx_status sampling_run(sample_sums *sums, const number_list *bases, const prime_set *primes,
                        uint64_t batches, uint64_t seed, monitor *watch);
