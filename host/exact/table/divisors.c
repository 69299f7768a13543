#include "exact/table/divisors.h"

#include "shared/math/sieve.h"
#include "shared/util/integers.h"

#include <stdlib.h>
#include <string.h>

static icx_status fill_complexities(uint8_t *f, uint64_t limit, monitor *watch) {
    if (limit < SIEVE_SIZE) {
        memcpy(f, sieve_values_with(watch->options->subtracts, limit + 1), limit + 1);
        return ICX_OK;
    }
    icx_options inner = monitor_inner_options(watch);
    inner.backend = BACKEND_CPU;
    inner.memory = inner.memory > 2 * limit ? inner.memory - limit : inner.memory;
    return icx_table_fill(NULL, f, 0, limit, &inner);
}

static icx_status collect(divisor_list *result, uint8_t *f, uint64_t limit) {
    size_t count = sieve_mark_products(f, limit);
    TRY(LIST_RESERVE(result, count));
    for (uint64_t d = 2; d <= limit; d++)
        if (!(f[d] & SIEVE_IS_PRODUCT))
            result->items[result->count++] = (table_divisor){UINT64_MAX / d, (uint32_t)d, f[d]};
    return ICX_OK;
}

icx_status divisors_find(divisor_list *result, uint64_t limit, monitor *watch) {
    uint8_t *f = malloc(limit + 1);
    icx_status status = f ? fill_complexities(f, limit, watch) : OUT_OF_MEMORY();
    if (status == ICX_OK) status = collect(result, f, limit);
    free(f);
    return status;
}

uint32_t divisors_needed(const divisor_list *divisors, uint64_t end) {
    size_t lo = 0, hi = divisors->count;
    while (lo < hi) {
        size_t middle = (lo + hi) / 2;
        if ((uint64_t)divisors->items[middle].value * divisors->items[middle].value < end)
            lo = middle + 1;
        else
            hi = middle;
    }
    return (uint32_t)lo;
}
