/* Which backend runs, on which cards, and why. */
#pragma once

#include "shared/run/job.h"

/* Opening a card takes a good part of a second, so it opens at most `useful` of them, unless the
 * option `devices` names them. Without a usable GPU, `auto` gives the CPU and says why; `gpu`
 * fails with the cause and the cure. */
icx_status placement_choose(placement *result, uint64_t useful, const icx_options *options);
/* Moves to the CPU, with icx_error() as the reason. */
void placement_fall_back(placement *result, const icx_options *options);
/* Fixes the choice in `result`, so that a series of jobs makes and announces it once. */
icx_status placement_pin(icx_options *result, uint64_t useful, const icx_options *options);
/* The bytes that each device may use: 7/8 of what is free and of this process's share of the card,
 * within the option `memory`. */
icx_status placement_device_memory(uint64_t *result, const placement *place,
                                   const icx_options *options);
