/* A quick search for some formula that is cheap enough. It is not exhaustive: a yes is a real
 * formula, and a no means nothing.
 *
 * The sieve has tried the divisions by small primes. What is left is mostly composite, or lies just
 * above a composite, after a few halvings. So this looks for larger divisors of n, n - 1, ..., and
 * of their quotients, in rounds that go ever deeper and try ever more divisors. */
#pragma once

#include "exact/formula/small_table.h"
#include "shared/simd/simd.h"
#include "shared/util/integers.h"

/* The divisors above 11 that no product builds optimally, padded to whole blocks. */
typedef struct cheap_divisors {
    const small_table *table;
    const simd_loops *simd;
    double *values, *reciprocals;
    uint32_t count;
} cheap_divisors;

/* `largest` is the greatest n to come. Clear the result even if this fails. */
icx_status cheap_init(cheap_divisors *result, const small_table *table, uint64_t largest,
                      const simd_loops *simd, monitor *watch);
void cheap_clear(cheap_divisors *divisors);

bool cheap_formula_exists(const cheap_divisors *divisors, uint64_t n, int ones);
