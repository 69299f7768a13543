#include "exact/table/gpu_guard.h"

#include "shared/math/sieve.h"

#include <string.h>

enum { CHECKED = 256, MOST_CELLS = CHECKED + 2 * TABLE_MAX_HALO };

/* products[i] = the cheapest product for cells.lo + i. */
static icx_status multiply(uint8_t *products, range cells, gpu_table *device,
                           const table_tile *tile, const table_piece *piece,
                           const divisor_list *divisors) {
    memset(products, TABLE_NO_PRODUCT, cells.hi - cells.lo);
    for (uint32_t i = 0; i < tile->divisor_count; i++) {
        table_divisor divisor = divisors->items[i];
        uint64_t first = table_first_cofactor(cells.lo, divisor);
        if (first * divisor.value >= cells.hi) continue;
        uint8_t cofactors[MOST_CELLS];
        size_t count = divide_up(cells.hi, divisor.value) - first;
        TRY(gpu_table_read(cofactors, device,
                           table_source_shift(piece, tile->window, divisor.value) + first, count));
        for (size_t k = 0; k < count; k++) {
            uint8_t *product = &products[(first + k) * divisor.value - cells.lo];
            *product = (uint8_t)least(*product, cofactors[k] + divisor.cost);
        }
    }
    return ICX_OK;
}

icx_status table_guard_tile(guard *checks, gpu_table *device, const table_tile *tile,
                            const table_piece *piece, const divisor_list *divisors) {
    size_t count = least(CHECKED, tile->count);
    uint64_t first = guard_pick(checks, (range){tile->lo, tile->lo + tile->count - count + 1});
    uint8_t found[CHECKED];
    uint32_t overshoot = 0;
    TRY(gpu_table_witness(found, &overshoot, device, first - tile->lo, count));
    if (overshoot) return ICX_OK; /* the piece will run again */

    guard_begin(checks);
    uint8_t products[MOST_CELLS];
    range cells = {first - tile->halo, first + count + (piece->subtracts ? tile->halo : 0)};
    TRY(multiply(products, cells, device, tile, piece, divisors));
    const uint8_t *f = sieve_values_with(piece->subtracts, TABLE_MAX_HALO + 2);
    bool agreed = true;
    for (size_t i = 0; i < count && agreed; i++)
        agreed = found[i] ==
                 table_settle(first + i, products + tile->halo + i, f, tile->halo, piece->subtracts)
                     .complexity;
    return guard_end(checks, agreed, "f(n)", (range){first, first + count});
}
