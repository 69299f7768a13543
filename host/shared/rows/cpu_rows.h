/* Rows of the lattice as plain runs of bytes. Residues [lo, hi) need only [lo / d, hi / d] of row
 * d, so a tile is computed from the largest d down, in cache. Short rows are slow, so rows come in
 * tiers: each has larger divisors and a larger tile than the tier below, and is computed less
 * often. */
#pragma once

#include "shared/rows/lattice.h"
#include "shared/simd/simd.h"

enum { MAX_TIERS = 6, NO_TIER = UINT8_MAX };

typedef struct cpu_row {
    uint32_t offset;
    uint8_t tier;
} cpu_row;

typedef struct cpu_rows {
    const lattice *divisors;
    const simd_loops *simd;
    stretch_pattern patterns[MAX_PRIMES];
    cpu_row *rows;
    uint32_t *order; /* by tier, children first */
    int tiers;
    uint64_t tile[MAX_TIERS];
    size_t tier_start[MAX_TIERS], tier_end[MAX_TIERS];
    size_t bytes; /* that a thread's buffer needs */
} cpu_rows;

/* Clear the result even if this fails. */
icx_status cpu_rows_init(cpu_rows *result, const lattice *divisors, const simd_loops *simd);
void cpu_rows_clear(cpu_rows *self);

/* All rows, in tiers whose tiles are as large as `bytes` allow. */
void cpu_rows_plan_all(cpu_rows *self, uint64_t longest_tile, uint64_t bytes);
/* Only the rows whose tier the caller has set to 0 and not NO_TIER, in one tier. */
void cpu_rows_plan_some(cpu_rows *self, uint64_t tile);

/* After cpu_rows_plan_all: adds to counts[e] how many residues of `part` have the excess e. */
void cpu_rows_count(uint64_t *counts, const cpu_rows *self, uint8_t *buffer, range part);
/* After cpu_rows_plan_some: computes one tile, and finds the entry of a row for its first residue.
 */
void cpu_rows_fill(const cpu_rows *self, uint8_t *buffer, range tile);
const uint8_t *cpu_rows_entry(const cpu_rows *self, const uint8_t *buffer, size_t row, range tile);
