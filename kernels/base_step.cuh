// One step of D(b, r) on a group of 16 entries: stretch the child row, add the digits' costs.
// `position` is prime * (the child's group) + phase. A group needs two words of the child at most.
#pragma once

#include "packed.cuh"

namespace icx {

__device__ inline uint4 stretched(uint32_t low, uint32_t high, uint4 selector, uint4 cost) {
    return {permute(low, high, selector.x) + cost.x, permute(low, high, selector.y) + cost.y,
            permute(low, high, selector.z) + cost.z, permute(low, high, selector.w) + cost.w};
}

__device__ inline uint4 step_by_two(const uint4 *child, uint32_t position) {
    const uint2 words = reinterpret_cast<const uint2 *>(child)[position];
    const uint32_t odd = 0x01000100;
    return stretched(words.x, words.y, {0x1100, 0x3322, 0x5544, 0x7766}, {odd, odd, odd, odd});
}

// Positions in shared memory are below 2^20, where a rounded-up reciprocal divides exactly.
template <uint32_t kPrime>
__device__ uint4 step_by_small(const uint4 *child, const uint4 *pattern, uint32_t position) {
    constexpr uint32_t kReciprocal = UINT32_MAX / kPrime + 1;
    const uint32_t *words = reinterpret_cast<const uint32_t *>(child);
    const uint4 *phase = pattern + (position - __umulhi(position, kReciprocal) * kPrime);
    return stretched(words[__umulhi(4 * position, kReciprocal)],
                     words[__umulhi(4 * position + 3, kReciprocal)], phase[0], phase[kPrime]);
}

__device__ inline uint4 step_by_any(const uint4 *child, const uint4 *pattern, uint32_t position,
                                    uint32_t prime) {
    const uint32_t word = 4 * position / prime, rest = 4 * position - word * prime;
    const uint32_t *words = reinterpret_cast<const uint32_t *>(child) + word;
    const uint4 *phase = pattern + (position - word / 4 * prime);
    return stretched(words[0], words[rest + 3 >= prime], phase[0], phase[prime]);
}

__device__ inline uint4 min_near(uint4 a, uint4 b) {
    return {min_near(a.x, b.x), min_near(a.y, b.y), min_near(a.z, b.z), min_near(a.w, b.w)};
}

__device__ inline uint4 min_any(uint4 a, uint4 b) {
    return {__vminu4(a.x, b.x), __vminu4(a.y, b.y), __vminu4(a.z, b.z), __vminu4(a.w, b.w)};
}

__device__ inline uint4 group_of(uint32_t byte) {
    return {byte * kEachByte, byte * kEachByte, byte * kEachByte, byte * kEachByte};
}

} // namespace icx
