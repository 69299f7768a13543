#include "exact/hardest/cheap.h"

#include "exact/table/divisors.h"
#include "shared/math/extremes.h"

#include <stdlib.h>
#include <string.h>

enum { LARGEST_DIVISOR = 1 << 20, SMALL_DIVISORS = 5, SEEN_BITS = 9, MOST_HITS = 64 };

/* Measured. A number is tried if its ones are at least usual_rate * log3 n + the round's margin,
 * and with more divisors the more it has to spare. */
static const double usual_rate = 3.31;
static const struct round {
    double margin;
    uint32_t divisors;
} rounds[] = {{2.5, 64}, {1, 128}, {0, 256}, {-1, 512}, {-2, 1024}};

typedef struct attempt {
    const cheap_divisors *divisors;
    struct round round;
    uint64_t seen[1 << SEEN_BITS]; /* n and its ones, where that has failed in this round */
} attempt;

icx_status cheap_init(cheap_divisors *result, const small_table *table, uint64_t largest,
                      const simd_loops *simd, monitor *watch) {
    *result = (cheap_divisors){.table = table, .simd = simd};
    divisor_list all = {0};
    uint64_t limit =
        least(greatest(square_root(largest), 1000), least(LARGEST_DIVISOR, table->size - 1));
    icx_status status = divisors_find(&all, limit, watch);
    if (status == ICX_OK) {
        result->count = (uint32_t)round_down(all.count - SMALL_DIVISORS, MULTIPLES_BLOCK);
        result->values = aligned_alloc(MAX_LANES, 2 * sizeof(double) * result->count);
        if (!result->values) status = OUT_OF_MEMORY();
    }
    for (uint32_t i = 0; status == ICX_OK && i < result->count; i++) {
        result->reciprocals = result->values + result->count;
        result->values[i] = all.items[SMALL_DIVISORS + i].value;
        result->reciprocals[i] = 1 / result->values[i];
    }
    free(all.items);
    return status;
}

void cheap_clear(cheap_divisors *divisors) { free(divisors->values); }

/* Within 0.06 of log3 n, from the bits of a double. */
static double rough_log3(uint64_t n) {
    double real = (double)(int64_t)n;
    int64_t bits = 0;
    memcpy(&bits, &real, sizeof bits);
    return ((double)bits * 0x1p-52 - 1022.95) * 0.63093;
}

static bool builds(attempt *self, uint64_t n, int ones);

/* Floats only suggest a divisor; this is the exact step. */
static inline bool step_builds(attempt *self, uint64_t n, int ones, uint64_t divisor) {
    const uint8_t *f = self->divisors->table->f;
    return n >= divisor && builds(self, n / divisor, ones - f[divisor] - f[n % divisor]);
}

static bool builds(attempt *self, uint64_t n, int ones) {
    const cheap_divisors *divisors = self->divisors;
    double spare = ones - usual_rate * rough_log3(n) - self->round.margin;
    if (n < divisors->table->size) return spare > -2 && divisors->table->f[n] <= ones;
    if (spare < 0) return false;
    uint64_t key = n << 8 | (uint8_t)ones,
             *slot = &self->seen[key * UINT64_C(0x9e3779b97f4a7c15) >> (64 - SEEN_BITS)];
    if (*slot == key) return false;
    *slot = key;

    uint32_t hits[MOST_HITS];
    size_t count = divisors->simd->near_multiples(
        hits, MOST_HITS, (double)(int64_t)n, (double)least((uint64_t)spare, 5), divisors->values,
        divisors->reciprocals,
        least((uint64_t)self->round.divisors << least((uint64_t)spare, 7), divisors->count));
    while (count > 0)
        if (step_builds(self, n, ones, (uint64_t)divisors->values[hits[--count]])) return true;
    return step_builds(self, n, ones, 2) || step_builds(self, n, ones, 3) ||
           step_builds(self, n, ones, 5) || step_builds(self, n, ones, 7) ||
           step_builds(self, n, ones, 11);
}

bool cheap_formula_exists(const cheap_divisors *divisors, uint64_t n, int ones) {
    attempt self;
    self.divisors = divisors;
    for (size_t i = 0; i < COUNT_OF(rounds); i++) {
        self.round = rounds[i];
        memset(self.seen, 0, sizeof self.seen);
        if (builds(&self, n, ones)) return true;
    }
    return false;
}
