#include "exact/formula/structure.h"

#include "exact/formula/order.h"
#include "shared/math/factor.h"

#include <stdlib.h>

/* They bound the time, and only the quality of a formula depends on them. */
enum {
    DEPTH = 2, /* of neighbours and divisor pairs; exact shapes cost no depth */
    NEIGHBOURS = 3,
    MOST_PAIRS = 48,
    LARGEST_TRIAL_PRIME = 1 << 13,
    BEAM_BITS = 256,
    BEAM_WIDTH = 12,
    EFFORT_PER_BIT = 24,
    LEAST_EFFORT = 30000,
    MOST_KNOWN = 2048
};

static icx_status find(built *result, workshop *shop, const mpz_t n, int depth);

static icx_status from_table(built *result, workshop *shop, uint64_t n) {
    result->ones = shop->table->f[n];
    return formula_optimal(&result->root, &shop->tree, n, shop->table);
}

static icx_status by_divisions(built *result, workshop *shop, const mpz_t n) {
    static const prime_set primes = {{2, 3, 5, 7, 13}, 5};
    shop->effort -= (int64_t)mpz_sizeinbase(n, 2);
    chain path = {0};
    mpz_t rest;
    mpz_init_set(rest, n);
    icx_status status =
        mpz_sizeinbase(n, 2) > BEAM_BITS
            ? shop->find_long_chain(&path, rest, shop->watch)
            : order_chain(&path, &(bool){false}, n, &primes, BEAM_WIDTH, shop->table, shop->watch);
    if (status == ICX_OK) status = workshop_add_chain(result, shop, &path);
    mpz_clear(rest);
    free(path.steps.items);
    return status;
}

/* For a divisor d of n, other than 1 and n. */
static icx_status try_pair(built *best, workshop *shop, const mpz_t n, const mpz_t d, int depth) {
    mpz_t other;
    mpz_init(other);
    mpz_divexact(other, n, d);
    built left, right;
    icx_status status = find(&left, shop, d, depth);
    if (status == ICX_OK) status = find(&right, shop, other, depth);
    if (status == ICX_OK && left.ones + right.ones < best->ones)
        status = workshop_join(best, shop, TERM_PRODUCT, left, right);
    mpz_clear(other);
    return status;
}

/* The least prime q from `from` on for which n is a q-th power, with that root; or 0. */
static uint64_t find_root(mpz_t root, const mpz_t n, uint64_t from) {
    if (!mpz_perfect_power_p(n)) return 0;
    uint64_t twos = mpz_scan1(n, 0);
    for (uint64_t q = from; q < mpz_sizeinbase(n, 2); q++)
        if (twos % q == 0 && primes_test(q) && mpz_root(root, n, q)) return q;
    return 0;
}

static icx_status try_power(built *best, workshop *shop, const mpz_t n, int depth) {
    mpz_t root;
    mpz_init(root);
    uint64_t exponent = find_root(root, n, 2);
    built base = {0};
    icx_status status = exponent ? find(&base, shop, root, depth) : ICX_OK;
    if (exponent && status == ICX_OK && base.ones * exponent < best->ones)
        status = workshop_power(best, shop, base, exponent);
    mpz_clear(root);
    return status;
}

/* y - 1 divides y^q - 1, and for an odd q, y + 1 divides y^q + 1. Large q give dear cofactors. */
static icx_status try_algebraic(built *best, workshop *shop, const mpz_t n, int sign, int depth) {
    enum { MOST_PRIMES = 2 };
    mpz_t power, y;
    mpz_inits(power, y, NULL);
    (sign < 0 ? mpz_add_ui : mpz_sub_ui)(power, n, 1);
    icx_status status = ICX_OK;
    uint64_t q = sign < 0 ? 1 : 2;
    for (int tried = 0; status == ICX_OK && tried < MOST_PRIMES && (q = find_root(y, power, q + 1));
         tried++) {
        (sign < 0 ? mpz_sub_ui : mpz_add_ui)(y, y, 1);
        if (mpz_cmp_ui(y, 1) > 0) status = try_pair(best, shop, n, y, depth);
    }
    mpz_clears(power, y, NULL);
    return status;
}

static bool has_shape(const mpz_t n) {
    mpz_t near;
    mpz_init(near);
    mpz_sub_ui(near, n, 1);
    bool found = false;
    for (int i = 0; i < 3 && !found; i++, mpz_add_ui(near, near, 1))
        found = mpz_perfect_power_p(near);
    mpz_clear(near);
    return found;
}

/* Takes the small primes out, one after another. It stops to try the pair where what is left has a
 * shape, and at the end if they were a good part of n. */
static icx_status try_smooth_part(built *best, workshop *shop, const mpz_t n, int depth) {
    mpz_t rest, prime;
    mpz_init_set(rest, n);
    mpz_init(prime);
    built part = {0}, factor, other;
    icx_status status = ICX_OK;
    uint64_t last = least(LARGEST_TRIAL_PRIME, shop->table->size) - 1;
    for (uint64_t p = 2; p <= last && status == ICX_OK && mpz_cmp_ui(rest, 1) > 0;
         p += 1 + (p > 2)) {
        bool divides = mpz_divisible_ui_p(rest, p);
        if (divides) {
            mpz_set_ui(prime, p);
            status = from_table(&factor, shop, p);
            if (status == ICX_OK)
                status = workshop_power(&factor, shop, factor, mpz_remove(rest, rest, prime));
            if (status == ICX_OK && part.ones)
                status = workshop_join(&factor, shop, TERM_PRODUCT, part, factor);
            part = factor;
        }
        if (status == ICX_OK && mpz_cmp_ui(rest, 1) == 0) keep_cheaper(best, part);
        bool is_large_part = p + 2 > last && 8 * mpz_sizeinbase(rest, 2) < 7 * mpz_sizeinbase(n, 2);
        if (status != ICX_OK || mpz_cmp_ui(rest, 1) == 0 ||
            !(is_large_part || (divides && has_shape(rest))))
            continue;
        status = find(&other, shop, rest, depth);
        if (status == ICX_OK && part.ones + other.ones < best->ones)
            status = workshop_join(best, shop, TERM_PRODUCT, part, other);
    }
    mpz_clears(rest, prime, NULL);
    return status;
}

static bool gives_up_at_once(void *unused) {
    (void)unused;
    return true;
}

/* Where small primes bring n below 2^64, factoring is cheap. The most even pairs come first. */
static icx_status try_divisors(built *best, workshop *shop, const mpz_t n) {
    if (mpz_sizeinbase(n, 2) > 128) return ICX_OK;
    number_list divisors = {0};
    icx_status status = factor_divisors(&divisors, number_to_wide(n), gives_up_at_once, NULL);
    if (status == ICX_CANCELLED) return ICX_OK;
    mpz_t d;
    mpz_init(d);
    for (size_t i = 0;
         i < least(divisors.count, MOST_PAIRS) && status == ICX_OK && shop->effort > 0; i++) {
        mpz_set_ui(d, divisors.items[divisors.count - 1 - i]);
        status = try_pair(best, shop, n, d, 0);
    }
    mpz_clear(d);
    free(divisors.items);
    return status;
}

static icx_status try_products(built *best, workshop *shop, const mpz_t n, int depth) {
    TRY(try_power(best, shop, n, depth));
    TRY(try_algebraic(best, shop, n, -1, depth));
    TRY(try_algebraic(best, shop, n, 1, depth));
    TRY(try_smooth_part(best, shop, n, depth));
    return depth == DEPTH ? try_divisors(best, shop, n) : ICX_OK;
}

static icx_status try_neighbours(built *best, workshop *shop, const mpz_t n, int depth) {
    mpz_t near;
    mpz_init(near);
    icx_status status = ICX_OK;
    for (int a = 1; a <= (depth == DEPTH ? NEIGHBOURS : 1); a++)
        for (int subtracts = 0; subtracts <= shop->table->subtracts && status == ICX_OK;
             subtracts++) {
            (subtracts ? mpz_add_ui : mpz_sub_ui)(near, n, a);
            built small, large = {.ones = best->ones};
            status = try_products(&large, shop, near, depth - 1);
            if (status == ICX_OK && depth == DEPTH) status = try_divisors(&large, shop, near);
            if (status != ICX_OK || large.ones + a >= best->ones) continue;
            status = from_table(&small, shop, a);
            if (status == ICX_OK)
                status =
                    workshop_join(best, shop, subtracts ? TERM_DIFFERENCE : TERM_SUM, small, large);
        }
    mpz_clear(near);
    return status;
}

static icx_status improve(built *best, workshop *shop, const mpz_t n, int depth) {
    TRY(monitor_poll(shop->watch));
    if (shop->effort > 0) TRY(try_products(best, shop, n, depth));
    return shop->effort > 0 && depth > 0 ? try_neighbours(best, shop, n, depth) : ICX_OK;
}

static icx_status find(built *result, workshop *shop, const mpz_t n, int depth) {
    if (mpz_cmp_ui(n, shop->table->size) < 0) return from_table(result, shop, mpz_get_ui(n));
    for (const known_formula *each = shop->known.items;
         each < shop->known.items + shop->known.count; each++) {
        if (each->depth < depth || mpz_cmp(each->n, n) != 0) continue;
        *result = each->best;
        return ICX_OK;
    }
    TRY(by_divisions(result, shop, n));
    if (depth > 0) TRY(improve(result, shop, n, depth));
    if (depth == 0 && shop->effort > 0) TRY(try_power(result, shop, n, 0));
    if (shop->known.count == MOST_KNOWN) return ICX_OK;
    TRY(LIST_PUSH(&shop->known, (known_formula){.depth = depth, .best = *result}));
    mpz_init_set(shop->known.items[shop->known.count - 1].n, n);
    return ICX_OK;
}

icx_status structure_formula(built *result, workshop *shop, const mpz_t n) {
    return find(result, shop, n, DEPTH);
}

void structure_allow_effort(workshop *shop, const mpz_t n) {
    shop->effort = LEAST_EFFORT + EFFORT_PER_BIT * (int64_t)mpz_sizeinbase(n, 2);
}

icx_status structure_improve(built *best, workshop *shop, const mpz_t n) {
    return improve(best, shop, n, DEPTH);
}
