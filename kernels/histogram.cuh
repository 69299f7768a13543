// From the counters of each block to one histogram: CUB within a block, Thrust across blocks.
#pragma once

#include "kernels.h"
#include "packed.cuh"
#include "runtime.cuh"

#include <cub/warp/warp_reduce.cuh>

namespace icx {

// Sums a block's LaneCounters, and has one thread receive each value that occurs, with its count.
// All threads call it, after a barrier.
template <unsigned kThreads, typename Receive>
__device__ void reduce_lane_counters(const uint32_t *counters, unsigned values, Receive receive) {
    constexpr unsigned kTeam = kWarp / 4; // each of its threads reads four counters
    using Reduce = cub::WarpReduce<uint32_t, kTeam>;
    __shared__ typename Reduce::TempStorage storage[kThreads / kTeam];
    const unsigned team = threadIdx.x / kTeam, member = threadIdx.x % kTeam;
#pragma unroll 1
    for (unsigned value = team; value < values; value += kThreads / kTeam) {
        const uint4 four = reinterpret_cast<const uint4 *>(counters)[value * kTeam + member];
        const uint32_t count = Reduce(storage[team]).Sum(four.x + four.y + four.z + four.w);
        if (member == 0 && count) receive(value, count);
    }
}

// Rows of counts that blocks add to, kept across launches.
class BlockHistograms {
  public:
    // Leaves all counts 0.
    void reset(size_t blocks, unsigned values);
    uint64_t *data() const { return counts_.data(); }
    unsigned stride() const { return stride_; }
    // Adds the totals of the values in [lo, hi) to counts[value].
    void add_totals(uint64_t *counts, size_t lo, size_t hi);
    gpu_base_sums sums();

  private:
    DeviceArray<uint64_t> counts_;
    DeviceArray<char> scratch_;
    unsigned blocks_ = 0, stride_ = 0;
};

} // namespace icx
