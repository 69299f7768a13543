/* Montgomery's curves b y^2 = x^3 + a x^2 + x, on x / z alone, in Montgomery's residues. The first
 * stage multiplies a point by all small prime powers. The second looks for one more prime, as a
 * multiple of WHEEL plus or minus a spoke. */
#include "shared/math/factor_curves.h"

#include "shared/math/factor.h"
#include "shared/util/number.h"

#include <flint/ulong_extras.h>

enum {
    FIRST_BOUND = 120,
    BOUND_PER_CURVE = 60,
    LAST_BOUND = 8000,
    SECOND_STAGE_REACH = 50, /* times the bound of the first */
    WHEEL = 210,
    SPOKES = 24, /* the numbers below WHEEL / 2 that are prime to it */
    FIRST_PARAMETER = 6
};

typedef struct curve {
    uint128 n, inverse;             /* n * inverse is 1 modulo 2^128 */
    uint128 numerator, denominator; /* of (a + 2) / 4 */
} curve;

typedef struct point {
    uint128 x, z;
} point;

static inline uint128 high_product(uint128 a, uint128 b) {
    uint64_t a_low = (uint64_t)a, a_high = (uint64_t)(a >> 64);
    uint64_t b_low = (uint64_t)b, b_high = (uint64_t)(b >> 64);
    uint128 middle = (uint128)a_high * b_low + (uint64_t)((uint128)a_low * b_low >> 64);
    uint128 other = (uint128)a_low * b_high + (uint64_t)middle;
    return (uint128)a_high * b_high + (uint64_t)(middle >> 64) + (uint64_t)(other >> 64);
}

/* A mask, since a branch here would be mispredicted half the time. */
static inline uint128 minus(const curve *on, uint128 a, uint128 b) {
    uint128 difference = 0;
    uint64_t mask = -(uint64_t)__builtin_sub_overflow(a, b, &difference);
    return difference + (on->n & ((uint128)mask << 64 | mask));
}

static inline uint128 plus(const curve *on, uint128 a, uint128 b) {
    return minus(on, a, on->n - b);
}

/* a b / 2^128 modulo n. */
static inline uint128 times(const curve *on, uint128 a, uint128 b) {
    return minus(on, high_product(a, b), high_product(a * b * on->inverse, on->n));
}

static inline uint128 square(const curve *on, uint128 a) { return times(on, a, a); }
static uint128 cube(const curve *on, uint128 a) { return times(on, a, square(on, a)); }

static uint128 small_multiple(const curve *on, uint128 a, uint64_t factor) {
    if (factor == 0) return 0;
    uint128 half = small_multiple(on, a, factor / 2);
    return plus(on, plus(on, half, half), factor % 2 ? a : 0);
}

static point doubled(const curve *on, point p) {
    uint128 sum = square(on, plus(on, p.x, p.z)), difference = square(on, minus(on, p.x, p.z));
    uint128 cross = minus(on, sum, difference), scaled = times(on, difference, on->denominator);
    return (point){.x = times(on, sum, scaled),
                   .z = times(on, cross, plus(on, scaled, times(on, cross, on->numerator)))};
}

/* p + q, given p - q. */
static point added(const curve *on, point p, point q, point apart) {
    uint128 u = times(on, minus(on, p.x, p.z), plus(on, q.x, q.z));
    uint128 v = times(on, plus(on, p.x, p.z), minus(on, q.x, q.z));
    return (point){.x = times(on, apart.z, square(on, plus(on, u, v))),
                   .z = times(on, apart.x, square(on, minus(on, u, v)))};
}

static point multiplied(const curve *on, point p, uint64_t factor) {
    point ladder[2] = {p, doubled(on, p)};
    for (int bit = bit_length(factor) - 2; bit >= 0; bit--) {
        size_t doubling = factor >> bit & 1;
        ladder[!doubling] = added(on, ladder[0], ladder[1], p);
        ladder[doubling] = doubled(on, ladder[doubling]);
    }
    return ladder[0];
}

/* Suyama's choice, which makes the order of the group a multiple of 12. */
static point start_curve(curve *result, uint128 n, uint64_t parameter) {
    uint128 inverse = odd_inverse((uint64_t)n), one = -n % n;
    *result = (curve){.n = n, .inverse = inverse * (2 - n * inverse)};
    const curve *on = result;

    uint128 u = small_multiple(on, one, parameter * parameter - 5);
    uint128 v = small_multiple(on, one, 4 * parameter);
    point start = {.x = cube(on, u), .z = cube(on, v)};
    result->numerator = times(on, cube(on, minus(on, v, u)), plus(on, small_multiple(on, u, 3), v));
    result->denominator = small_multiple(on, times(on, start.x, v), 16);
    return start;
}

static point first_stage(const curve *on, point p, uint64_t bound) {
    uint64_t factor = 1;
    for (const ulong *prime = n_primes_arr_readonly(LAST_BOUND); *prime <= bound; prime++)
        for (uint64_t power = *prime; power <= bound; power *= *prime) {
            if (factor > UINT64_MAX / *prime) {
                p = multiplied(on, p, factor);
                factor = 1;
            }
            factor *= *prime;
        }
    return multiplied(on, p, factor);
}

/* Two points agree modulo a prime exactly when it divides x z' - x' z. */
static uint128 second_stage(const curve *on, point p, uint64_t reach) {
    point spokes[SPOKES], twice = doubled(on, p), before = p, odd = p;
    uint128 spoke_products[SPOKES];
    for (int k = 1, count = 0; k < WHEEL / 2; k += 2) {
        if (k % 3 && k % 5 && k % 7) {
            spoke_products[count] = times(on, odd.x, odd.z);
            spokes[count++] = odd;
        }
        point next = added(on, odd, twice, before);
        before = odd;
        odd = next;
    }

    point turn = doubled(on, odd), now = turn, next = doubled(on, turn);
    uint128 all = p.z;
    for (uint64_t done = 0; done < reach; done += WHEEL) {
        uint128 product = times(on, now.x, now.z);
        for (int k = 0; k < SPOKES; k++) {
            uint128 mixed = times(on, minus(on, now.x, spokes[k].x), plus(on, now.z, spokes[k].z));
            all = times(on, all, plus(on, minus(on, mixed, product), spoke_products[k]));
        }
        point after = added(on, next, turn, now);
        now = next;
        next = after;
    }
    return all;
}

static uint128 common_factor(uint128 a, uint128 b) {
    mpz_t left, right;
    mpz_inits(left, right, NULL);
    number_from_wide(left, a);
    number_from_wide(right, b);
    mpz_gcd(left, left, right);
    uint128 common = number_to_wide(left);
    mpz_clears(left, right, NULL);
    return common;
}

uint128 factor_try_curve(uint128 n, uint64_t number) {
    /* Many small factors can show all at once on every long curve, so the bounds start over. */
    uint64_t bound = FIRST_BOUND + number * BOUND_PER_CURVE % (LAST_BOUND - FIRST_BOUND);
    curve on;
    point p = start_curve(&on, n, FIRST_PARAMETER + number);
    p = first_stage(&on, p, bound);
    uint128 found = common_factor(p.z, n);
    return found > 1 ? found : common_factor(second_stage(&on, p, SECOND_STAGE_REACH * bound), n);
}
