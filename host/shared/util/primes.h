/* Small sets of primes, and the numbers that they build. */
#pragma once

#include "shared/util/list.h"

#include <stdbool.h>

enum { MAX_PRIMES = 15 }; /* no number up to ICX_MAX_BASE has more */

typedef struct prime_set {
    uint64_t primes[MAX_PRIMES]; /* ascending */
    int count;
} prime_set;

bool primes_test(uint64_t n);

/* Finds the prime factors of n up to ICX_MAX_PRIME, and returns the part of n that is left. */
uint64_t primes_of(prime_set *result, uint64_t n);

/* Every product of the primes up to `limit`, from 1, ascending. Refuses more than `most`. */
icx_status primes_smooth_numbers(number_list *result, const prime_set *set, uint64_t limit,
                                 size_t most);
