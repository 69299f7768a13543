/* The best step of every state in a slab, on the CPU: first all folds, then the stretches, a chunk
 * at a time. Solving and checking differ only in what they do with a chunk. */
#pragma once

#include "bounds/policy/problem.h"
#include "shared/core/monitor.h"
#include "shared/simd/simd.h"

/* best[i] is the least value + cost for state first + i, within 0 and POLICY_TOP. */
typedef void chunk_receiver(void *context, int thread, uint64_t first, const uint16_t *best,
                            size_t count);

typedef struct cpu_pass {
    const policy_problem *problem;
    const uint16_t *table;
    const simd_loops *simd;
    int threads;
    uint16_t *values, *costs;
    stretch_pattern patterns[2][POLICY_MAX_STEPS]; /* rounding down, and up */
} cpu_pass;

/* Clear the result even if this fails. */
icx_status cpu_pass_init(cpu_pass *result, const policy_problem *problem, const uint16_t *table,
                         const icx_options *options);
void cpu_pass_clear(cpu_pass *pass);

/* The slab starts on an even state. The table is read only before the first chunk is received. If
 * the run is cancelled, no chunk is received. */
icx_status cpu_pass_run(const cpu_pass *pass, range slab, chunk_receiver *receive, void *context,
                        monitor *watch);
