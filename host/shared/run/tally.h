/* What a base or a table finds in a range: how often each cost occurs, and a little more. */
#pragma once

#include "shared/run/job.h"

typedef LIST(icx_exception) exception_list;

/* A zeroed tally is empty. Bases use only the counts. */
typedef struct tally {
    uint64_t counts[ICX_COSTS];
    uint64_t first[ICX_COSTS]; /* the least n counted, or 0 */
    uint128 weighted;          /* the sum of f(n) / log3 n, in the units of exact/table/weights.h */
    exception_list exceptions;
} tally;

/* Leaves `total` as it was if it fails. */
icx_status tally_add(tally *total, const tally *part);
/* Frees the tally and leaves it empty. */
void tally_clear(void *found);

/* The part of a job_kind that says that it finds tallies. */
#define FINDS_TALLIES                                                                              \
    .found_size = sizeof(tally), .add = tally_add_found, .clear = tally_clear,                     \
    .accounts_for = tally_accounts_for, .write = tally_write, .read = tally_read
icx_status tally_add_found(void *total, const void *part, const job *work);
bool tally_accounts_for(const void *found, uint64_t count);
bool tally_write(json_t *record, const void *found);
bool tally_read(void *found, json_t *record);

static inline void tally_see_first(tally *result, int cost, uint64_t n) {
    if (n && (!result->first[cost] || n < result->first[cost])) result->first[cost] = n;
}
