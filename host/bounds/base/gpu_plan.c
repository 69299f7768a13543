/* The period decides what can be woven: the more powers of the base's primes it has, the fewer rows
 * are coarse. But it should also be close to a quarter of a launch, or some lanes run idle. */
#include "bounds/base/gpu_plan.h"

#include <stdlib.h>

enum {
    SHORTEST_LAUNCH = 1 << 13,
    MOST_COARSE_PARTS = 1 << 27, /* for the kernels' 32-bit positions */
    /* A link by p is about p times a word's place, and must stay below GPU_NO_STEP. */
    LARGEST_WOVEN_PRIME = INT32_MAX / (GPU_BASE_MOST_SHARED / sizeof(uint32_t) + GPU_GROUP)
};

/* Instructions on the simulator, in units of a woven entry: a coarse entry, and a copied one. */
static const double coarse_cost = 3, copy_cost = 2;

static bool has_near_entries(const lattice *divisors) {
    return divisors->max_excess <= GPU_MAX_NEAR_EXCESS;
}

/* The small primes' own code needs min_near. */
static void assign_columns(base_gpu_plan *plan) {
    static const uint64_t small_primes[GPU_SMALL_PRIMES] = {
        [GPU_BY_2] = 2, [GPU_BY_3] = 3, [GPU_BY_5] = 5, [GPU_BY_7] = 7};
    const prime_set *factors = &plan->divisors->factors;
    gpu_columns *columns = &plan->view.columns;
    for (int k = 0; k < factors->count; k++) {
        plan->column[k] = GPU_SMALL_PRIMES + columns->other_count;
        for (uint32_t small = 0; small < GPU_SMALL_PRIMES; small++)
            if (factors->primes[k] == small_primes[small] && has_near_entries(plan->divisors))
                plan->column[k] = small;
        if (plan->column[k] >= GPU_SMALL_PRIMES)
            columns->others[columns->other_count++].prime = (uint32_t)factors->primes[k];
    }
    columns->count = (uint32_t)round_up(GPU_SMALL_PRIMES + columns->other_count, 4);
}

/* With `is_repeated`, a launch may be cut to a whole number of periods in each lane. */
static void choose_period(base_gpu_plan *plan, uint64_t launch, bool is_repeated) {
    const lattice *divisors = plan->divisors;
    gpu_base_plan *view = &plan->view;
    double all_weight = lattice_woven_share(divisors, lattice_base(divisors)).weight;
    double best_cost = coarse_cost * all_weight + copy_cost;
    view->launch = launch;
    view->period = divide_up(launch, GPU_LANES);
    view->tile.kind = GPU_TILE_OF_COPIES;

    if (!has_near_entries(divisors) || lattice_largest_prime(divisors) > LARGEST_WOVEN_PRIME)
        return;

    for (size_t i = 1; i < divisors->row_count; i++) {
        uint64_t unit = divisors->rows[i].divisor, units = launch / GPU_LANES / unit;
        if (unit > launch / 2 || !lattice_is_woven(divisors, divisors->rows, unit)) continue;
        double woven = lattice_woven_share(divisors, unit).weight;
        double each = woven + coarse_cost * (all_weight - woven);

        for (uint64_t count = greatest(units, 1); count <= units + !is_repeated; count++) {
            gpu_base_plan shape = {.launch = is_repeated ? GPU_LANES * count * unit : launch,
                                   .period = count * unit};
            double cost = each * (double)(GPU_LANES * base_gpu_lane(&shape)) / (double)shape.launch;
            if (cost >= best_cost) continue;
            best_cost = cost;
            view->launch = shape.launch;
            view->period = shape.period;
            view->tile.kind = unit % 5 == 0 ? GPU_TILE_OF_THIRTIES : GPU_TILE_OF_SIXES;
        }
    }
}

icx_status base_gpu_plan_init(base_gpu_plan *result, const lattice *divisors,
                              base_gpu_limits limits) {
    result->divisors = divisors;
    result->places = calloc(divisors->row_count, sizeof *result->places);
    if (!result->places) return OUT_OF_MEMORY();
    assign_columns(result);

    uint64_t most_parts = least(limits.global_bytes / GPU_PART, MOST_COARSE_PARTS);
    for (uint64_t longest = GPU_BASE_LAUNCH;; longest /= 2) {
        uint64_t launches = divide_up(limits.residues, longest);
        choose_period(result, divide_up(limits.residues, launches),
                      launches > GPU_BASE_LAUNCHES_PER_PIECE);
        TRY(gpu_tile_choose(result, limits.shared_bytes));
        if (gpu_coarse_place(result) <= most_parts || longest <= SHORTEST_LAUNCH) break;
    }
    TRY(gpu_coarse_schedule(result));
    return gpu_tile_link(result);
}

void base_gpu_plan_clear(base_gpu_plan *plan) {
    free(plan->image);
    free(plan->places);
    free(plan->patterns.items);
    free(plan->tasks.items);
    free(plan->levels.items);
    free(plan->children.items);
}
