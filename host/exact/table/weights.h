/* The mean of f(n) / log3 n must be the same on every backend and for every split into shards, so
 * it is a sum of integers: f(n) times 2^30 / log3 n, taken at the middle of the cell of numbers
 * that share n's top 14 bits. Numbers below SIEVE_SIZE have cells of their own. */
#pragma once

#include "shared/run/tally.h"
#include "table_tile.h"

enum { WEIGHT_UNIT = 1 << 30 };

/* How many low bits of n its cell ignores. */
int weights_shift(uint64_t n);
uint32_t weights_of(uint64_t n);

/* Adds f(first), f(first + 1), ... to a tally, one by one. */
void weights_tally(tally *result, uint64_t first, const uint8_t *values, size_t count);
