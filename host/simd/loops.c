/* One instruction set's loops; the build sets LOOPS_SYMBOL, LOOPS_NAME and LANES_HEADER. */
#include "simd/histogram.h"
#include "simd/stretch.h"
#include "simd/summands.h"
#include "simd/weave.h"

const simd_loops LOOPS_SYMBOL = {LOOPS_NAME, LANES,  stretch, weave,    transpose,
                                 histogram,  extent, sum,     add_ones, undercuts};
