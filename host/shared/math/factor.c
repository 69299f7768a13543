#include "shared/math/factor.h"

#include "shared/math/factor_curves.h"

#include <pthread.h>
#include <stdlib.h>

#include <gmp.h>

#include <flint/fmpz.h>
#include <flint/ulong_extras.h>

enum {
    TRIAL_LIMIT = 8192,
    TRIAL_PRIMES = 1027,
    MAX_FACTORS = 128,
    RHO_BATCH = 64,
    RHO_LONGEST = 1 << 20,
    SQUFOF_ROUNDS = 50000
};

/* p divides n exactly when n * inverse <= most, modulo 2^64; the product is then n / p. */
static struct trial_prime { uint64_t prime, inverse, most; } trial[TRIAL_PRIMES];

typedef struct factoring {
    uint128 primes[MAX_FACTORS];
    int count;
    factor_gives_up *gives_up;
    void *context;
} factoring;

static void fill_trial_primes(void) {
    uint64_t prime = 2;
    for (int i = 0; i < TRIAL_PRIMES; i++) {
        prime = n_nextprime(prime, 1);
        trial[i] = (struct trial_prime){prime, odd_inverse(prime), UINT64_MAX / prime};
    }
}

/* a b / 2^64 modulo n, where n * inverse is 1 modulo 2^64. */
static inline uint64_t montgomery(uint64_t a, uint64_t b, uint64_t n, uint64_t inverse) {
    uint128 product = (uint128)a * b;
    uint64_t high = (uint64_t)(product >> 64),
             taken = (uint64_t)((uint128)((uint64_t)product * inverse) * n >> 64);
    return high - taken + (high < taken ? n : 0);
}

/* Brent's form of Pollard's rho. Most n have a small factor, which this finds several times sooner
 * than FLINT's methods. Anything but a proper factor means that it failed. */
static uint64_t rho_factor(uint64_t n) {
    uint64_t inverse = odd_inverse(n), x = 2, product = 1;
    for (uint64_t length = RHO_BATCH; length <= RHO_LONGEST; length *= 2) {
        uint64_t anchor = x;
        for (uint64_t done = 0; done < length; done += RHO_BATCH) {
            for (int i = 0; i < RHO_BATCH; i++) {
                x = montgomery(x, x, n, inverse) + 1;
                product = montgomery(product, x > anchor ? x - anchor : anchor - x, n, inverse);
            }
            if (done + RHO_BATCH < length && done % (length / 4) != 0) continue;
            uint64_t common = n_gcd(n, product);
            if (common > 1) return common;
        }
    }
    return 0;
}

/* For n that is prime or has no trial prime. n_factor comes last, as it starts with trial division.
 */
static void split_rough(factoring *self, uint64_t n) {
    if (n < (uint64_t)TRIAL_LIMIT * TRIAL_LIMIT || n_is_prime(n)) {
        self->primes[self->count++] = n;
        return;
    }
    uint64_t part = rho_factor(n);
    if (part <= 1 || part >= n) part = n_factor_SQUFOF(n, SQUFOF_ROUNDS);
    if (part <= 1 || part >= n || n % part != 0) {
        n_factor_t found;
        n_factor_init(&found);
        n_factor(&found, n, 1);
        part = found.p[0];
    }
    split_rough(self, part);
    split_rough(self, n / part);
}

static void split_word(factoring *self, uint64_t n) {
    for (int i = 0; i < TRIAL_PRIMES && (i % 16 || trial[i].prime * trial[i].prime <= n); i++)
        for (; n * trial[i].inverse <= trial[i].most; n *= trial[i].inverse)
            self->primes[self->count++] = trial[i].prime;
    if (n > 1) split_rough(self, n);
}

/* n itself if it is prime, a root if it is a perfect power, and else 1. */
static uint128 prime_or_root(uint128 n) {
    fmpz_t whole, root;
    fmpz_init(whole);
    fmpz_init(root);
    fmpz_set_uiui(whole, (uint64_t)(n >> 64), (uint64_t)n);
    uint128 found = 1;
    if (fmpz_is_prime(whole) == 1)
        found = n;
    else if (fmpz_is_perfect_power(root, whole))
        found = fmpz_get_ui(root);
    fmpz_clear(whole);
    fmpz_clear(root);
    return found;
}

/* For an n that has no trial prime. False on giving up. Curves can be interrupted, whereas FLINT's
 * quadratic sieve cannot, and writes files. */
static bool split_wide(factoring *self, uint128 n) {
    if (!(n >> 64)) {
        split_rough(self, (uint64_t)n);
        return true;
    }
    if (self->gives_up(self->context)) return false;

    uint128 part = prime_or_root(n);
    if (part == n) {
        self->primes[self->count++] = n;
        return true;
    }
    for (uint64_t curve = 0; part == 1 || part == n; curve++) {
        if (self->gives_up(self->context)) return false;
        part = factor_try_curve(n, curve);
    }
    return split_wide(self, part) && split_wide(self, n / part);
}

static bool split_odd(factoring *self, uint128 n) {
    for (int i = 0; i < TRIAL_PRIMES && n >> 64; i++)
        for (; n % trial[i].prime == 0; n /= trial[i].prime)
            self->primes[self->count++] = trial[i].prime;
    if (n >> 64) return split_wide(self, n);
    split_word(self, (uint64_t)n);
    return true;
}

/* Multiplies the divisors so far by each power of primes[index], and takes its repeats out. */
static icx_status add_multiples(number_list *result, size_t start, factoring *self, int index,
                                uint128 n) {
    uint128 prime = self->primes[index];
    size_t from = start;
    for (int k = index; k < self->count && prime > 0; k++) {
        if (self->primes[k] != prime) continue;
        self->primes[k] = 0;
        size_t end = result->count;
        for (; from < end; from++) {
            uint128 d = result->items[from] * prime;
            if (!(d >> 64) && d * d <= n) TRY(LIST_PUSH(result, (uint64_t)d));
        }
    }
    return ICX_OK;
}

icx_status factor_divisors(number_list *result, uint128 n, factor_gives_up *gives_up,
                           void *context) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_trial_primes);
    factoring self; /* without an initialiser, which would clear all its primes */
    self.count = 0;
    self.gives_up = gives_up;
    self.context = context;
    uint128 odd = n;
    for (; odd % 2 == 0; odd /= 2) self.primes[self.count++] = 2;
    if (!split_odd(&self, odd)) return CANCELLED();

    size_t start = result->count;
    TRY(LIST_PUSH(result, 1));
    for (int i = 0; i < self.count; i++) TRY(add_multiples(result, start, &self, i, n));
    result->items[start] = result->items[--result->count];
    qsort(result->items + start, result->count - start, sizeof(uint64_t), compare_uint64);
    return ICX_OK;
}

void factor_release_thread(void) { flint_cleanup(); }
