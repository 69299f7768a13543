/* Splits an odd number below 2^128 by Lenstra's elliptic curves. FLINT's curves work on numbers of
 * any length, and take several times as long at this one. A factor proves itself by dividing, so
 * only time depends on this code. */
#pragma once

#include "shared/util/integers.h"

/* Tries Suyama's curve of that number, from 0 on; later curves look for larger factors. Returns a
 * divisor of n, which is 1 or n if the curve failed. */
uint128 factor_try_curve(uint128 n, uint64_t number);
