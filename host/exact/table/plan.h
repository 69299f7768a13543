/* How to spend the memory budget: on the resident prefix, or on the windows of longer pieces. */
#pragma once

#include "shared/util/error.h"
#include "shared/util/integers.h"

#include <stdbool.h>

/* Times, in units of one value of a window: a value of the prefix, a window beside its values, a
 * piece beside its windows, and the divisors of a piece [A, B) with w windows, for each sqrt(B w).
 */
typedef struct table_costs {
    double prefix, window, piece, divisors;
} table_costs;

typedef struct table_needs {
    table_costs costs;
    range share;
    uint64_t budget, fixed_bytes; /* the second is taken before the arena */
    uint64_t longest_piece;
    int workers, keeps_top, subtracts;
    bool packs_prefix; /* see cpu_values.h */
} table_needs;

typedef struct table_plan {
    uint64_t prefix, prefix_bytes, piece, arena_size;
    bool packs_prefix;
} table_plan;

/* The fastest plan that fits, by a rough model. Only time depends on the choice. */
icx_status table_plan_choose(table_plan *result, const table_needs *needs);
