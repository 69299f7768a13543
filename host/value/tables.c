#include "core/memory.h"
#include "core/sieve.h"
#include "value/search.h"

#include <math.h>
#include <stdlib.h>

enum { SMALLEST_TABLE = 1 << 12, LARGEST_TABLE = 1 << 28, LARGEST_SET_BYTES = 400 << 20 };

icx_status value_tables_init(value_tables *result, uint128 largest, size_t count, monitor *watch) {
    *result = (value_tables){0};
    const icx_options *options = watch->options;
    uint64_t budget = memory_budget(options);
    /* Both tables pay off up to a share of the searches' time, which grows about as n^0.3. */
    double work = pow((double)largest, 0.3) * (double)count;
    if (options->time_limit > 0) work = fmin(work, 2e6 * options->time_limit * (double)count);
    uint64_t size =
        (uint64_t)fmin(fmin(atof(getenv("TS")) * work, (double)largest + 1), LARGEST_TABLE);
    size = least(size, greatest(budget / 8, SIEVE_SIZE));
    TRY(small_table_init(&result->table, greatest(size, SMALLEST_TABLE), watch));

    int defect = atoi(getenv("DF"));
    uint64_t set_bytes = least(least(budget / 4, LARGEST_SET_BYTES),
                               (uint64_t)fmin(atof(getenv("SB")) * work, 0x1p60));
    TRY(low_defect_init(&result->cheap, defect, largest < size ? 1 : largest,
                        greatest(set_bytes, 1 << 16), watch));
    result->search_budget = budget / 2 / least(count, options_threads(options));
    return ICX_OK;
}

void value_tables_clear(value_tables *tables) {
    small_table_clear(&tables->table);
    low_defect_clear(&tables->cheap);
}
