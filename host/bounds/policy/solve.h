/* Relative value iteration: each sweep moves every entry to the cost of its best step, while the
 * rate follows the table's drift. Nothing here is trusted; check.h says what a table proves.
 *
 * A solve goes through stages. Each has one more large prime than the last, and starts from copies
 * of its table. All arithmetic is in integers, so the table depends on the problem alone. */
#pragma once

#include "bounds/policy/problem.h"

/* With the table, all that a solve needs in order to go on. */
typedef struct policy_position {
    uint64_t modulus; /* of the present stage */
    uint64_t is_solved, sweeps, next_state;
    uint64_t rate, level; /* the second: the sum of the entries before this sweep */
    uint64_t least_spread, sweeps_since_least;
    uint64_t sum, rise, fall; /* of this sweep so far */
} policy_position;

typedef struct policy_solution {
    policy_problem problem;
    uint16_t *table;
    policy_position at;
    unsigned sources; /* see shared/run/sources.h */
} policy_solution;

/* Refuses a table that cannot fit. Clear the result even if this fails. */
icx_status policy_solve(policy_solution *result, const policy_problem *problem,
                        const icx_options *options);
void policy_solution_clear(policy_solution *solution);
