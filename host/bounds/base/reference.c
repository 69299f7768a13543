/* The recurrence as it is written, one array for each divisor, with nothing from the other engines:
 *   D(1, 0) = 0,   D(b, r) = min over primes p | b of f(p) + f(r mod p) + D(b / p, r div p). */
#include "exact/table/reference.h"
#include "bounds/base/engines.h"

#include <stdlib.h>

enum { PIECE = 1 << 18 };

typedef struct reference_base {
    uint64_t base;
    number_list primes, divisors; /* both ascending */
    uint8_t *f;
} reference_base;

/* costs[i][r - part.lo div scale] = D(b, r), for b = divisors[i] and scale = base / b. */
static icx_status fill_costs(uint16_t **costs, const reference_base *self, size_t i, range part) {
    uint64_t b = self->divisors.items[i], scale = self->base / b;
    uint64_t first = part.lo / scale, last = (part.hi - 1) / scale;
    costs[i] = calloc(last - first + 1, sizeof **costs);
    if (!costs[i]) return OUT_OF_MEMORY();
    for (uint64_t r = first; r <= last && b > 1; r++) costs[i][r - first] = UINT16_MAX;
    for (size_t k = 0; k < self->primes.count; k++) {
        uint64_t p = self->primes.items[k], smaller = b / p;
        if (b % p != 0) continue;
        const uint64_t *found =
            bsearch(&smaller, self->divisors.items, i, sizeof smaller, compare_uint64);
        const uint16_t *upper = costs[found - self->divisors.items];
        for (uint64_t r = first; r <= last; r++) {
            int cost = self->f[p] + self->f[r % p] + upper[r / p - first / p];
            if (cost < costs[i][r - first]) costs[i][r - first] = (uint16_t)cost;
        }
    }
    return ICX_OK;
}

static icx_status compute(void *counted, void *state, int worker, range part, monitor *watch) {
    tally *result = counted;
    (void)worker;
    (void)watch;
    const reference_base *self = state;
    size_t count = self->divisors.count;
    uint16_t **costs = calloc(count, sizeof *costs);
    if (!costs) return OUT_OF_MEMORY();
    icx_status status = ICX_OK;
    for (size_t i = 0; i < count && status == ICX_OK; i++)
        status = fill_costs(costs, self, i, part);
    for (uint64_t r = part.lo; r < part.hi && status == ICX_OK; r++)
        result->counts[costs[count - 1][r - part.lo]]++;
    for (size_t i = 0; i < count; i++) free(costs[i]);
    free(costs);
    return status;
}

static void close_reference(void *state) {
    reference_base *self = state;
    free(self->primes.items);
    free(self->divisors.items);
    free(self->f);
    free(self);
}

icx_status base_open_reference(engine *result, uint64_t base, int threads) {
    reference_base *self = calloc(1, sizeof *self);
    if (!self) return OUT_OF_MEMORY();
    *result = (engine){.state = self,
                       .workers = threads,
                       .piece = PIECE,
                       .compute = compute,
                       .close = close_reference};
    self->base = base;
    TRY(LIST_PUSH(&self->divisors, 1));
    uint64_t p = 2;
    for (uint64_t rest = base; rest > 1; p++) {
        size_t earlier = self->divisors.count;
        if (rest % p == 0) TRY(LIST_PUSH(&self->primes, p));
        for (uint64_t power = p; rest % p == 0; rest /= p, power *= p)
            for (size_t i = 0; i < earlier; i++)
                TRY(LIST_PUSH(&self->divisors, self->divisors.items[i] * power));
    }
    qsort(self->divisors.items, self->divisors.count, sizeof base, compare_uint64);
    self->f = malloc(p);
    if (!self->f) return OUT_OF_MEMORY();
    return reference_sieve(self->f, p, false, NULL, NULL);
}
