/* SplitMix64 (Steele, Lea and Flood): a seed gives the same numbers on every machine. */
#pragma once

#include "shared/util/integers.h"

static inline uint64_t random_next(uint64_t *state) {
    uint64_t mixed = *state += UINT64_C(0x9e3779b97f4a7c15);
    mixed = (mixed ^ (mixed >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    mixed = (mixed ^ (mixed >> 27)) * UINT64_C(0x94d049bb133111eb);
    return mixed ^ (mixed >> 31);
}

static inline uint64_t random_below(uint64_t *state, uint64_t limit) {
    return (uint64_t)((uint128)random_next(state) * limit >> 64);
}
