/* Formulas under construction, each with its count of ones. All that are tried share one tree. */
#pragma once

#include "exact/formula/chain.h"

typedef struct built {
    uint32_t root;
    uint64_t ones;
} built;

typedef struct known_formula {
    mpz_t n;
    int depth;
    built best;
} known_formula;

/* Finds a chain for an n that is too long to compare orders of divisions on. Consumes n. */
typedef icx_status long_chain_finder(chain *result, mpz_t n, monitor *watch);

/* Set the first three fields, and zero the rest. */
typedef struct workshop {
    const small_table *table;
    monitor *watch;
    long_chain_finder *find_long_chain; /* may be NULL for n below 2^256 */
    formula tree;
    LIST(known_formula) known;
    int64_t effort; /* what is left */
} workshop;

void workshop_clear(workshop *shop);
icx_status workshop_add_chain(built *result, workshop *shop, const chain *path);
icx_status workshop_join(built *result, workshop *shop, term_kind kind, built left, built right);
icx_status workshop_power(built *result, workshop *shop, built base, uint64_t exponent);
icx_status workshop_publish(icx_formula **result, const workshop *shop, built found, const mpz_t n,
                            uint64_t lower);

static inline void keep_cheaper(built *best, built found) {
    if (found.ones < best->ones) *best = found;
}
