/* The exact table that formulas end in. */
#pragma once

#include "shared/core/monitor.h"

typedef struct small_table {
    const uint8_t *f;
    uint64_t size;
    uint8_t *owned;
    bool subtracts; /* then `f` goes on as far as the formulas of its numbers reach */
} small_table;

/* f(n) for n below at least `size`. Making it takes up to `scratch` more bytes, or if that is 0,
 * what the options allow. */
icx_status small_table_init(small_table *result, uint64_t size, uint64_t scratch, monitor *watch);
void small_table_clear(small_table *table);
