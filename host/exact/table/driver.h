/* The plan that the CPU and the GPU share: grow the prefix, lay out a piece's windows, and run
 * their tiles from the deepest window up. */
#pragma once

#include "exact/table/backend.h"
#include "exact/table/plan.h"
#include "exact/table/windows.h"

typedef struct table_sink {
    icx_values_callback *receive; /* may be NULL */
    void *context;
} table_sink;

/* Set the fields up to `allowance`, and zero the rest. */
typedef struct table_driver {
    table_backend backend;
    table_plan plan;
    table_sink sink;
    const divisor_list *divisors;
    bool subtracts;
    int allowance; /* see windows.h */

    uint64_t resident, delivered;
    window_layout layout;
    LIST(table_tile) tiles;
    uint32_t weights[TABLE_WEIGHT_CELLS], weight_shift;
} table_driver;

/* With a sink, parts must come in ascending order. */
icx_status table_driver_compute(tally *result, table_driver *driver, range part, monitor *watch);
void table_driver_clear(table_driver *driver);
