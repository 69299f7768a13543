// The coarse rows of a base (base_plan.h). A thread makes one part: for each step it stretches two
// words of the child by byte permutes, and adds the digits' costs.
#pragma once

#include "base_plan.h"
#include "packed.cuh"

namespace icx {

struct CoarseLaunch {
    gpu_columns columns;
    uint4 *parts;
    const uint4 *patterns, *tasks;
    const gpu_coarse_level *levels;
    const uint32_t *children;
    uint64_t first_part; // of the top row
    uint32_t dearest;    // no entry is above it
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

// Exact below 2^30, which the plan's limit on coarse rows ensures.
template <uint32_t kPrime>
__device__ uint32_t quotient_by(uint32_t n) {
    static_assert(kPrime <= 7);
    return __umulhi(n, UINT32_MAX / kPrime + 1);
}

// In each step, `position` is p * (the child's part) + phase, from the child's first part.
struct CoarsePart {
    const CoarseLaunch &job;
    uint4 best;

    __device__ void start_by_two(uint32_t child, uint32_t position) {
        const uint2 words = reinterpret_cast<const uint2 *>(job.parts)[2 * child + position];
        const uint32_t odd = 0x01000100;
        best = stretched(words.x, words.y, {0x1100, 0x3322, 0x5544, 0x7766}, {odd, odd, odd, odd});
    }

    __device__ uint4 candidate(uint32_t child, gpu_prime by, uint32_t position, uint32_t low_word,
                               uint32_t high_word) const {
        const auto *words = reinterpret_cast<const uint32_t *>(job.parts);
        const uint4 *phase = job.patterns + by.pattern + (position - low_word / 4 * by.prime);
        return stretched(words[4 * child + low_word], words[4 * child + high_word], __ldg(phase),
                         __ldg(phase + by.prime));
    }

    // `rest` is the row's first part, modulo a multiple of the prime.
    template <uint32_t kPrime, uint32_t kPattern>
    __device__ void step_by_small(uint32_t child, uint32_t rest, uint32_t index) {
        if (child == GPU_NO_STEP) return;
        const uint32_t position = rest - kPrime * quotient_by<kPrime>(rest) + index;
        const uint4 other =
            candidate(child, {kPrime, kPattern}, position, quotient_by<kPrime>(4 * position),
                      quotient_by<kPrime>(4 * position + 3));
        best = {min_near(best.x, other.x), min_near(best.y, other.y), min_near(best.z, other.z),
                min_near(best.w, other.w)};
    }

    __device__ void step_by_any(uint32_t child, gpu_prime by, uint32_t position) {
        const uint32_t word = 4 * position / by.prime;
        const bool straddles = 4 * position - word * by.prime + 3 >= by.prime;
        const uint4 other = candidate(child, by, position, word, word + straddles);
        best = {__vminu4(best.x, other.x), __vminu4(best.y, other.y), __vminu4(best.z, other.z),
                __vminu4(best.w, other.w)};
    }
};

__device__ inline void fill_coarse_part(const CoarseLaunch &job, uint32_t task_number,
                                        uint32_t member) {
    static_assert(sizeof(gpu_coarse_task) == 2 * sizeof(uint4));
    const uint4 *words = job.tasks + 2 * size_t{task_number};
    const uint4 front = __ldg(words), back = __ldg(words + 1);
    const gpu_coarse_task task = {uint64_t{front.y} << 32 | front.x,
                                  uint64_t{front.w} << 32 | front.z,
                                  back.x,
                                  back.y,
                                  back.z,
                                  back.w};
    const uint32_t index = task.start + member;
    if (index >= task.end) return;

    uint64_t first = __umul64hi(job.first_part, task.reciprocal); // at most 1 short
    first += job.first_part - first * task.divisor >= task.divisor;
    const auto rest = static_cast<uint32_t>(first % (2 * 3 * 5 * 7));

    const uint32_t *children = job.children + task.children;
    const uint4 small = __ldg(reinterpret_cast<const uint4 *>(children));
    CoarsePart part = {job, {job.dearest, job.dearest, job.dearest, job.dearest}};
    if (small.x != GPU_NO_STEP) part.start_by_two(small.x, rest % 2 + index);
    part.step_by_small<3, GPU_PATTERN_OF_3>(small.y, rest, index);
    part.step_by_small<5, GPU_PATTERN_OF_5>(small.z, rest, index);
    part.step_by_small<7, GPU_PATTERN_OF_7>(small.w, rest, index);
#pragma unroll 1
    for (uint32_t k = 0; k < job.columns.other_count; k++) {
        const gpu_prime by = job.columns.others[k];
        const uint32_t child = children[GPU_SMALL_PRIMES + k];
        if (child != GPU_NO_STEP)
            part.step_by_any(child, by, static_cast<uint32_t>(first % by.prime) + index);
    }
    job.parts[task.place + index] = part.best;
}

// One level, with a thread for each part.
__global__ void __launch_bounds__(GPU_COARSE_THREADS)
    base_long_rows(const __grid_constant__ CoarseLaunch job, gpu_coarse_level level) {
    const uint32_t thread = blockIdx.x * GPU_COARSE_THREADS + threadIdx.x;
    if (thread < level.threads)
        fill_coarse_part(job, level.first_task + (thread >> level.team_bits),
                         thread & ((1U << level.team_bits) - 1));
}

// Several levels in one block, where a launch for each would cost more than its work.
__global__ void __launch_bounds__(GPU_COARSE_THREADS)
    base_short_rows(const __grid_constant__ CoarseLaunch job, uint32_t first, uint32_t end) {
#pragma unroll 1
    for (uint32_t number = first; number < end; number++) {
        const gpu_coarse_level level = job.levels[number];
#pragma unroll 1
        for (uint32_t thread = threadIdx.x; thread < level.threads; thread += GPU_COARSE_THREADS)
            fill_coarse_part(job, level.first_task + (thread >> level.team_bits),
                             thread & ((1U << level.team_bits) - 1));
        __syncthreads();
    }
}

} // namespace icx
