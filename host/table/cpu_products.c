/* As in a segmented sieve of primes: divisors with many multiples run block by block in the first
 * cache, and the others once over the whole tile. */
#include "table/cpu_tile.h"

enum { BLOCK = 64 * 3 * 128, BLOCKED_DIVISORS = 100 };

static void stretch_small(uint8_t *products, uint64_t first, size_t count, const cpu_table *table,
                          uint32_t window) {
    stretch_step steps[STRETCHED_DIVISORS];
    for (int i = 0; i < STRETCHED_DIVISORS; i++) {
        uint32_t divisor = table->divisors[i].value;
        uint64_t position = table_source_shift(&table->piece, window, divisor) + first / divisor;
        steps[i] = (stretch_step){&table->patterns[i], table->arena + position};
    }
    table->simd->stretch(products, first, count, steps, STRETCHED_DIVISORS);
}

static inline void lower(uint8_t *product, unsigned ones) {
    unsigned known = *product;
    *product = (uint8_t)(ones < known ? ones : known);
}

static void scatter(uint8_t *products, uint64_t first, size_t count, const cpu_table *table,
                    uint32_t window, range divisors) {
    const table_piece piece = table->piece;
    const uint8_t *arena = table->arena;
    const table_divisor *list = table->divisors;
    for (size_t i = divisors.lo; i < divisors.hi; i++) {
        table_divisor divisor = list[i];
        uint64_t cofactor = table_first_cofactor(first, divisor);
        size_t step = divisor.value, cell = cofactor * step - first;
        if (cell >= count) continue;
        const uint8_t *source =
            arena + (table_source_shift(&piece, window, divisor.value) + cofactor);
        for (; cell + 3 * step < count; cell += 4 * step, source += 4)
            for (size_t k = 0; k < 4; k++)
                lower(&products[cell + k * step], source[k] + divisor.cost);
        for (; cell < count; cell += step) lower(&products[cell], *source++ + divisor.cost);
    }
}

void cpu_tile_multiply(uint8_t *products, const cpu_table *table, const table_tile *tile) {
    uint64_t origin = tile->lo - tile->halo, blocked = least(BLOCKED_DIVISORS, tile->divisor_count);
    size_t size = (size_t)tile->halo + tile->count;
    for (size_t start = 0; start < size; start += BLOCK) {
        size_t count = least(BLOCK, size - start);
        stretch_small(products + start, origin + start, count, table, tile->window);
        scatter(products + start, origin + start, count, table, tile->window,
                (range){STRETCHED_DIVISORS, blocked});
    }
    scatter(products, origin, size, table, tile->window, (range){blocked, tile->divisor_count});
}
