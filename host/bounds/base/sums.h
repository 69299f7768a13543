/* From the histogram of D to the exact sums, and from those to alpha and C_avg. */
#pragma once

#include "shared/run/record.h"
#include "shared/run/tally.h"

icx_status base_result_new(icx_base_result **result, const record *state);
