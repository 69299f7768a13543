/* The fast path of a base. Each lane of a vector takes a run of residues of its own, and the runs
 * start a period P apart. Where d p divides P, all lanes have the same digit at every entry of row
 * d, so a step needs no permute and no cost vector. Those rows, which are nearly all the work, are
 * woven: an entry is a vector. The rest come from cpu_rows, and are transposed where the two meet.
 *
 * Group g of a woven row needs only group g div p of its child, so each row holds just one group.
 */
#pragma once

#include "shared/rows/cpu_rows.h"

typedef struct cpu_weave {
    cpu_rows plain;
    uint64_t period, piece;
    size_t *groups; /* [row]: where its group lies in a thread's buffer, or 0 if it has none */
    size_t recipe_bytes, bytes;
} cpu_weave;

/* The period is a divisor of the base, and a multiple of each of its primes. Clear the result even
 * if this fails. */
icx_status cpu_weave_init(cpu_weave *result, const lattice *divisors, const simd_loops *simd,
                          uint64_t period);
void cpu_weave_clear(cpu_weave *self);

/* The divisor of the base that is the fastest period for `share`, with about `bytes` a thread; or 0
 * if plain rows are faster. */
uint64_t cpu_weave_period(const lattice *divisors, size_t lanes, range share, int threads,
                          uint64_t bytes);

/* Adds to counts[e] how many residues have the excess e, in one piece from a multiple of the
 * period. */
void cpu_weave_count(uint64_t *counts, const cpu_weave *self, uint8_t *buffer, uint64_t first);
