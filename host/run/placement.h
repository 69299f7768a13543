/* Which backend runs, and why. */
#pragma once

#include "run/job.h"

/* Without a usable GPU, `auto` gives the CPU and says why; `gpu` fails with the cause and cure. */
icx_status placement_choose(placement *result, const icx_options *options);
/* Moves to the CPU, with icx_error() as the reason. */
void placement_fall_back(placement *result, const icx_options *options);
/* Fixes the choice in `options`, so that a series of jobs makes and announces it once. */
icx_status placement_pin(icx_options *result, const icx_options *options);
/* The bytes that each device may use: 7/8 of the least that is free, within `limit` unless it is 0.
 */
icx_status placement_device_memory(uint64_t *result, const placement *place, uint64_t limit);
