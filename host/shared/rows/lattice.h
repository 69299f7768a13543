/* The divisors d of a base b. Each has a row, x -> D(b / d, x), made from the rows of its children
 * d p, for the primes p that divide b / d.
 *
 * Every order of divisions pays f(p) once for each prime factor, so rows hold only the excess over
 * that fixed cost: the sum of f(digit). It fits a byte at every base. */
#pragma once

#include "shared/util/integers.h"
#include "shared/util/primes.h"

typedef struct lattice_row {
    uint64_t divisor;
    uint16_t steps; /* bit k: prime k divides b / d */
    uint8_t depth;  /* the number of prime factors of d */
} lattice_row;

typedef struct lattice {
    prime_set factors;
    const uint8_t *digit_costs; /* f, up to the largest prime */
    int fixed_cost, max_excess;
    size_t stride[MAX_PRIMES]; /* row i's child by prime k is row i + stride[k] */
    lattice_row *rows;         /* from d = 1 to d = b */
    size_t row_count;
} lattice;

/* Refuses a base that is past the limits. */
icx_status lattice_init(lattice *result, uint64_t base);
void lattice_clear(lattice *divisors);

static inline bool lattice_has_step(const lattice_row *row, int k) { return row->steps >> k & 1; }

static inline uint64_t lattice_base(const lattice *divisors) {
    return divisors->rows[divisors->row_count - 1].divisor;
}

static inline uint64_t lattice_largest_prime(const lattice *divisors) {
    return divisors->factors.primes[divisors->factors.count - 1];
}

/* Whether residues that lie `period` apart have the same digit in every step of the row. */
bool lattice_is_woven(const lattice *divisors, const lattice_row *row, uint64_t period);

/* How many rows are woven with that period, and their entries for each residue, the sum of 1 / d.
 * The period divides the base. */
typedef struct woven_share {
    double rows, weight;
} woven_share;

woven_share lattice_woven_share(const lattice *divisors, uint64_t period);

/* How many groups of a row a run of `groups` groups of residues can touch, wherever it starts. */
static inline uint64_t lattice_row_groups(const lattice_row *row, uint64_t groups) {
    return divide_up(groups - 1, row->divisor) + 1;
}
