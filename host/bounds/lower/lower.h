/* Theorem 3 of docs/theorems.md: almost all n need (1 + beta) / t * ln n ones, if a sum over a
 * table of f is small enough. Floats find t and beta; MPFR, rounding against us, proves the
 * condition. */
#pragma once

#include "shared/core/monitor.h"

enum { LOWER_MAX_T = 8, LOWER_MAX_BETA = 30, LOWER_ONES = 80 /* above f(ICX_MAX_LOWER_LIMIT) */ };

typedef struct lower_table {
    uint64_t limit;
    const uint8_t *f;
    const uint8_t *is_irreducible;
} lower_table;

/* t in hundredths and beta in millionths, at the edge of the condition as floats see it. */
icx_status lower_search(uint64_t *t, uint64_t *beta, const lower_table *table, monitor *watch);

/* Fills the terms, `holds` and the bounds, from result->t and result->beta. */
icx_status lower_prove(icx_lower_result *result, const lower_table *table, monitor *watch);
