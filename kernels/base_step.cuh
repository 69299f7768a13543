// One step of D(b, r): stretch the child row, and add the digits' costs. A group is three parts of
// 16 entries. `position` is prime * (the child's group or part) + phase.
#pragma once

#include "kernels.h"
#include "packed.cuh"

namespace icx {

constexpr uint32_t kParts = GPU_GROUP / GPU_PART;

struct Group {
    uint4 parts[kParts];
};

// As __byte_perm, which would first mask a selector that is not a constant.
__device__ inline uint32_t permute(uint32_t low, uint32_t high, uint32_t selector) {
    uint32_t result;
    asm("prmt.b32 %0, %1, %2, %3;" : "=r"(result) : "r"(low), "r"(high), "r"(selector));
    return result;
}

__device__ inline uint4 stretched(uint32_t low, uint32_t high, uint4 selector, uint4 cost) {
    return {permute(low, high, selector.x) + cost.x, permute(low, high, selector.y) + cost.y,
            permute(low, high, selector.z) + cost.z, permute(low, high, selector.w) + cost.w};
}

// 2 and 3 divide a group, so their selectors and costs are the same at every phase.
__device__ inline Group step_by_two(const uint4 *child, uint32_t position) {
    const uint2 *words = reinterpret_cast<const uint2 *>(child) + kParts * position;
    const uint32_t odd = 0x01000100;
    Group group;
    for (uint32_t i = 0; i < kParts; i++)
        group.parts[i] = stretched(words[i].x, words[i].y, {0x1100, 0x3322, 0x5544, 0x7766},
                                   {odd, odd, odd, odd});
    return group;
}

__device__ inline Group step_by_three(const uint4 *child, uint32_t position) {
    const uint4 words = child[position];
    const uint32_t a = 0x00020100, b = 0x01000201, c = 0x02010002;
    return {{stretched(words.x, words.y, {0x1000, 0x2211, 0x3332, 0x5444}, {a, b, c, a}),
             stretched(words.y, words.z, {0x2211, 0x3332, 0x5444, 0x6655}, {b, c, a, b}),
             stretched(words.z, words.w, {0x3332, 0x5444, 0x6655, 0x7776}, {c, a, b, c})}};
}

// The rest go part by part, each from two words of the child at most. Positions in shared memory
// are below 2^20, where a rounded-up reciprocal divides exactly.
template <uint32_t kPrime>
__device__ Group step_by_small(const uint4 *child, const uint4 *pattern, uint32_t position) {
    constexpr uint32_t kReciprocal = UINT32_MAX / kPrime + 1;
    const uint32_t *words = reinterpret_cast<const uint32_t *>(child);
    Group group;
    for (uint32_t i = 0; i < kParts; i++) {
        const uint32_t part = kParts * position + i;
        const uint4 *phase = pattern + (part - __umulhi(part, kReciprocal) * kPrime);
        group.parts[i] =
            stretched(words[__umulhi(4 * part, kReciprocal)],
                      words[__umulhi(4 * part + 3, kReciprocal)], phase[0], phase[kPrime]);
    }
    return group;
}

__device__ inline uint4 part_by_any(const uint4 *child, const uint4 *pattern, uint32_t position,
                                    uint32_t prime) {
    const uint32_t word = 4 * position / prime, rest = 4 * position - word * prime;
    const uint32_t *words = reinterpret_cast<const uint32_t *>(child) + word;
    const uint4 *phase = pattern + (position - word / 4 * prime);
    return stretched(words[0], words[rest + 3 >= prime], phase[0], phase[prime]);
}

__device__ inline void lower_near(Group &best, const Group &other) {
    for (uint32_t i = 0; i < kParts; i++) {
        const uint4 a = best.parts[i], b = other.parts[i];
        best.parts[i] = {min_near(a.x, b.x), min_near(a.y, b.y), min_near(a.z, b.z),
                         min_near(a.w, b.w)};
    }
}

__device__ inline uint4 min_any(uint4 a, uint4 b) {
    return {__vminu4(a.x, b.x), __vminu4(a.y, b.y), __vminu4(a.z, b.z), __vminu4(a.w, b.w)};
}

__device__ inline uint4 part_of(uint32_t byte) {
    return {byte * kEachByte, byte * kEachByte, byte * kEachByte, byte * kEachByte};
}

} // namespace icx
