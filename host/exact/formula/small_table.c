#include "exact/formula/small_table.h"

#include "shared/core/memory.h"
#include "shared/math/sieve.h"
#include "table_tile.h"

static uint64_t bytes_of(const small_table *table) {
    return table->size + (table->subtracts ? TABLE_MAX_HALO : 0);
}

icx_status small_table_init(small_table *result, uint64_t size, uint64_t scratch, monitor *watch) {
    *result = (small_table){.size = size, .subtracts = watch->options->subtracts};
    if (size <= SIEVE_SIZE) {
        result->f = sieve_values_with(result->subtracts, size);
        return ICX_OK;
    }
    result->f = result->owned = memory_map(bytes_of(result));
    if (!result->owned) return OUT_OF_MEMORY();
    icx_options inner = monitor_inner_options(watch);
    inner.backend = BACKEND_CPU;
    if (scratch) inner.memory = scratch;
    return icx_table_fill(NULL, result->owned, 0, bytes_of(result) - 1, &inner);
}

void small_table_clear(small_table *table) { memory_unmap(table->owned, bytes_of(table)); }
