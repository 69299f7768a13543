/* The greedy rule of a modulus M: divide by the d | M, d > 1, that has the least
 * f(d) + f(n mod d) - 3 log3 d. M = 6 is Steinerberger's rule, and M = 2310 Shriver's. */
#pragma once

#include "exact/formula/chain.h"

enum { STEINERBERGER_MODULUS = 6, SHRIVER_MODULUS = 2310, GREEDY_END = 5 /* n up to it costs n */ };

/* divisors[n mod modulus]. The table reaches past the modulus. */
void greedy_rule(uint32_t *divisors, uint32_t modulus, const uint8_t *f);

/* For a modulus up to Shriver's. Consumes n. */
icx_status greedy_chain(chain *result, mpz_t n, uint32_t modulus, const small_table *table);
