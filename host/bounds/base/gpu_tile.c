/* What a tile holds in shared memory. A longer tile makes more rows long enough to be fine, and
 * spreads the cost of each row's ragged ends, so the tile is the longest that fits. */
#include "bounds/base/gpu_plan.h"

#include "shared/math/sieve.h"

#include <stdlib.h>
#include <string.h>

enum {
    WORD_BYTES = sizeof(uint32_t),
    GROUP_BYTES = GPU_GROUP * WORD_BYTES,
    VECTOR_BYTES = 16,
    EACH_BYTE = 0x01010101,
    LARGEST_COPY_DIVISOR = 1 << 24, /* so that links fit 32 bits */
    ROW_SHARE_OF_TILE = 3 /* the shortest rows may take one part in so many of the space */
};

typedef struct candidate {
    uint64_t divisor;
    size_t index;
} candidate;

static const lattice_row *row_of(const base_gpu_plan *plan, const tile_row *row) {
    return &plan->divisors->rows[row->index];
}

/* The tile's row for that row of the lattice, or the end of the tile's rows. */
static tile_row *find_row(base_gpu_plan *plan, size_t index) {
    tile_row *row = plan->tile_rows;
    while (row < plan->tile_rows + plan->tile_row_count && row->index != index) row++;
    return row;
}

static tile_row *child_of(base_gpu_plan *plan, const tile_row *row, int k) {
    return find_row(plan, row->index + plan->divisors->stride[k]);
}

static bool is_fine(const base_gpu_plan *plan, const tile_row *row) {
    return row < plan->tile_rows + plan->fine_count;
}

/* Takes the first `count` candidates as the fine rows, and adds the copies that they need. False if
 * that makes too many rows or links. */
static bool take_rows(base_gpu_plan *plan, const candidate *woven, size_t count, size_t most_rows) {
    if (count > most_rows) return false;
    for (size_t i = 0; i < count; i++) plan->tile_rows[i].index = woven[i].index;
    if (count == 0) plan->tile_rows[0].index = 0;
    plan->fine_count = count;
    plan->tile_row_count = greatest(count, 1);

    size_t steps = 0;
    for (const tile_row *row = plan->tile_rows; is_fine(plan, row); row++)
        for (int k = 0; k < plan->divisors->factors.count; k++) {
            if (!lattice_has_step(row_of(plan, row), k)) continue;
            steps++;
            tile_row *child = child_of(plan, row, k);
            if (child < plan->tile_rows + plan->tile_row_count) continue;
            if (plan->tile_row_count++ == most_rows) return false;
            child->index = row->index + plan->divisors->stride[k];
        }
    return steps + plan->tile_row_count - count <= GPU_MAX_LINKS;
}

/* Slots go by falling divisor, so children come first. Returns how many there are. */
static uint32_t place_rows(base_gpu_plan *plan) {
    gpu_tile_shape *shape = &plan->view.tile.shape;
    uint32_t slots = 0;
    shape->copy_words = 0;
    for (size_t i = plan->tile_row_count; i-- > 0;) {
        tile_row *row = &plan->tile_rows[i];
        if (is_fine(plan, row)) {
            row->first = i > 0 ? slots : 0;
            row->count = i > 0 ? (uint32_t)lattice_row_groups(row_of(plan, row), shape->groups) : 0;
            slots += row->count;
        } else { /* it may start a word early, to be even */
            uint64_t words =
                lattice_row_groups(row_of(plan, row), (uint64_t)shape->groups * GPU_GROUP);
            row->first = shape->copy_words;
            /* The last copy ends where the counters start, on a whole vector. */
            uint64_t unit = i == plan->fine_count ? VECTOR_BYTES / WORD_BYTES : 2;
            row->count = (uint32_t)round_up(row->first + words + 1, unit) - row->first;
            shape->copy_words += row->count;
        }
    }
    return slots;
}

static void lay_out(base_gpu_plan *plan, uint32_t slots) {
    gpu_tile_shape *shape = &plan->view.tile.shape;
    uint32_t links = (uint32_t)plan->tile_row_count * plan->view.columns.count;
    shape->links_at = (GPU_DEAR_WORDS + GPU_SEVENS_WORDS) * WORD_BYTES;
    shape->copy_rows_at = shape->links_at + links * WORD_BYTES;
    shape->slot_rows_at = shape->copy_rows_at + shape->copy_words;
    shape->copies_at = (uint32_t)round_up(shape->slot_rows_at + slots, VECTOR_BYTES);
    shape->counters_at = shape->copies_at + shape->copy_words * WORD_BYTES;
    shape->slots_at = shape->counters_at + shape->values * WARP * WORD_BYTES;
    shape->shared_bytes = shape->slots_at + slots * GROUP_BYTES;
}

static bool children_end_by(base_gpu_plan *plan, const tile_row *row, uint32_t slot) {
    for (int k = 0; k < plan->divisors->factors.count; k++) {
        if (!lattice_has_step(row_of(plan, row), k)) continue;
        const tile_row *child = child_of(plan, row, k);
        if (is_fine(plan, child) && child->first + child->count > slot) return false;
    }
    return true;
}

/* A level takes rows until one needs that level. It leaves a part of a warp to the next. */
static void cut_levels(base_gpu_plan *plan, uint32_t slots) {
    gpu_tile_shape *shape = &plan->view.tile.shape;
    shape->levels = 0;
    for (uint32_t start = 0, end = 0; start < slots; start = end) {
        for (size_t i = plan->fine_count - 1;
             i > 0 && children_end_by(plan, &plan->tile_rows[i], start); i--)
            end = plan->tile_rows[i].first + plan->tile_rows[i].count;
        if (end < slots && end - start > WARP) end -= (end - start) % WARP;
        shape->level_end[shape->levels++] = end;
    }
}

static bool tile_fits(base_gpu_plan *plan, const candidate *woven, size_t count,
                      uint64_t shared_bytes) {
    gpu_tile_shape *shape = &plan->view.tile.shape;
    while (count > 1 &&
           woven[count - 1].divisor > shape->groups * GPU_GROUP / GPU_BASE_SHORTEST_FINE_ROW)
        count--;
    uint64_t row_bytes = GROUP_BYTES + plan->view.columns.count * WORD_BYTES;
    uint64_t most_rows = least(GPU_MAX_TILE_ROWS, shared_bytes / ROW_SHARE_OF_TILE / row_bytes);
    while (!take_rows(plan, woven, count, most_rows)) count -= divide_up(count, 8);

    uint32_t slots = place_rows(plan);
    lay_out(plan, slots);
    if (shape->shared_bytes > shared_bytes) return false;
    cut_levels(plan, slots);
    return true;
}

icx_status gpu_tile_choose(base_gpu_plan *plan, uint64_t shared_bytes) {
    const lattice *divisors = plan->divisors;
    gpu_tile_plan *tile = &plan->view.tile;

    candidate *woven = malloc(divisors->row_count * sizeof *woven);
    if (!woven) return OUT_OF_MEMORY();
    size_t count = 0;
    for (size_t i = 0; tile->kind != GPU_TILE_OF_COPIES && i < divisors->row_count; i++) {
        const lattice_row *row = &divisors->rows[i];
        if (row->divisor <= LARGEST_COPY_DIVISOR / lattice_largest_prime(divisors) &&
            lattice_is_woven(divisors, row, plan->view.period))
            woven[count++] = (candidate){.divisor = row->divisor, .index = i};
    }
    qsort(woven, count, sizeof *woven, compare_uint64);

    uint64_t useful = round_up(base_gpu_lane(&plan->view) / GPU_GROUP + 1, WARP);
    tile->shape.values = (uint32_t)divisors->max_excess + 1;
    tile->shape.groups = (uint32_t)least(useful, round_up(shared_bytes / GROUP_BYTES, WARP));
    while (tile->shape.groups > 0 && !tile_fits(plan, woven, count, shared_bytes))
        tile->shape.groups -= WARP;
    free(woven);
    return tile->shape.groups ? ICX_OK : FAIL("the GPU has too little shared memory for this base");
}

static gpu_link step_link(base_gpu_plan *plan, const tile_row *row, int k) {
    const gpu_tile_shape *shape = &plan->view.tile.shape;
    const tile_row *child = child_of(plan, row, k);
    uint32_t prime = (uint32_t)plan->divisors->factors.primes[k];
    bool is_address = GPU_GROUP % prime == 0;
    gpu_link link = {.kind = is_fine(plan, child) ? GPU_LINK_TO_FINE : GPU_LINK_TO_COPY,
                     .entry = plan->column[k],
                     .row_divisor = (uint32_t)row_of(plan, row)->divisor,
                     .child_divisor = (uint32_t)row_of(plan, child)->divisor,
                     .row_scale = is_address ? GROUP_BYTES / prime : GPU_GROUP,
                     .child_scale = is_address ? WORD_BYTES : prime};
    uint32_t child_word = is_fine(plan, child)
                              ? shape->slots_at / WORD_BYTES + child->first * GPU_GROUP
                              : shape->copies_at / WORD_BYTES + child->first;
    link.constant = link.child_scale * child_word - link.row_scale * row->first;
    return link;
}

/* A scale of -1 adds the copy's first word. */
static gpu_link source_link(const base_gpu_plan *plan, const tile_row *copy) {
    return (gpu_link){.kind = GPU_LINK_TO_COARSE,
                      .entry = GPU_COPY_SOURCE,
                      .row_divisor = 1,
                      .child_divisor = (uint32_t)row_of(plan, copy)->divisor,
                      .child_scale = UINT32_MAX,
                      .constant = plan->places[copy->index] * GPU_PART - copy->first};
}

static void link_row(base_gpu_plan *plan, uint32_t number) {
    gpu_tile_shape *shape = &plan->view.tile.shape;
    const tile_row *row = &plan->tile_rows[number];
    uint32_t columns = plan->view.columns.count, first_link = shape->link_count;
    uint32_t *entries = (uint32_t *)(plan->image + shape->links_at) + (size_t)number * columns;
    for (uint32_t column = 0; column < columns; column++) entries[column] = GPU_NO_STEP;

    if (is_fine(plan, row)) {
        memset(plan->image + shape->slot_rows_at + row->first, (int)number, row->count);
        for (int k = 0; k < plan->divisors->factors.count; k++)
            if (lattice_has_step(row_of(plan, row), k))
                plan->links[shape->link_count++] = step_link(plan, row, k);
    } else {
        memset(plan->image + shape->copy_rows_at + row->first, (int)number, row->count);
        entries[GPU_COPY_STRIDE] = (uint32_t)(plan->view.period / row_of(plan, row)->divisor);
        plan->links[shape->link_count++] = source_link(plan, row);
    }
    for (uint32_t i = first_link; i < shape->link_count; i++)
        plan->links[i].entry += number * columns;
}

icx_status gpu_tile_link(base_gpu_plan *plan) {
    gpu_tile_plan *tile = &plan->view.tile;
    plan->image = calloc(tile->shape.copies_at, 1);
    if (!plan->image) return OUT_OF_MEMORY();

    memset(plan->image, plan->divisors->max_excess, (size_t)GPU_DEAR_WORDS * WORD_BYTES);
    uint32_t *sevens = (uint32_t *)plan->image + GPU_DEAR_WORDS;
    for (uint32_t phase = 0; phase < 7; phase++)
        for (uint32_t j = 0; j < 7; j++)
            sevens[phase * GPU_SEVENS_STRIDE + j] =
                sieve_values(7)[(phase + j) % 7] * (uint32_t)EACH_BYTE;
    for (uint32_t number = 0; number < plan->tile_row_count; number++) link_row(plan, number);

    tile->image = plan->image;
    tile->links = plan->links;
    tile->digit_costs = plan->divisors->digit_costs;
    tile->digit_count = lattice_largest_prime(plan->divisors);
    return ICX_OK;
}
