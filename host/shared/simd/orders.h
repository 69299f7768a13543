/* Which steps by 5 and 7 can matter, given an entry modulo 210. Steps may be taken in any order and
 * reach the same quotient. So a step is needless if, whatever follows it, another order of the
 * first two or three steps costs no more and starts with a step that is never left out. About half
 * are. With constant arguments, all of this folds away. */
#pragma once

#include "shared/simd/lanes.h"

#include <stdbool.h>

INLINE size_t digit_cost(size_t digit) { return digit == 6 ? 5 : digit; }

/* Of the digits, in this order; a prime of 1 is no step. */
INLINE size_t order_cost(size_t entry, size_t first, size_t second, size_t third) {
    return digit_cost(entry % first) + digit_cost(entry / first % second) +
           digit_cost(entry / first / second % third);
}

/* Whether taking `first`, `second` and then `last` beats each order that starts with `last`. */
INLINE bool beats_reordering(size_t entry, size_t first, size_t second, size_t last) {
    size_t cost = order_cost(entry, first, second, last);
    return cost < order_cost(entry, last, first, second) &&
           cost < order_cost(entry, last, second, first);
}

/* For a row whose primes are those of `period`, which has 2 and 3. `once` is the product of those
 * among 5 and 7 that the row has only once, so that they cannot follow themselves. */
INLINE bool step_matters(size_t entry, size_t prime, size_t period, size_t once) {
    size_t other = 35 / prime;
    if (period % prime != 0) return false;
    if (once % prime != 0) return true;
    if (beats_reordering(entry, prime, 1, 2) || beats_reordering(entry, prime, 1, 3)) return true;
    if (period % other != 0) return false;
    if (once % other != 0) return beats_reordering(entry, prime, 1, other);
    return beats_reordering(entry, prime, other, 2) || beats_reordering(entry, prime, other, 3);
}
