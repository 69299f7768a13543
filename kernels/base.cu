// Runs the plan of a base (base_plan.h): for each launch range, the coarse rows and then the tiles.
#include "base_coarse.cuh"
#include "base_tiles.cuh"

#include <algorithm>
#include <stdexcept>

using namespace icx;

namespace {

using TileKernel = void (*)(BaseLaunch);

TileKernel kernel_for(gpu_tile_kind kind) {
    switch (kind) {
    case GPU_TILE_OF_SIXES: return base_tiles<GPU_TILE_OF_SIXES>;
    case GPU_TILE_OF_THIRTIES: return base_tiles<GPU_TILE_OF_THIRTIES>;
    default: return base_tiles<GPU_TILE_OF_COPIES>;
    }
}

// The residues [lo, hi) of one launch, as lanes that start a period apart.
struct Lanes {
    uint64_t lo, hi, period;

    uint64_t length(uint64_t lane) const {
        const uint64_t rest = hi - std::min(hi, lo + lane * period);
        return lane + 1 < GPU_LANES ? std::min(rest, period) : rest;
    }

    uint64_t skip() const { return lo % GPU_GROUP; }

    uint64_t groups() const {
        return (skip() + std::max(length(0), length(GPU_LANES - 1)) + GPU_GROUP - 1) / GPU_GROUP;
    }

    // Returns the first group of the witness's tile, if that is in this launch.
    uint32_t widen(gpu_base_witness &witness, uint64_t tile_words) const {
        if (witness.residue < lo || witness.residue >= hi) return UINT32_MAX;
        const uint64_t own_lane =
            std::min<uint64_t>((witness.residue - lo) / period, GPU_LANES - 1);
        const uint64_t word = skip() + witness.residue - lo - own_lane * period;
        const uint64_t start = word / tile_words * tile_words;
        for (uint64_t lane = 0; lane < GPU_LANES; lane++) {
            const uint64_t origin = lo - skip() + lane * period, end = skip() + length(lane);
            witness.lo[lane] = origin + std::clamp(start, skip(), end);
            witness.hi[lane] = origin + std::clamp(start + tile_words, skip(), end);
        }
        return static_cast<uint32_t>(start / GPU_GROUP);
    }
};

} // namespace

struct gpu_base {
    int device;
    const gpu_base_plan *plan;
    size_t most_blocks;
    DeviceArray<gpu_pattern> patterns;
    DeviceArray<gpu_coarse_task> tasks;
    DeviceArray<gpu_coarse_level> levels;
    DeviceArray<uint32_t> children, witness_counts;
    DeviceArray<uint4> coarse;
    DeviceArray<uint8_t> image, digit_costs;
    DeviceArray<gpu_link> links;
    BlockHistograms histograms;

    // Enough for any launch within that many residues.
    size_t blocks_for(uint64_t residues) const {
        const Lanes longest = {0, std::min(residues, plan->launch), plan->period};
        return std::min<size_t>(most_blocks, longest.groups() / plan->tile.shape.groups + 1);
    }

    void launch_coarse_rows(uint64_t first_group) const {
        const gpu_coarse_plan &rows = plan->coarse;
        const CoarseLaunch job = {plan->columns,
                                  coarse.data(),
                                  reinterpret_cast<const uint4 *>(patterns.data()),
                                  reinterpret_cast<const uint4 *>(tasks.data()),
                                  levels.data(),
                                  children.data(),
                                  first_group * GPU_GROUP / GPU_PART,
                                  (plan->tile.shape.values - 1) * kEachByte};
        for (uint32_t first = 0, end = 0; first < rows.level_count; first = end) {
            while (end < rows.level_count && rows.levels[end].threads <= GPU_COARSE_SHORT_LEVEL)
                end++;
            if (end > first) {
                launch(base_short_rows, 1, GPU_COARSE_THREADS, 0, job, first, end);
                continue;
            }
            const gpu_coarse_level level = rows.levels[end++];
            launch(base_long_rows, (level.threads - 1) / GPU_COARSE_THREADS + 1, GPU_COARSE_THREADS,
                   0, job, level);
        }
    }

    void launch_tiles(const Lanes &lanes, gpu_base_witness *witnesses) const {
        const gpu_tile_shape &shape = plan->tile.shape;
        BaseLaunch job = {};
        job.shape = shape;
        job.columns = plan->columns;
        job.image = reinterpret_cast<const uint4 *>(image.data());
        job.links = links.data();
        job.digit_costs = digit_costs.data();
        job.coarse = reinterpret_cast<const uint8_t *>(coarse.data());
        job.histograms = histograms.data();
        job.histogram_stride = histograms.stride();
        job.witness_counts = witness_counts.data();

        job.first_group = lanes.lo / GPU_GROUP;
        job.skip = static_cast<uint32_t>(lanes.skip());
        job.groups = static_cast<uint32_t>(lanes.groups());
        for (uint32_t lane = 0; lane < GPU_LANES; lane++)
            job.lengths[lane] = static_cast<uint32_t>(lanes.length(lane));
        job.shortest = *std::min_element(std::begin(job.lengths), std::end(job.lengths));
        for (int k = 0; k < GPU_BASE_WITNESSES; k++)
            job.witness_groups[k] = lanes.widen(witnesses[k], uint64_t{shape.groups} * GPU_GROUP);
        launch(kernel_for(plan->tile.kind), blocks_for(lanes.hi - lanes.lo), GPU_BASE_THREADS,
               shape.shared_bytes, job);
    }
};

icx_status gpu_base_open(gpu_base **result, int device, const gpu_base_plan *plan) {
    return guarded(device, [&] {
        gpu_base &self = *(*result = new gpu_base{});
        self.device = device;
        self.plan = plan;
        const gpu_tile_plan &tile = plan->tile;
        const auto *kernel = reinterpret_cast<const void *>(kernel_for(tile.kind));
        allow_all_shared_memory(kernel);
        self.most_blocks = resident_blocks(kernel, GPU_BASE_THREADS, tile.shape.shared_bytes);
        // The tile loop ends up to a round past the launch.
        if (plan->launch + gpu_base_round(&self) > INT32_MAX)
            throw std::logic_error("a launch would pass the kernels' 32-bit positions");

        self.witness_counts.reserve(GPU_BASE_WITNESSES * ICX_COSTS);
        self.image.upload(tile.image, tile.shape.copies_at);
        self.digit_costs.upload(tile.digit_costs, tile.digit_count);
        self.links.upload(tile.links, tile.shape.link_count);

        const gpu_coarse_plan &rows = plan->coarse;
        self.patterns.upload(rows.patterns, rows.pattern_count);
        self.tasks.upload(rows.tasks, rows.task_count);
        self.levels.upload(rows.levels, rows.level_count);
        self.children.upload(rows.children, rows.child_count);
        self.coarse.reserve(rows.parts);
        self.coarse.fill(0, rows.zero_parts);
    });
}

uint64_t gpu_base_round(const gpu_base *self) {
    return self->most_blocks * self->plan->tile.shape.groups * GPU_GROUP * GPU_LANES;
}

icx_status gpu_base_run(uint64_t *counts, gpu_base_sums *sums,
                        gpu_base_witness witnesses[GPU_BASE_WITNESSES], gpu_base *self, uint64_t lo,
                        uint64_t hi) {
    return guarded(self->device, [&] {
        const gpu_base_plan &plan = *self->plan;
        self->histograms.reset(self->blocks_for(hi - lo), plan.tile.shape.values);
        self->witness_counts.zero();
        for (; lo < hi; lo += plan.launch) {
            self->launch_coarse_rows(lo / GPU_GROUP);
            self->launch_tiles({lo, std::min(hi, lo + plan.launch), plan.period}, witnesses);
        }

        self->histograms.add_totals(counts, 0, plan.tile.shape.values);
        *sums = self->histograms.sums();
        for (size_t k = 0; k < GPU_BASE_WITNESSES; k++)
            self->witness_counts.download(witnesses[k].counts, ICX_COSTS, k * ICX_COSTS);
    });
}

void gpu_base_close(gpu_base *self) { close_on_device(self); }
