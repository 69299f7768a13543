/* The three ways from a range of residues to the histogram of D. */
#pragma once

#include "base/lattice.h"
#include "run/job.h"
#include "simd/simd.h"

/* Each keeps its arguments until the engine is closed, and follows the rule of engine_opener. */
icx_status base_open_cpu(engine *result, const lattice *divisors, range share, int threads,
                         const simd_loops *simd);
icx_status base_open_gpu(engine *result, const lattice *divisors, range share,
                         const placement *place, uint64_t memory);
icx_status base_open_reference(engine *result, uint64_t base, int threads);

/* The engine_opener of a base; the request is its lattice. */
icx_status base_open(engine *result, const void *request, range share, const placement *place,
                     monitor *watch);
