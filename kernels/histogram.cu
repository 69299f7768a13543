// Adds up the histograms of all blocks with Thrust: the counts, and the exact sums of a base.
#include "histogram.cuh"
#include "reduce.cuh"

#include <algorithm>

namespace icx {
namespace {

constexpr unsigned kSliceValues = 8; // more would spill registers

struct Slice {
    uint64_t counts[kSliceValues];
};

struct SliceOfBlock {
    const uint64_t *counts;
    unsigned stride;
    __device__ Slice operator()(unsigned block) const {
        return *reinterpret_cast<const Slice *>(counts + block * stride);
    }
};

struct SumsOfCell {
    const uint64_t *counts;
    unsigned stride;
    __device__ gpu_base_sums operator()(unsigned cell) const {
        const unsigned value = cell % stride;
        gpu_wide power = counts[cell], none = 0;
        const gpu_wide sum = power * value;
#pragma unroll 1
        for (unsigned rest = power ? value : 0; rest >= 3; rest -= 3) power *= 3;
        return {sum,
                {value % 3 == 0 ? power : none, value % 3 == 1 ? power : none,
                 value % 3 == 2 ? power : none}};
    }
};

struct Add {
    __host__ __device__ Slice operator()(Slice a, const Slice &b) const {
        for (unsigned i = 0; i < kSliceValues; i++) a.counts[i] += b.counts[i];
        return a;
    }
    __host__ __device__ gpu_base_sums operator()(const gpu_base_sums &a,
                                                 const gpu_base_sums &b) const {
        return {a.sum + b.sum, {a.m[0] + b.m[0], a.m[1] + b.m[1], a.m[2] + b.m[2]}};
    }
};

} // namespace

void BlockHistograms::reset(size_t blocks, unsigned values) {
    blocks_ = static_cast<unsigned>(blocks);
    stride_ = (values + kSliceValues - 1) / kSliceValues * kSliceValues;
    counts_.reserve(blocks * stride_);
    counts_.zero();
}

void BlockHistograms::add_totals(uint64_t *counts, size_t lo, size_t hi) {
    for (size_t start = lo - lo % kSliceValues; start < hi; start += kSliceValues) {
        Slice slice =
            reduce<Slice>(scratch_, blocks_, SliceOfBlock{data() + start, stride_}, Add{});
        for (size_t value = std::max(start, lo); value < std::min(start + kSliceValues, hi);
             value++)
            counts[value] += slice.counts[value - start];
    }
}

gpu_base_sums BlockHistograms::sums() {
    return reduce<gpu_base_sums>(scratch_, blocks_ * stride_, SumsOfCell{data(), stride_}, Add{});
}

} // namespace icx
