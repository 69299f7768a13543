/* Follows a policy on a huge n, in nearly linear time. The first k steps depend only on n mod B^k,
 * and turn n = R + D n' into n'. So half the steps are found from half the digits, and so on, as in
 * a half-gcd. */
#pragma once

#include "exact/formula/chain.h"

/* By the table in the option `certificate`, or else by a small one that is solved once. It ends
 * below SIEVE_SIZE. Consumes n. */
icx_status follow_policy(chain *result, mpz_t n, monitor *watch);
