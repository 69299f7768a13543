/* One instruction set's loops; the build sets LOOPS_SYMBOL, LOOPS_NAME and LANES_HEADER. */
#include "simd/cofactors.h"
#include "simd/fold.h"
#include "simd/histogram.h"
#include "simd/masks.h"
#include "simd/stretch.h"
#include "simd/summands.h"
#include "simd/weave.h"

const simd_loops LOOPS_SYMBOL = {.name = LOOPS_NAME,
                                 .lanes = LANES,
                                 .stretch = stretch,
                                 .weave = weave,
                                 .transpose = transpose,
                                 .histogram = histogram,
                                 .extent = extent,
                                 .sum = sum,
                                 .add_ones = add_ones,
                                 .undercuts = undercuts,
                                 .unpack_nibbles = unpack_nibbles,
                                 .place_multiples = place_multiples,
                                 .stretch_words = stretch_words,
                                 .fold = fold,
                                 .lower_row = lower_row,
                                 .relax = relax,
                                 .exceeds = exceeds,
                                 .mask = mask,
                                 .list_bits = list_bits,
                                 .near_multiples = near_multiples};
