/* Decides each survivor of the sieve. It is dropped only for a real formula, and kept only after
 * the exact search. */
#pragma once

#include "exact/hardest/cheap.h"
#include "exact/value/search.h"

typedef struct settler {
    value_tables tables; /* its table also serves the sieve */
    cheap_divisors quick;
    bool tries_quick;
} settler;

/* For n up to about `largest`, with `budget` bytes beside the table. Clear the result even if this
 * fails. */
icx_status settler_init(settler *result, uint64_t table_size, uint64_t largest, uint64_t budget,
                        bool tries_quick, monitor *watch);
void settler_clear(settler *self);

/* f(n) if that is at least `ones`, and else 0. */
icx_status settler_decide(uint32_t *result, const settler *self, uint64_t n, uint32_t ones,
                          monitor *watch);
