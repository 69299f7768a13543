/* What a job finds in a range. Tallies of disjoint ranges add, in any order, to the same result. */
#pragma once

#include "core/integers.h"
#include "core/list.h"

typedef LIST(icx_exception) exception_list;

/* A zeroed tally is empty. Bases use only the counts. */
typedef struct tally {
    uint64_t counts[ICX_COSTS];
    uint64_t first[ICX_COSTS]; /* the least n counted, or 0 */
    uint128 weighted;          /* the sum of f(n) / log3 n, in the units of table/weights.h */
    exception_list exceptions;
} tally;

/* Leaves `total` as it was if it fails. */
icx_status tally_add(tally *total, const tally *part);
/* Frees the tally and leaves it empty. */
void tally_clear(tally *result);
uint128 tally_size(const tally *result);

static inline void tally_see_first(tally *result, int cost, uint64_t n) {
    if (n && (!result->first[cost] || n < result->first[cost])) result->first[cost] = n;
}
