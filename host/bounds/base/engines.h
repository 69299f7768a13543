/* The three ways from a range of residues to the histogram of D. */
#pragma once

#include "shared/rows/lattice.h"
#include "shared/run/tally.h"
#include "shared/simd/simd.h"

/* Each keeps its arguments until the engine is closed, and follows the rule of engine_opener. */
icx_status base_open_cpu(engine *result, const lattice *divisors, range share, int threads,
                         const simd_loops *simd);
icx_status base_open_gpu(engine *result, const lattice *divisors, range share,
                         const placement *place, monitor *watch);
icx_status base_open_reference(engine *result, uint64_t base, int threads);

/* The residues that a device works on at once, and that a launch covers at most. */
icx_status base_gpu_sizes(uint64_t *round, uint64_t *launch, uint64_t base, int device,
                          const icx_options *options);
