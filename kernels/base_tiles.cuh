// The tiles of a base (base_plan.h). For each of its tiles, a block updates the links, weaves the
// copies, makes the fine rows level by level, and counts the top row.
#pragma once

#include "base_weave.cuh"
#include "histogram.cuh"
#include "kernels.h"

namespace icx {

struct BaseLaunch {
    gpu_tile_shape shape;
    gpu_columns columns;
    const uint4 *image;
    const gpu_link *links;
    const uint8_t *digit_costs, *coarse;
    uint64_t *histograms;
    uint64_t first_group;
    uint32_t histogram_stride;
    // The words to count start at `skip`, from the start of first_group. Each lane has a length.
    uint32_t skip, lengths[GPU_LANES], shortest, groups;
    uint32_t *witness_counts;
    uint32_t witness_groups[GPU_BASE_WITNESSES]; // where their tiles start, or UINT32_MAX
};

// A link in the registers of the thread that updates it. Links repeat, so 32 bits are enough.
struct LinkState {
    gpu_link link;
    uint32_t offset;

    __device__ void load(const gpu_link &planned, uint64_t first_group) {
        link = planned;
        const uint64_t periods = first_group / link.child_divisor;
        offset = static_cast<uint32_t>(first_group - periods * link.child_divisor);
        if (link.kind != GPU_LINK_TO_COARSE) return;
        const uint64_t first_part = first_group * GPU_GROUP / GPU_PART / link.child_divisor;
        link.constant += static_cast<uint32_t>(periods * GPU_GROUP - first_part * GPU_PART);
    }

    __device__ uint32_t at(uint32_t tile_group) const {
        const uint32_t group = offset + tile_group;
        const bool is_fine = link.kind == GPU_LINK_TO_FINE;
        const uint32_t quotient = (is_fine ? group : GPU_GROUP * group) / link.child_divisor;
        const uint32_t child_word = is_fine ? GPU_GROUP * quotient : quotient & ~1U;
        return link.row_scale * (group / link.row_divisor) - link.child_scale * child_word +
               link.constant;
    }
};

template <gpu_tile_kind kKind>
struct BaseTile {
    const BaseLaunch &job;
    uint8_t *bytes; // all of shared memory

    __device__ uint32_t *words_at(uint32_t place) const {
        return reinterpret_cast<uint32_t *>(bytes + place);
    }

    __device__ uint32_t *links_of(uint32_t row) const {
        return words_at(job.shape.links_at) + row * job.columns.count;
    }

    __device__ uint32_t *counters() const { return words_at(job.shape.counters_at); }

    template <typename Body>
    __device__ static void for_each(uint32_t lo, uint32_t hi, Body body) {
        for_each_in_block(lo, hi, GPU_BASE_THREADS, body);
    }

    __device__ void prepare() const {
        for_each(0, job.shape.copies_at / sizeof(uint4),
                 [&](uint32_t i) { reinterpret_cast<uint4 *>(bytes)[i] = job.image[i]; });
        for_each(0, job.shape.values * kWarp / 4,
                 [&](uint32_t i) { reinterpret_cast<uint4 *>(counters())[i] = {}; });
    }

    __device__ uint32_t woven_word(uint32_t word) const {
        const uint2 link =
            *reinterpret_cast<const uint2 *>(links_of(bytes[job.shape.copy_rows_at + word]));
        const uint8_t *entry = job.coarse + (link.x + word);
        uint32_t woven = 0;
#pragma unroll
        for (uint32_t lane = 0; lane < GPU_LANES; lane++, entry += link.y)
            woven += uint32_t{__ldg(entry)} << 8 * lane;
        return woven;
    }

    __device__ void weave_copies() const {
        constexpr uint32_t kAtOnce = GPU_BASE_COPIES_AT_ONCE;
        const uint32_t count = job.shape.copy_words;
        for_each_in_block(0, count, kAtOnce * GPU_BASE_THREADS, [&](uint32_t first) {
            uint32_t woven[kAtOnce] = {}; // all loads first, so that they overlap
#pragma unroll
            for (uint32_t k = 0, word = first; k < kAtOnce; k++, word += GPU_BASE_THREADS)
                if (word < count) woven[k] = woven_word(word);
#pragma unroll
            for (uint32_t k = 0, word = first; k < kAtOnce; k++, word += GPU_BASE_THREADS)
                if (word < count) words_at(job.shape.copies_at)[word] = woven[k];
        });
    }

    // A missing step has a negative link, which leads to the dear words at address 0.
    __device__ const void *child_at(uint32_t link, uint32_t slot, uint32_t prime) const {
        const uint32_t address = link + slot * (GPU_GROUP / prime * uint32_t{sizeof(uint32_t)});
        return bytes + static_cast<uint32_t>(max(static_cast<int32_t>(address), 0));
    }

    // A row's first and last groups may reach past what the tile needs, and there read whatever
    // lies beside a copy. No word depends on its neighbours, so those are never counted.
    __device__ void evaluate(Group &best, uint32_t slot, const uint32_t *links) const {
        if (kKind == GPU_TILE_OF_COPIES)
            return load_pairs(best, words_at(job.shape.copies_at) + GPU_GROUP * slot);
        const uint4 small = *reinterpret_cast<const uint4 *>(links);
        step_by_group_primes<kKind == GPU_TILE_OF_THIRTIES>(best, child_at(small.x, slot, 2),
                                                            child_at(small.y, slot, 3),
                                                            child_at(small.z, slot, 5));
        if (small.w != GPU_NO_STEP)
            step_by_seven(best, words_at(0), words_at(0) + GPU_DEAR_WORDS,
                          small.w + GPU_GROUP * slot);
#pragma unroll 1
        for (uint32_t k = 0; k < job.columns.other_count; k++) {
            const uint32_t link = links[GPU_SMALL_PRIMES + k];
            if (link != GPU_NO_STEP)
                step_by_any(best, words_at(0), job.digit_costs, job.columns.others[k].prime,
                            link + GPU_GROUP * slot);
        }
    }

    __device__ void fill_rows() const {
        uint32_t start = 0;
#pragma unroll 1
        for (uint32_t level = 0; level < job.shape.levels; level++) {
            const uint32_t end = job.shape.level_end[level];
            for_each(start, end, [&](uint32_t slot) {
                Group best;
                evaluate(best, slot, links_of(bytes[job.shape.slot_rows_at + slot]));
                store_group(words_at(job.shape.slots_at) + GPU_GROUP * slot, best);
            });
            start = end;
            __syncthreads();
        }
    }

    // `first` is how many counted words come before the group, or wraps round below 0.
    __device__ void count_ragged(const LaneCounters &lanes, const Group &best,
                                 uint32_t first) const {
#pragma unroll 1
        for (uint32_t lane = 0; lane < GPU_LANES; lane++) {
            const uint32_t length = job.lengths[lane];
            if (static_cast<int32_t>(first - length) >= 0) continue;
#pragma unroll
            for (uint32_t j = 0; j < GPU_GROUP; j++)
                if (first + j < length) lanes.count(best[j], lane);
        }
    }

    __device__ void count_top_row(uint32_t tile_group) const {
        const LaneCounters lanes(counters(), 0);
        for_each(0, min(job.shape.groups, job.groups - tile_group), [&](uint32_t slot) {
            Group best;
            evaluate(best, slot, links_of(0));
            const uint32_t start = (tile_group + slot) * GPU_GROUP;
            if (start < job.skip || start + GPU_GROUP > job.skip + job.shortest)
                return count_ragged(lanes, best, start - job.skip);
#pragma unroll
            for (uint32_t word : best)
                for (uint32_t lane = 0; lane < GPU_LANES; lane++) lanes.count(word, lane);
        });
    }

    // A witness's histogram is the block's counters after its tile, less those before.
    __device__ void note_witnesses(uint32_t tile_group, uint32_t sign) const {
#pragma unroll 1
        for (uint32_t k = 0; k < GPU_BASE_WITNESSES; k++) {
            if (job.witness_groups[k] != tile_group) continue;
            uint32_t *row = job.witness_counts + k * ICX_COSTS;
            reduce_lane_counters<GPU_BASE_THREADS>(
                counters(), job.shape.values,
                [&](uint32_t excess, uint32_t count) { row[excess] += sign * count; });
        }
    }

    __device__ bool is_witness(uint32_t tile_group) const {
        bool found = false;
        for (uint32_t group : job.witness_groups) found |= group == tile_group;
        return found;
    }
};

template <gpu_tile_kind kKind>
__global__ void __launch_bounds__(GPU_BASE_THREADS, GPU_BASE_BLOCKS)
    base_tiles(const __grid_constant__ BaseLaunch job) {
    extern __shared__ uint4 shared[];
    const BaseTile<kKind> tile = {job, reinterpret_cast<uint8_t *>(shared)};
    tile.prepare();
    LinkState own[GPU_BASE_LINKS_PER_THREAD] = {};
#pragma unroll
    for (uint32_t i = 0; i < GPU_BASE_LINKS_PER_THREAD; i++)
        if (i * GPU_BASE_THREADS + threadIdx.x < job.shape.link_count)
            own[i].load(job.links[i * GPU_BASE_THREADS + threadIdx.x], job.first_group);
    __syncthreads();

    for (uint32_t group = blockIdx.x * job.shape.groups; group < job.groups;
         group += gridDim.x * job.shape.groups) {
        for (const LinkState &state : own)
            if (state.link.row_divisor) tile.links_of(0)[state.link.entry] = state.at(group);
        const bool is_witness = tile.is_witness(group);
        if (is_witness) tile.note_witnesses(group, UINT32_MAX);
        __syncthreads();
        tile.weave_copies();
        __syncthreads();
        tile.fill_rows();
        tile.count_top_row(group);
        __syncthreads();
        if (is_witness) tile.note_witnesses(group, 1);
    }

    uint64_t *own_row = job.histograms + blockIdx.x * job.histogram_stride;
    reduce_lane_counters<GPU_BASE_THREADS>(
        tile.counters(), job.shape.values,
        [&](uint32_t excess, uint32_t count) { own_row[excess] += count; });
}

} // namespace icx
