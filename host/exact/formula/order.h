/* The cheapest order of divisions by a set of primes: the recurrence of D(b, r), run on n itself.
 * Level k holds n div d for each d with k prime factors. A level that passes `width` keeps its most
 * promising quotients, and the result is then only a good order. */
#pragma once

#include "exact/formula/chain.h"

enum { ORDER_MAX_PRIMES = 8 };

/* The table reaches past the primes. `*cheapest` says that no level was cut. */
icx_status order_chain(chain *result, bool *cheapest, const mpz_t n, const prime_set *primes,
                       size_t width, const small_table *table, monitor *watch);
