/* Stretch a row by a factor, add a periodic cost and take a minimum: the step that D(b, r), the
 * small products of a table, and a policy share. Entries are bytes, or for a policy 16-bit words
 * whose sums saturate. It is a byte permute, an add and a min. One pass applies several
 * factors to blocks of three vectors; 2 and 3 divide a block, so their phases stay in registers. */
#pragma once

#include "shared/simd/lanes.h"
#include "shared/simd/simd.h"
#include "shared/util/integers.h"

/* What a pass holds: flags, plus MORE for each factor above 5. */
enum { TWO = 1, THREE = 2, FIVE = 4, MORE = 8, MAX_MORE = 3, KEEP_ROW = 32 };

typedef struct cursor {
    const stretch_phase *phase;
    const uint8_t *source;
} cursor;

INLINE cursor cursor_at(const stretch_step *step, uint64_t first, uint32_t factor) {
    return (cursor){&step->pattern->phases[first % factor], step->source};
}

INLINE lanes candidate(cursor at, size_t vector, uint32_t factor, size_t width) {
    const uint8_t *source =
        at.source + stretch_source_offset(factor, vector, LANES / width) * width;
    lanes entries = lanes_gather(source, lanes_load(at.phase->index + vector * LANES));
    lanes costs = lanes_load(at.phase->cost + vector * LANES);
    return width == 1 ? entries + costs : lanes_add_words(entries, costs);
}

INLINE lanes lowered(lanes best, cursor at, size_t vector, uint32_t factor, size_t width) {
    lanes other = candidate(at, vector, factor, width);
    return width == 1 ? lanes_min(best, other) : lanes_min_words(best, other);
}

INLINE void cursor_advance(cursor *at) {
    at->source += at->phase->advance;
    at->phase = at->phase->next;
}

INLINE void stretch_pass(uint8_t *restrict row, uint64_t first, size_t count,
                         const stretch_step *steps, unsigned shape, size_t width) {
    cursor two = {0}, three = {0}, five = {0}, more[MAX_MORE] = {0};
    const unsigned more_count = shape % KEEP_ROW / MORE;
    if (shape & TWO) two = cursor_at(steps++, 0, 2);
    if (shape & THREE) three = cursor_at(steps++, first, 3);
    if (shape & FIVE) five = cursor_at(steps++, first, 5);
    for (unsigned k = 0; k < more_count; k++)
        more[k] = cursor_at(&steps[k], first, steps[k].pattern->factor);

    for (const uint8_t *end = row + count * width; row < end;
         row += STRETCH_VECTORS * (size_t)LANES) {
        lanes best[STRETCH_VECTORS];
        UNROLL(3)
        for (size_t v = 0; v < STRETCH_VECTORS; v++) {
            best[v] = shape & KEEP_ROW ? lanes_load(row + v * LANES) : lanes_all(UINT8_MAX);
            if (shape & TWO)
                best[v] = candidate((cursor){two.phase, two.source + v * LANES / 2}, 0, 2, width);
            if (shape & THREE) best[v] = lowered(best[v], three, v, 3, width);
            if (shape & FIVE) best[v] = lowered(best[v], five, v, 5, width);
            for (unsigned k = 0; k < more_count; k++)
                best[v] = lowered(best[v], more[k], v, 7, width);
        }
        UNROLL(3)
        for (size_t v = 0; v < STRETCH_VECTORS; v++) lanes_store(row + v * LANES, best[v]);
        if (shape & TWO) two.source += STRETCH_VECTORS * LANES / 2;
        if (shape & THREE) three.source += STRETCH_VECTORS * LANES / 3;
        if (shape & FIVE) cursor_advance(&five);
        for (unsigned k = 0; k < more_count; k++) cursor_advance(&more[k]);
    }
}

INLINE void lower_bytes(uint8_t *restrict row, const uint8_t *restrict costs, uint8_t entry,
                        size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint8_t cost = entry + costs[i];
        row[i] = cost < row[i] ? cost : row[i];
    }
}

INLINE void lower_words(uint16_t *restrict row, const uint16_t *restrict costs, uint16_t entry,
                        size_t count) {
    const uint16_t room = UINT16_MAX - entry;
    for (size_t i = 0; i < count; i++) {
        uint16_t cost = entry + (costs[i] < room ? costs[i] : room);
        row[i] = cost < row[i] ? cost : row[i];
    }
}

/* A factor without phases is longer than a vector: each source entry covers a run of the row. */
INLINE void stretch_long(uint8_t *row, uint64_t first, size_t count, const stretch_step *step,
                         size_t width) {
    const stretch_pattern *pattern = step->pattern;
    size_t digit = first % pattern->factor;
    for (const uint8_t *source = step->source; count > 0; source += width, digit = 0) {
        size_t run = least(count, pattern->factor - digit);
        if (width == 1)
            lower_bytes(row, (const uint8_t *)pattern->costs + digit, *source, run);
        else
            lower_words((uint16_t *)row, (const uint16_t *)pattern->costs + digit,
                        *(const uint16_t *)source, run);
        row += run * width;
        count -= run;
    }
}

#define PASS(shape)                                                                                \
    case shape:                                                                                    \
        stretch_pass(row, first, count, steps, shape, width);                                      \
        break
#define FOUR_PASSES(shape)                                                                         \
    PASS(shape);                                                                                   \
    PASS((shape) + 1);                                                                             \
    PASS((shape) + 2);                                                                             \
    PASS((shape) + 3)
#define SIXTEEN_PASSES(shape)                                                                      \
    FOUR_PASSES(shape);                                                                            \
    FOUR_PASSES((shape) + 4);                                                                      \
    FOUR_PASSES((shape) + 8);                                                                      \
    FOUR_PASSES((shape) + 12)

INLINE void stretch_any_pass(uint8_t *row, uint64_t first, size_t count, const stretch_step *steps,
                             unsigned shape, size_t width) {
    switch (shape) {
        SIXTEEN_PASSES(0);
        SIXTEEN_PASSES(16);
        PASS(KEEP_ROW + MORE);
        PASS(KEEP_ROW + 2 * MORE);
        PASS(KEEP_ROW + 3 * MORE);
    default: break;
    }
}

INLINE void stretch_entries(uint8_t *row, uint64_t first, size_t count, const stretch_step *steps,
                            int step_count, size_t width) {
    const stretch_step *next = steps, *end = steps + step_count;
    unsigned shape = 0;
    for (; next < end && next->pattern->factor <= 5; next++)
        shape |= next->pattern->factor == 2 ? TWO : next->pattern->factor == 3 ? THREE : FIVE;
    do {
        for (int k = 0; k < MAX_MORE && next < end && next->pattern->phases; k++, next++)
            shape += MORE;
        stretch_any_pass(row, first, count, steps, shape, width);
        steps = next;
        shape = KEEP_ROW;
    } while (next < end && next->pattern->phases);
    for (; next < end; next++) stretch_long(row, first, count, next, width);
}

static void stretch(uint8_t *row, uint64_t first, size_t count, const stretch_step *steps,
                    int step_count) {
    stretch_entries(row, first, count, steps, step_count, sizeof *row);
}

static void stretch_words(uint16_t *row, uint64_t first, size_t count, const stretch_step *steps,
                          int step_count) {
    stretch_entries((uint8_t *)row, first, count, steps, step_count, sizeof *row);
}
