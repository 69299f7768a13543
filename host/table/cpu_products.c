/* As in a segmented sieve of primes, the more multiples a divisor has, the smaller the blocks that
 * it runs in: the first cache, the second, or the whole tile. */
#include "table/cpu_tile.h"

enum { BLOCK = 64 * 3 * 128, SPAN = 10 * BLOCK, BLOCK_DIVISORS = 40, SPAN_DIVISORS = 600 };

typedef struct segment {
    uint8_t *products;
    uint64_t first;
    size_t count;
} segment;

/* The build turns off the optimisation that would make a branch, often mispredicted, of this. */
static inline void lower(uint8_t *product, unsigned ones) {
    unsigned known = *product;
    *product = (uint8_t)(ones < known ? ones : known);
}

static inline void multiply_all(segment part, size_t cell, table_divisor divisor,
                                const uint8_t *source) {
    size_t step = divisor.value;
    for (; cell + 3 * step < part.count; cell += 4 * step, source += 4)
        for (size_t k = 0; k < 4; k++)
            lower(&part.products[cell + k * step], source[k] + divisor.cost);
    for (; cell < part.count; cell += step) lower(&part.products[cell], *source++ + divisor.cost);
}

/* A segment is shorter than 2^ROUGH_LOW_BITS, so the low bits of m place its product. */
static inline void multiply_rough(segment part, table_divisor divisor, const uint32_t *entry,
                                  const uint32_t *end) {
#pragma GCC unroll 2
    for (; entry < end; entry++) {
        uint32_t cell =
            (*entry * divisor.value - (uint32_t)part.first) & ((1 << ROUGH_LOW_BITS) - 1);
        lower(&part.products[cell], (*entry >> ROUGH_LOW_BITS) + divisor.cost);
    }
}

static void scatter(segment part, const cpu_table *table, const table_tile *tile, size_t from,
                    size_t to) {
    const table_piece piece = table->piece;
    const rough_list rough = table->rough;
    const table_divisor *divisors = table->divisors;
    for (size_t i = from, end = least(to, tile->divisor_count); i < end; i++) {
        table_divisor divisor = divisors[i];
        uint64_t cofactor = table_first_cofactor(part.first, divisor);
        size_t cell = cofactor * divisor.value - part.first;
        if (cell >= part.count) continue;
        uint64_t beyond = table_first_cofactor(part.first + part.count, divisor);
        if (beyond < rough.end)
            multiply_rough(part, divisor, rough_from(&rough, cofactor), rough_from(&rough, beyond));
        else
            multiply_all(part, cell, divisor,
                         table->arena +
                             (table_source_shift(&piece, tile->window, divisor.value) + cofactor));
    }
}

static segment part_of(segment whole, size_t start, size_t size) {
    return (segment){whole.products + start, whole.first + start, least(size, whole.count - start)};
}

void cpu_tile_multiply(uint8_t *products, const cpu_table *table, const table_tile *tile) {
    segment whole = {products, tile->lo - tile->halo, (size_t)tile->halo + tile->count};
    for (size_t span_start = 0; span_start < whole.count; span_start += SPAN) {
        segment span = part_of(whole, span_start, SPAN);
        for (size_t start = 0; start < span.count; start += BLOCK) {
            segment block = part_of(span, start, BLOCK);
            small_multiply(block.products, block.first, block.count, &table->small, table->arena,
                           &table->piece, tile->window);
            scatter(block, table, tile, SMALL_DIVISORS, BLOCK_DIVISORS);
        }
        scatter(span, table, tile, BLOCK_DIVISORS, SPAN_DIVISORS);
    }
    scatter(whole, table, tile, SPAN_DIVISORS, SIZE_MAX);
}
