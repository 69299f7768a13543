/* The three ways from a range of n to its tally, and to its values in order. */
#pragma once

#include "exact/table/driver.h"
#include "shared/run/job.h"

typedef struct table_request {
    table_sink sink;
    int allowance;          /* 0; tests lower it, to make the first halos too short */
    const simd_loops *simd; /* NULL; tests pass loops of their own */
} table_request;

/* Keeps `request`. */
job_method table_method(const table_request *request);
icx_status table_open_reference(engine *result, table_sink sink, range share, monitor *watch);
