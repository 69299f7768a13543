/* Estimates of C_avg or alpha for every smooth base at once, from seeded random residues. */
#pragma once

#include "core/options.h"

typedef enum search_goal { GOAL_C_AVG, GOAL_ALPHA } search_goal;

/* C_avg is in log3. `error` is one standard error. */
typedef struct search_estimate {
    uint64_t base, samples;
    double estimate, error;
} search_estimate;

typedef LIST(search_estimate) search_estimates;

enum { SEARCH_MAX_PRIME = 31, SEARCH_MAX_BASES = 2000000 };

/* All bases up to `limit`, best first. The best are estimated again from fresh samples, more of
 * them, so that the winner is not just the luckiest. The caller frees the list either way. */
icx_status search_bases(search_estimates *result, uint64_t limit, search_goal goal,
                        const icx_options *options);
