#include "exact/table/cpu_small.h"

#include "shared/util/integers.h"

#include <string.h>

/* The reciprocals of the small divisors add up to less than 2. */
enum { SPARE_BYTES = 2 * SMALL_BLOCK + SMALL_DIVISORS * (VALUES_SPARE_BYTES + MAX_LANES) };

icx_status small_init(small_divisors *result, const table_divisor *divisors,
                      const simd_loops *simd) {
    uint8_t costs[LARGEST_SMALL_DIVISOR];
    memset(costs, TABLE_NO_PRODUCT, sizeof costs);
    for (int i = 0; i < SMALL_DIVISORS; i++) {
        costs[0] = (uint8_t)divisors[i].cost;
        TRY(stretch_pattern_init(&result->patterns[i], divisors[i].value, costs, 1, simd->lanes));
    }
    return ICX_OK;
}

void small_clear(small_divisors *small) {
    for (int i = 0; i < SMALL_DIVISORS; i++) stretch_pattern_clear(&small->patterns[i]);
}

static void multiply_block(uint8_t *products, uint64_t first, size_t count,
                           const small_divisors *small, const cpu_values *values, uint64_t window) {
    _Alignas(MAX_LANES) uint8_t spare[SPARE_BYTES];
    stretch_step steps[SMALL_DIVISORS];
    for (size_t i = 0, used = 0; i < SMALL_DIVISORS; i++) {
        uint32_t divisor = small->patterns[i].factor;
        uint64_t cofactor = first / divisor,
                 cofactors = (first + count - 1) / divisor + 1 - cofactor;
        steps[i] = (stretch_step){
            .pattern = &small->patterns[i],
            .source = values_read(spare + used, values, window * divisor, cofactor, cofactors)};
        used += round_up(cofactors + 2, MAX_LANES);
    }
    values->simd->stretch(products, first, count, steps, SMALL_DIVISORS);
}

void small_multiply(uint8_t *products, uint64_t first, size_t count, const small_divisors *small,
                    const cpu_values *values, uint64_t window) {
    for (size_t done = 0; done < count; done += SMALL_BLOCK)
        multiply_block(products + done, first + done, least(SMALL_BLOCK, count - done), small,
                       values, window);
}
