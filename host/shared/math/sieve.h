/* f(n) for small n, by the plain sieve: the seed that every other computation grows from. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { SIEVE_SIZE = 1 << 17, SIEVE_REACH = 128 };

/* f(n) for all n < count <= SIEVE_SIZE, with f(0) = 0. The table is shared and never freed. */
const uint8_t *sieve_values(uint64_t count);
/* The same for either set of operations. With subtraction, the cheapest products of SIEVE_REACH
 * more numbers follow: no n in the sieve needs a larger subtrahend. */
const uint8_t *sieve_values_with(bool subtracts, uint64_t count);

/* Whether no product builds n optimally, by a table f that holds n. */
bool sieve_is_irreducible(uint64_t n, const uint8_t *f);

enum { SIEVE_IS_PRODUCT = 0x80 }; /* above every f(n) in a table */

/* The same for all n up to `limit`, by setting that bit in the others. Returns how many n >= 2 are
 * irreducible. */
uint64_t sieve_mark_products(uint8_t *f, uint64_t limit);
