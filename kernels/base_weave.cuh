// The steps of D(b, r) on one group of a woven row (base_plan.h), in a thread's registers.
#pragma once

#include "base_plan.h"
#include "packed.cuh"

namespace icx {

using Group = uint32_t[GPU_GROUP];

// An even number of words, from an even place.
template <uint32_t kCount>
__device__ void load_pairs(uint32_t (&words)[kCount], const void *from) {
#pragma unroll
    for (uint32_t i = 0; i < kCount; i += 2) {
        const uint2 pair = static_cast<const uint2 *>(from)[i / 2];
        words[i] = pair.x;
        words[i + 1] = pair.y;
    }
}

__device__ inline void store_group(void *to, const Group &words) {
#pragma unroll
    for (uint32_t i = 0; i < GPU_GROUP; i += 2)
        static_cast<uint2 *>(to)[i / 2] = {words[i], words[i + 1]};
}

// The steps by 2, 3 and perhaps 5, whose digits are the same in every group. A digit below 6 costs
// itself, so every candidate rises by 1 a word until its quotient changes. A minimum is therefore
// needed only at the multiples of its primes.
template <bool kHasFive>
__device__ void step_by_group_primes(Group &best, const void *by_two, const void *by_three,
                                     const void *by_five) {
    uint32_t thirds[GPU_GROUP / 3], fifths[GPU_GROUP / 5];
    load_pairs(thirds, by_three);
    if (kHasFive) load_pairs(fifths, by_five);

    uint32_t odd_step = 0, since = 0; // the better of 3 and 5, and how many words ago it was that
#pragma unroll
    for (uint32_t j = 0; j < GPU_GROUP; j++, since++) {
        if (j % 3 == 0 || (kHasFive && j % 5 == 0)) {
            odd_step = thirds[j / 3] + j % 3 * kEachByte;
            if (kHasFive) odd_step = min_near(odd_step, fifths[j / 5] + j % 5 * kEachByte);
            since = 0;
        }
        const uint32_t half = static_cast<const uint32_t *>(by_two)[j / 2];
        best[j] = j % 2 == 1 && since > 0
                      ? best[j - 1] + kEachByte
                      : min_near(half + j % 2 * kEachByte, odd_step + since * kEachByte);
    }
}

// In the other steps, `position` is p * (the child's word) + digit, for the group's first word.

// Word j takes one of two neighbouring words of the child, and j mod 7 decides which, and its cost.
__device__ inline void step_by_seven(Group &best, const uint32_t *words, const uint32_t *sevens,
                                     uint32_t position) {
    constexpr uint32_t kReciprocal = UINT32_MAX / 7 + 1; // exact on the places of shared memory
    constexpr uint32_t kChildren = (6 + GPU_GROUP - 1) / 7 + 1;
    const uint32_t first = __umulhi(position, kReciprocal), phase = position - 7 * first;
    uint32_t children[kChildren];
#pragma unroll
    for (uint32_t k = 0; k + 1 < kChildren; k++) children[k] = (words + first)[k];
    // Only some phases reach the last word; in the others it may be past the child.
    children[kChildren - 1] = words[__umulhi(position + GPU_GROUP - 1, kReciprocal)];

    const auto *phase_costs = reinterpret_cast<const uint4 *>(sevens + GPU_SEVENS_STRIDE * phase);
    const uint4 low = phase_costs[0], high = phase_costs[1];
    const uint32_t costs[7] = {low.x, low.y, low.z, low.w, high.x, high.y, high.z};
#pragma unroll
    for (uint32_t j = 0; j < GPU_GROUP; j++) {
        const bool has_carried = j % 7 > 0 && phase >= 7 - j % 7;
        const uint32_t child = has_carried ? children[j / 7 + 1] : children[j / 7];
        best[j] = min_near(best[j], child + costs[j % 7]);
    }
}

__device__ inline void step_by_any(Group &best, const uint32_t *words, const uint8_t *digit_costs,
                                   uint32_t prime, uint32_t position) {
    const uint32_t *child = words + position / prime;
    uint32_t digit = position % prime;
#pragma unroll
    for (uint32_t j = 0; j < GPU_GROUP; j++) {
        best[j] = min_near(best[j], *child + __ldg(digit_costs + digit) * kEachByte);
        if (++digit < prime) continue;
        digit = 0;
        child++;
    }
}

} // namespace icx
