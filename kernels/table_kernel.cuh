// One block computes one tile of a table, in shared memory. CUDA has no byte atomics, so products
// are gathered in 32-bit cells, and only then packed into bytes for the sums and the summary.
#pragma once

#include "histogram.cuh"
#include "table_products.cuh"

#include <cub/block/block_reduce.cuh>

namespace icx {

constexpr unsigned kTableThreads = GPU_TABLE_THREADS;

struct TableLaunch {
    TableSources sources;
    const gpu_tile *tiles;
    const uint32_t *far_products;
    uint64_t *histograms;
    gpu_table_totals *totals;
    uint8_t *witness_values;
    uint32_t histogram_stride, witness;
};

using WeightReduce = cub::BlockReduce<uint64_t, kTableThreads>;

// Cells and products start at lo - halo, and values at lo. A launch of short tiles asks for only as
// much of the last member as they use.
struct TableShared {
    alignas(16) uint8_t products[GPU_TABLE_TILE];
    alignas(16) uint32_t counters[GPU_TABLE_VALUES * kWarp];
    WeightReduce::TempStorage reduction;
    uint32_t most_ones;
    union alignas(16) {
        uint32_t cells[GPU_TABLE_TILE];
        uint8_t values[GPU_TABLE_TILE];
    };

    static constexpr size_t bytes_for(size_t cell_count) {
        return sizeof(TableShared) - (GPU_TABLE_TILE - cell_count) * sizeof(uint32_t);
    }
};

__device__ inline uint32_t max_near(uint32_t a, uint32_t b) { return a ^ b ^ min_near(a, b); }

// word[i] becomes the least of itself and source[i - kShift bytes] + kShift, from word kFirst on.
template <int kShift, int kFirst>
__device__ void add_ones(uint32_t (&word)[6], const uint32_t (&source)[6]) {
#pragma unroll
    for (int i = 5; i >= kFirst; i--) {
        const uint32_t shifted =
            kShift == 4 ? source[i - 1]
                        : __byte_perm(source[i - 1], source[i], 0x7654 - 0x1111 * kShift);
        word[i] = min_near(word[i], shifted + kShift * kEachByte);
    }
}

// The mirror image: source[i + kShift bytes] + kShift, up to word kLast.
template <int kShift, int kLast>
__device__ void subtract_ones(uint32_t (&word)[6], const uint32_t (&source)[6]) {
#pragma unroll
    for (int i = 0; i <= kLast; i++) {
        const uint32_t shifted =
            kShift == 4 ? source[i + 1]
                        : __byte_perm(source[i], source[i + 1], 0x3210 + 0x1111 * kShift);
        word[i] = min_near(word[i], shifted + kShift * kEachByte);
    }
}

template <bool kSubtracts>
struct TableTile {
    const TableLaunch &job;
    TableShared &shared;
    const table_tile tile;
    const uint32_t cell_count = table_cells(&tile, kSubtracts);
    const uint64_t origin = tile.lo - tile.halo;

    template <typename Body>
    __device__ static void for_each(uint32_t count, Body body) {
        for_each_in_block(0, count, blockDim.x, body);
    }

    __device__ bool is_summarised() const {
        return tile.window == 1 && job.sources.piece.counted_lo < job.sources.piece.counted_hi;
    }

    __device__ void fill_counters(uint32_t values, uint32_t with) const {
        for_each(values * kWarp / 4, [&](uint32_t i) {
            reinterpret_cast<uint4 *>(shared.counters)[i] = {with, with, with, with};
        });
    }

    // Calls body(i) for the four cells from 4 (i + threadIdx.x). Unrolled, so each i is a constant.
    template <typename Body>
    __device__ void for_each_four_cells(Body body) const {
        if (cell_count < GPU_TABLE_TILE)
            return for_each(cell_count / 4, [&](uint32_t i) { body(i - threadIdx.x); });
#pragma unroll
        for (uint32_t start = 0; start < GPU_TABLE_TILE / 4; start += kTableThreads) body(start);
    }

    __device__ void start_with_halves() const {
        const uint8_t *first_half = job.sources.cofactors(tile.window, 2, origin / 2);
        const auto *halves = reinterpret_cast<const uint16_t *>(first_half) + threadIdx.x;
        uint4 *cells = reinterpret_cast<uint4 *>(shared.cells) + threadIdx.x;
        for_each_four_cells([&](uint32_t i) {
            const uint32_t pair = halves[i] + 0x0202;
            cells[i] = {pair & 0xff, TABLE_NO_PRODUCT, pair >> 8, TABLE_NO_PRODUCT};
        });
        if (is_summarised()) fill_counters(tile.trusted_ones - tile.least_ones + 1, 0);
        if (threadIdx.x == 0) shared.most_ones = 0;
    }

    // Each thread takes the cells that it has just set.
    __device__ void take_far_products(uint32_t far_at) const {
        const auto *far = reinterpret_cast<const uint4 *>(job.far_products + far_at);
        uint4 *cells = reinterpret_cast<uint4 *>(shared.cells);
        for_each(cell_count / 4, [&](uint32_t i) {
            const uint4 a = cells[i], b = __ldg(far + i);
            cells[i] = {min(a.x, b.x), min(a.y, b.y), min(a.z, b.z), min(a.w, b.w)};
        });
    }

    __device__ void pack_products() const {
        const uint4 *cells = reinterpret_cast<const uint4 *>(shared.cells) + threadIdx.x;
        uint32_t *words = reinterpret_cast<uint32_t *>(shared.products) + threadIdx.x;
        for_each_four_cells([&](uint32_t i) {
            const uint4 cell = cells[i];
            words[i] = __byte_perm(__byte_perm(cell.x, cell.y, 0x40),
                                   __byte_perm(cell.z, cell.w, 0x40), 0x5410);
        });
    }

    // Subtrahends 1 to 5, for the values in best[2] to best[5].
    __device__ static void subtract_small(uint32_t (&best)[6], uint4 now, uint4 after) {
        uint32_t up_to_one[6] = {now.x, now.y, now.z, now.w, after.x, after.y}, below[6];
        subtract_ones<1, 4>(up_to_one, up_to_one);
        for (int i = 0; i < 6; i++) below[i] = up_to_one[i];
        subtract_ones<2, 3>(below, up_to_one);
        subtract_ones<4, 3>(below, up_to_one);
        for (int i = 0; i < 4; i++) best[2 + i] = min_near(best[2 + i], below[i]);
    }

    // Summands 1 to 5, as 1, then 2 and 4 on top of that.
    __device__ void add_small_summands() const {
        uint32_t most = 0;
        for_each(tile.count / TABLE_GROUP, [&](uint32_t group) {
            const uint4 *own = reinterpret_cast<const uint4 *>(shared.products + tile.halo) + group;
            const uint4 before = own[-1], now = own[0];
            uint32_t up_to_one[6] = {before.z, before.w, now.x, now.y, now.z, now.w}, best[6];
            add_ones<1, 1>(up_to_one, up_to_one);
            for (int i = 0; i < 6; i++) best[i] = up_to_one[i];
            add_ones<2, 2>(best, up_to_one);
            add_ones<4, 2>(best, up_to_one);
            if (kSubtracts) subtract_small(best, now, own[1]);
            reinterpret_cast<uint4 *>(shared.values)[group] = {best[2], best[3], best[4], best[5]};
            for (int i = 2; i < 6; i++) most = max_near(most, best[i]);
        });
        most = max_near(most, most >> 16);
        most = max(byte_of(most, 0), byte_of(most, 1));
        if (most) atomicMax(&shared.most_ones, most);
    }

    // Whether this cell's product and a summand above 5 beat a value.
    __device__ bool cell_undercuts(uint32_t cell) const {
        const uint8_t *f = job.sources.arena;
        const uint32_t product = shared.products[cell], most_cost = shared.most_ones - product - 1;
        // At least E(most_cost), since E(5) = 6 and E(k + 1) <= 1.5 E(k).
        uint32_t reach = 6;
#pragma unroll 1
        for (uint32_t k = 5; k < most_cost && reach < tile.halo; k++) reach += reach / 2;
        bool wins = false;
#pragma unroll 1
        for (uint32_t a = 6; a <= min(reach, uint32_t{tile.halo}); a++) {
            const uint32_t sum = cell + a - tile.halo, difference = cell - a - tile.halo;
            if (sum < tile.count) wins |= product + f[a] < shared.values[sum];
            if (kSubtracts && difference < tile.count)
                wins |= product + f[a] < shared.values[difference];
        }
        return wins;
    }

    // A summand above 5 costs at least 5 ones, so only the few cheap products need a look.
    __device__ bool large_summand_wins() const {
        const uint32_t too_dear = (shared.most_ones - 5) * kEachByte, signs = 0x80 * kEachByte;
        bool wins = false;
        for_each(cell_count / TABLE_GROUP, [&](uint32_t group) {
            const uint4 now = reinterpret_cast<const uint4 *>(shared.products)[group];
            const uint32_t words[4] = {now.x, now.y, now.z, now.w};
            uint32_t cheap = 0;
            for (int i = 0; i < 4; i++) cheap |= (~(words[i] + (signs - too_dear)) & signs) >> i;
            for (; cheap; cheap &= cheap - 1) {
                const uint32_t bit = __ffs(static_cast<int>(cheap)) - 1;
                wins |= cell_undercuts(group * TABLE_GROUP + 4 * (7 - bit % 8) + bit / 8);
            }
        });
        return __syncthreads_or(wins);
    }

    __device__ bool is_counted(uint64_t n) const {
        return tile.window == 1 && n >= job.sources.piece.counted_lo &&
               n < job.sources.piece.counted_hi;
    }

    __device__ void settle_all() const {
        for_each(tile.count, [&](uint32_t i) {
            const icx_exception found = table_settle(tile.lo + i, shared.products + tile.halo + i,
                                                     job.sources.arena, tile.halo, kSubtracts);
            shared.values[i] = static_cast<uint8_t>(found.complexity);
            if (!found.summand || !is_counted(found.n)) return;
            const uint32_t place = atomicAdd(&job.totals->exception_count, 1);
            if (place < GPU_MAX_EXCEPTIONS) job.totals->exceptions[place] = found;
        });
        __syncthreads();
    }

    __device__ bool is_kept() const { return tile.window > 1 || job.sources.piece.keeps_top; }

    __device__ void store() const {
        store_at(job.sources.arena + (job.sources.piece.shifts[tile.window] + tile.lo));
    }

    __device__ void store_at(uint8_t *place) const {
        auto *out = reinterpret_cast<uint4 *>(place);
        for_each(tile.count / TABLE_GROUP, [&](uint32_t group) {
            out[group] = reinterpret_cast<const uint4 *>(shared.values)[group];
        });
    }

    // Calls each(word, which byte of it, place in the tile) for every counted value, and
    // after(group).
    template <typename Each, typename After>
    __device__ void for_each_counted(Each each, After after) const {
        const bool whole = is_counted(tile.lo) && is_counted(tile.lo + tile.count - 1);
        for_each(tile.count / TABLE_GROUP, [&](uint32_t group) {
            const uint32_t start = group * TABLE_GROUP;
            if (whole) {
                for_each_byte(reinterpret_cast<const uint4 *>(shared.values)[group],
                              [&](uint32_t word, uint32_t byte, uint32_t place) {
                                  each(word, byte, start + place);
                              });
            } else {
#pragma unroll 1
                for (uint32_t place = start; place < start + TABLE_GROUP; place++)
                    if (is_counted(tile.lo + place)) each(shared.values[place], 0, place);
            }
            after(group);
        });
    }

    __device__ uint64_t count_and_weigh() const {
        const LaneCounters lanes(shared.counters, tile.least_ones);
        uint64_t weighted = 0;
        uint32_t sum = 0;
        for_each_counted(
            [&](uint32_t word, uint32_t byte, uint32_t) {
                lanes.count(word, byte);
                if (byte == 0) sum = __dp4a(word, kEachByte, sum);
            },
            [&](uint32_t group) {
                const uint64_t cell =
                    (tile.lo + group * TABLE_GROUP) >> job.sources.piece.weight_shift;
                weighted += uint64_t{sum} * job.sources.piece.weights[cell - TABLE_WEIGHT_CELLS];
                sum = 0;
            });
        return weighted;
    }

    __device__ void summarise() const {
        const uint64_t weighted = WeightReduce(shared.reduction).Sum(count_and_weigh());
        if (threadIdx.x == 0) atomicAdd(as_atomic(&job.totals->weighted), weighted);
        __syncthreads();
        uint64_t *row =
            job.histograms + blockIdx.x % GPU_TABLE_HISTOGRAM_ROWS * job.histogram_stride;
        // A stale read of a least n is only larger, and costs a needless search.
        const volatile uint64_t *first = job.totals->first;
        bool may_be_first = false;
        reduce_lane_counters<kTableThreads>(
            shared.counters, shared.most_ones - tile.least_ones + 1,
            [&](uint32_t above, uint32_t count) {
                atomicAdd(as_atomic(&row[tile.least_ones + above]), count);
                may_be_first |= first[tile.least_ones + above] > tile.lo;
            });
        if (__syncthreads_or(may_be_first)) find_firsts();
    }

    // The counters, now spent, take each lane's first place for each value.
    __device__ void find_firsts() const {
        const uint32_t values = shared.most_ones - tile.least_ones + 1;
        fill_counters(values, UINT32_MAX);
        __syncthreads();
        const LaneCounters lanes(shared.counters, tile.least_ones);
        for_each_counted([&](uint32_t word, uint32_t byte,
                             uint32_t place) { shared_lower(lanes.address(word, byte), place); },
                         [](uint32_t) {});
        __syncthreads();
        for_each(values * kWarp, [&](uint32_t i) {
            if (shared.counters[i] == UINT32_MAX) return;
            uint64_t *first = &job.totals->first[tile.least_ones + i / kWarp],
                     n = tile.lo + shared.counters[i];
            if (n < *const_cast<volatile uint64_t *>(first)) atomicMin(as_atomic(first), n);
        });
    }

    __device__ static unsigned long long *as_atomic(uint64_t *word) {
        return reinterpret_cast<unsigned long long *>(word);
    }
};

template <bool kSubtracts>
__global__ void __launch_bounds__(kTableThreads)
    table_tiles(const __grid_constant__ TableLaunch job) {
    extern __shared__ uint4 memory[];
    TableShared &shared = *reinterpret_cast<TableShared *>(memory);
    const gpu_tile work = job.tiles[blockIdx.x];
    const TableTile<kSubtracts> self = {job, shared, work.tile};
    self.start_with_halves();
    if (work.far_at != GPU_NO_FAR_PRODUCTS) self.take_far_products(work.far_at);
    __syncthreads();
    TileProducts{job.sources, shared.cells, self.origin, work.tile.window, self.cell_count}
        .multiply_all(work.dense_count, work.tile.divisor_count);
    __syncthreads();
    self.pack_products();
    __syncthreads();
    self.add_small_summands();
    __syncthreads();
    const bool overshoots = shared.most_ones > self.tile.trusted_ones;
    if (!overshoots && self.large_summand_wins()) self.settle_all();
    // After an overshoot they are still upper bounds, for the tiles that run before the next try.
    if (self.is_kept()) self.store();
    if (blockIdx.x == job.witness) self.store_at(job.witness_values);
    if (overshoots) {
        if (threadIdx.x == 0)
            atomicMax(&job.totals->overshoot, shared.most_ones - self.tile.trusted_ones);
        return;
    }
    if (self.is_summarised()) self.summarise();
}

} // namespace icx
