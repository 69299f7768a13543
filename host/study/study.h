/* The paper's experiments. Each refuses parameters that are out of range. Where a result holds a
 * list, the caller frees its items whatever the status. */
#pragma once

#include "core/number.h"
#include "core/options.h"

/* Theorem 2.1: D(b, r) = f(b) + 1 for b = 2^i 3^j and r | b, 2 <= r < b. */

#define DIVISORS_STATED_LIMIT UINT64_C(1000000000000)
#define DIVISORS_CHECKED_LIMIT UINT64_C(500000000) /* what the authors' data covers */
#define DIVISORS_MAX_LIMIT UINT64_C(10000000000000000)

typedef struct divisor_pair {
    uint64_t base, residue;
    int base_ones;   /* f(b) */
    int upper_bound; /* 1 + f(r) + f(b / r) */
    int sum_ones;    /* f(b + r), the paper's first pass */
    int witness;     /* the least n with f(b n + r) - f(n) = f(b) + 1, or 0 if none was found */
} divisor_pair;

enum { DIVISORS_MAX_WITNESS = 32 };

typedef struct divisors_study {
    LIST(divisor_pair) pairs;
    uint64_t bases, plain_bases; /* the second: f(2^i 3^j) = 2 i + 3 j */
    uint64_t proved, by_witness[DIVISORS_MAX_WITNESS + 1], first_pass_misses;
    /* Below DIVISORS_CHECKED_LIMIT: the pairs, the misses, and those that n = 2 then settles. */
    uint64_t checked_pairs, checked_misses, checked_second_pass;
} divisors_study;

icx_status study_divisors(divisors_study *result, uint64_t limit, const icx_options *options);

/* Section 3: Horner's scheme when the dearest digit has a given share, and the others are even. */

enum { DIGITS_MAX_BASE = 1000, DIGITS_MAX_LENGTH = 2000 };

typedef struct digits_study {
    double constant, summand_exponent, deviation_exponent;
    /* Of the strings of `length` digits, those in which some digit's share is as far from 1 / base:
     * exactly, by the paper's bound, and by that bound times 2 base. */
    double unbalanced, hoeffding, hoeffding_all_digits;
} digits_study;

/* `percent` is read to four decimals. */
icx_status study_digits(digits_study *result, uint64_t base, double percent, uint64_t length);

/* Section 4: bounds on the summand, against kMax. */

#define SUMMANDS_MAX_LIMIT UINT64_C(1000000000000)
enum {
    SUMMANDS_STEINERBERGER,
    SUMMANDS_SHRIVER,
    SUMMANDS_LEAST,
    SUMMANDS_UNIFORM,
    SUMMANDS_MAX_UNIFORM = 8
};

/* [0] is as published, and [1] with the factor 2. */
typedef struct summand_counts {
    uint64_t improved[2];
    uint128 tried[2]; /* in all, taking the lesser of the bound and kMax */
} summand_counts;

typedef struct summands_study {
    uint128 tried_by_kmax;
    summand_counts bounds[SUMMANDS_UNIFORM + SUMMANDS_MAX_UNIFORM];
} summands_study;

icx_status study_summands(summands_study *result, uint64_t limit, const double *constants,
                          int count, const icx_options *options);

/* The greedy rule of bound/greedy.h as a Markov chain on n mod `modulus`: ones for each log3 n. */

enum { GREEDY_MAX_MODULUS = 1000000 };

icx_status study_greedy(double *constant, uint64_t modulus, const icx_options *options);

/* Section 5: divisions by one prime, until at most `percent` of the binary digits are 1. */

typedef struct division_step {
    uint64_t remainder, ones, bits; /* of the division, and of its quotient */
} division_step;

typedef struct division_study {
    LIST(division_step) steps;
    bool reached; /* false if the quotient fell below the prime first */
} division_study;

icx_status study_division(division_study *result, const mpz_t n, uint64_t prime, double percent);
