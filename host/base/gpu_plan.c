#include "base/gpu_plan.h"

#include "core/sieve.h"

#include <stdlib.h>
#include <string.h>

enum { WARP = 32, MAX_NEAR_EXCESS = 127 };
static const uint32_t small_primes[GPU_SMALL_PRIMES] = {2, 3, 5, 7};

typedef struct row_place {
    uint32_t tile_slot, coarse_slot;
    int number; /* among the rows of a tile, or -1 */
} row_place;

typedef struct planner {
    base_gpu_plan *plan;
    const lattice *divisors;
    row_place *places;
    gpu_prime primes[MAX_PRIMES];
    uint32_t column[MAX_PRIMES];
    uint64_t fine_limit; /* on the divisor */
    uint32_t slots;
} planner;

static bool is_fine(const planner *self, size_t i) {
    return self->divisors->rows[i].divisor <= self->fine_limit && self->divisors->rows[i].steps;
}

static int deepest(const lattice *divisors) {
    return divisors->rows[divisors->row_count - 1].depth;
}

static icx_status add_pattern(base_gpu_plan *plan, uint32_t prime, const uint8_t *costs) {
    TRY(LIST_RESERVE(&plan->patterns, plan->patterns.count + 2 * (size_t)prime));
    gpu_pattern *selector = plan->patterns.items + plan->patterns.count, *cost = selector + prime;
    memset(selector, 0, 2 * (size_t)prime * sizeof *selector);
    plan->patterns.count += 2 * (size_t)prime;
    for (uint32_t x = 0; x < GPU_PART * prime; x++) {
        uint32_t phase = x / GPU_PART, word = x / 4 % 4, first_byte = 4 * phase / prime * 4;
        selector[phase].words[word] |= (x / prime - first_byte) << 4 * (x % 4);
        cost[phase].words[word] |= (uint32_t)costs[x % prime] << 8 * (x % 4);
    }
    return ICX_OK;
}

static icx_status add_primes(planner *self) {
    base_gpu_plan *plan = self->plan;
    gpu_tile_shape *tile = &plan->view.tile;
    const lattice *divisors = self->divisors;
    /* 2 and 3 need no pattern in shared memory. */
    for (int small = 2; small < GPU_SMALL_PRIMES; small++)
        TRY(add_pattern(plan, small_primes[small], sieve_values(small_primes[small])));
    for (int k = 0; k < divisors->factors.count; k++) {
        gpu_prime by = {(uint32_t)divisors->factors.primes[k], (uint32_t)plan->patterns.count};
        TRY(add_pattern(plan, by.prime, divisors->digit_costs));
        self->primes[k] = by;
        self->column[k] = GPU_SMALL_PRIMES + tile->other_count;
        for (uint32_t small = 0; small < GPU_SMALL_PRIMES; small++)
            if (by.prime == small_primes[small] && divisors->max_excess <= MAX_NEAR_EXCESS)
                self->column[k] = small;
        if (self->column[k] >= GPU_SMALL_PRIMES) tile->others[tile->other_count++] = by;
    }
    tile->columns = (uint32_t)round_up(GPU_SMALL_PRIMES + tile->other_count, 4);
    tile->values = (uint32_t)divisors->max_excess + 1;
    return ICX_OK;
}

/* A tile holds the fine rows, and copies of their coarse children. */
static void number_tile_rows(planner *self) {
    const lattice *divisors = self->divisors;
    gpu_tile_shape *tile = &self->plan->view.tile;
    for (size_t i = 0; i < divisors->row_count; i++) self->places[i].number = i == 0 ? 0 : -1;
    tile->rows = 1;
    tile->link_count = 0;
    for (size_t i = 0; i < divisors->row_count; i++) {
        if (self->places[i].number < 0) continue;
        tile->link_count += is_fine(self, i) ? __builtin_popcount(divisors->rows[i].steps) : 1;
        for (int k = 0; is_fine(self, i) && k < divisors->factors.count; k++)
            if (lattice_has_step(&divisors->rows[i], k) &&
                self->places[i + divisors->stride[k]].number < 0)
                self->places[i + divisors->stride[k]].number = (int)tile->rows++;
    }
}

/* The fine rows of one depth, or with depth 0 the copies. */
static void place_level(planner *self, int depth) {
    gpu_tile_shape *tile = &self->plan->view.tile;
    uint32_t start = self->slots;
    for (size_t i = 1; i < self->divisors->row_count; i++) {
        const lattice_row *row = &self->divisors->rows[i];
        if (self->places[i].number < 0 || (is_fine(self, i) ? row->depth : 0) != depth) continue;
        self->places[i].tile_slot = self->slots;
        self->slots += (uint32_t)lattice_row_groups(row, tile->groups);
    }
    if (self->slots > start) tile->level_end[tile->levels++] = self->slots;
}

static bool tile_fits(planner *self, uint32_t groups, uint64_t shared_bytes) {
    gpu_tile_shape *tile = &self->plan->view.tile;
    tile->groups = groups;
    self->fine_limit = groups * GPU_GROUP / GPU_BASE_SHORTEST_FINE_ROW;
    /* Even the shortest row takes two groups and its links; those may use a third of the space. */
    uint64_t row_bytes = 2 * (uint64_t)GPU_GROUP + tile->columns * sizeof(uint32_t);
    uint64_t most_rows = least(GPU_MAX_FINE_ROWS, shared_bytes / 3 / row_bytes);
    for (number_tile_rows(self); tile->rows > most_rows || tile->link_count > GPU_MAX_LINKS;
         number_tile_rows(self))
        self->fine_limit = self->fine_limit * 3 / 4;
    self->slots = tile->levels = 0;
    place_level(self, 0);
    for (int depth = bit_length(self->fine_limit); depth > 0; depth--) place_level(self, depth);
    self->places[0].tile_slot = self->slots;

    tile->patterns_at = self->slots * GPU_GROUP;
    tile->links_at = tile->patterns_at + GPU_SMALL_PATTERNS * sizeof(gpu_pattern);
    tile->counters_at = tile->links_at + sizeof(uint32_t) * tile->rows * tile->columns;
    tile->row_bytes_at = tile->counters_at + tile->values * sizeof(uint32_t[WARP]);
    tile->shared_bytes = tile->row_bytes_at + (uint32_t)round_up(self->slots, 4);
    return tile->shared_bytes <= shared_bytes;
}

/* One more than a launch touches: a tile copies all that it could touch, wherever it starts. */
static uint64_t coarse_groups(const planner *self, size_t i) {
    return lattice_row_groups(&self->divisors->rows[i], self->plan->view.launch_groups) + 1;
}

static void place_coarse_rows(planner *self, base_gpu_limits limits) {
    gpu_base_plan *view = &self->plan->view;
    uint64_t wanted = least(divide_up(limits.residues, GPU_GROUP) + 1, GPU_BASE_LAUNCH_GROUPS);
    for (uint64_t tiles = divide_up(wanted, view->tile.groups);; tiles /= 2) {
        view->launch_groups = tiles * view->tile.groups;
        view->coarse_slots = 0;
        for (size_t i = 0; i < self->divisors->row_count; i++) {
            self->places[i].coarse_slot = (uint32_t)view->coarse_slots;
            if (!is_fine(self, i)) view->coarse_slots += coarse_groups(self, i);
        }
        if (tiles == 1 || view->coarse_slots * GPU_GROUP <= limits.global_bytes) return;
    }
}

static icx_status add_coarse_row(planner *self, size_t i) {
    base_gpu_plan *plan = self->plan;
    const lattice *divisors = self->divisors;
    gpu_coarse_task task = {.divisor = divisors->rows[i].divisor,
                            .row_slot = self->places[i].coarse_slot,
                            .first_step = (uint32_t)plan->steps.count};
    for (int k = 0; k < divisors->factors.count; k++) {
        if (!lattice_has_step(&divisors->rows[i], k)) continue;
        uint32_t child_slot = self->places[i + divisors->stride[k]].coarse_slot;
        TRY(LIST_PUSH(&plan->steps, (gpu_coarse_step){self->primes[k], child_slot}));
        task.step_count++;
    }
    for (uint64_t parts = coarse_groups(self, i) * (GPU_GROUP / GPU_PART); task.start < parts;
         task.start += task.count) {
        task.count = (uint32_t)least(parts - task.start, GPU_BASE_THREADS);
        TRY(LIST_PUSH(&plan->tasks, task));
    }
    return ICX_OK;
}

static icx_status add_coarse_rows(planner *self) {
    base_gpu_plan *plan = self->plan;
    for (int depth = deepest(self->divisors); depth > 0; depth--) {
        size_t start = plan->tasks.count;
        for (size_t i = 0; i < self->divisors->row_count; i++)
            if (self->divisors->rows[i].depth == depth && !is_fine(self, i))
                TRY(add_coarse_row(self, i));
        if (plan->tasks.count > start)
            plan->view.task_end[plan->view.coarse_levels++] = (uint32_t)plan->tasks.count;
    }
    return ICX_OK;
}

static void add_links(planner *self) {
    const lattice *divisors = self->divisors;
    const gpu_tile_shape *tile = &self->plan->view.tile;
    gpu_link *link = self->plan->links;
    for (size_t i = 0; i < divisors->row_count; i++) {
        row_place place = self->places[i];
        if (place.number < 0) continue;
        const lattice_row *row = &divisors->rows[i];
        uint32_t divisor = (uint32_t)row->divisor, entry = place.number * tile->columns;
        if (i > 0)
            memset(self->plan->row_of_slot + place.tile_slot, place.number,
                   lattice_row_groups(row, tile->groups));
        if (!is_fine(self, i))
            *link++ = (gpu_link){divisor, 0, place.coarse_slot - place.tile_slot, entry};
        for (int k = 0; is_fine(self, i) && k < divisors->factors.count; k++) {
            if (!lattice_has_step(row, k)) continue;
            uint32_t prime = self->primes[k].prime;
            uint32_t child_slot = self->places[i + divisors->stride[k]].tile_slot;
            *link++ = (gpu_link){divisor, prime, prime * child_slot - place.tile_slot,
                                 entry + self->column[k]};
        }
    }
}

static icx_status make_plan(planner *self, base_gpu_limits limits) {
    base_gpu_plan *plan = self->plan;
    TRY(add_primes(self));
    uint32_t groups = 2 * GPU_MAX_SHARED / GPU_GROUP / GPU_BASE_THREADS * GPU_BASE_THREADS;
    while (!tile_fits(self, groups, limits.shared_bytes)) {
        if (groups == WARP) return FAIL("the GPU has too little shared memory for this base");
        groups -= WARP;
    }
    place_coarse_rows(self, limits);
    TRY(add_coarse_rows(self));
    add_links(self);
    plan->view.links = plan->links;
    plan->view.row_of_slot = plan->row_of_slot;
    plan->view.patterns = plan->patterns.items;
    plan->view.pattern_count = plan->patterns.count;
    plan->view.tasks = plan->tasks.items;
    plan->view.steps = plan->steps.items;
    plan->view.step_count = plan->steps.count;
    return ICX_OK;
}

icx_status base_gpu_plan_init(base_gpu_plan *result, const lattice *divisors,
                              base_gpu_limits limits) {
    planner self = {.plan = result,
                    .divisors = divisors,
                    .places = calloc(divisors->row_count, sizeof *self.places)};
    icx_status status = self.places ? make_plan(&self, limits) : OUT_OF_MEMORY();
    free(self.places);
    return status;
}

void base_gpu_plan_clear(base_gpu_plan *plan) {
    free(plan->patterns.items);
    free(plan->tasks.items);
    free(plan->steps.items);
}
