#include "exact/hardest/settle.h"

#include "shared/math/factor.h"

#include <math.h>

enum { LISTED_DEFECT = 2 };

icx_status settler_init(settler *result, uint64_t table_size, uint64_t largest, uint64_t budget,
                        bool tries_quick, monitor *watch) {
    *result = (settler){.tries_quick = tries_quick};
    const simd_loops *simd = NULL;
    TRY(simd_select(&simd, watch->options->isa));
    TRY(small_table_init(&result->tables.table, table_size, budget, watch));
    TRY(low_defect_init(&result->tables.cheap, LISTED_DEFECT, largest, budget / 8, INFINITY,
                        watch));
    TRY(low_factors_init(&result->tables.factors, &result->tables.cheap, &result->tables.table));
    result->tables.search_budget = budget / 4 / (uint64_t)options_threads(watch->options);
    return cheap_init(&result->quick, &result->tables.table, largest, simd, watch);
}

void settler_clear(settler *self) {
    cheap_clear(&self->quick);
    value_tables_clear(&self->tables);
}

icx_status settler_decide(uint32_t *result, const settler *self, uint64_t n, uint32_t ones,
                          monitor *watch) {
    *result = 0;
    if (self->tries_quick && cheap_formula_exists(&self->quick, n, (int)ones - 1)) return ICX_OK;
    value_search search;
    value_search_init(&search, &self->tables, 1, watch);
    search.deadline = INFINITY;
    uint32_t cheapest = ones - 1;
    while (!value_search_builds(&search, n, (int)cheapest) && !search.stopped) cheapest++;
    value_search_clear(&search);
    factor_release_thread();
    TRY(monitor_poll(watch));
    if (search.stopped) return FAIL("the exact search ran out of memory; raise --memory");
    *result = cheapest >= ones ? cheapest : 0;
    return ICX_OK;
}
