#include "bounds/base/sampling.h"

#include "shared/core/memory.h"
#include "shared/core/parallel.h"
#include "shared/math/sieve.h"
#include "shared/util/random.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The edge into a base from base / prime. Its digit comes from two edges out of base / (prime q).
 */
typedef struct edge {
    uint32_t parent, same_prime, other_prime;
    uint16_t prime, inverse; /* of q modulo prime; 0 for a fresh digit */
} edge;

typedef uint8_t batch[SAMPLE_BATCH];

typedef struct sampler {
    const number_list *bases;
    sample_sums *sums;
    LIST(edge) edges;
    uint32_t *first_edge; /* for each base, and one past the last */
    batch *scratch;       /* for each task of a round: excesses, then digits */
    size_t scratch_size, tasks;
    uint64_t seed;
    const uint8_t *digit_costs;
    double powers[UINT8_MAX + 1];
} sampler;

enum {
    BASES_PER_TASK = 1024,
    SCRATCH_LIMIT = 1 << 30,
    BYTES_PER_BASE = 128 /* its place in each list of a search */
};

static uint32_t index_of(const number_list *bases, uint64_t base) {
    const uint64_t *found = bsearch(&base, bases->items, bases->count, sizeof base, compare_uint64);
    return (uint32_t)(found - bases->items);
}

static uint32_t edge_into(const sampler *self, uint64_t base, uint64_t prime) {
    uint32_t index = self->first_edge[index_of(self->bases, base)];
    while (self->edges.items[index].prime != prime) index++;
    return index;
}

static icx_status link_base(sampler *self, size_t index, const prime_set *primes) {
    uint64_t base = self->bases->items[index];
    self->first_edge[index] = (uint32_t)self->edges.count;
    for (int k = 0; k < primes->count; k++) {
        uint64_t p = primes->primes[k];
        if (base % p != 0) continue;
        edge link = {.parent = index_of(self->bases, base / p), .prime = (uint16_t)p};
        for (int other = 0; other < primes->count && !link.inverse; other++) {
            uint64_t q = primes->primes[other];
            if (q == p || base % q != 0) continue;
            while (link.inverse * q % p != 1) link.inverse++;
            link.same_prime = edge_into(self, base / q, p);
            link.other_prime = edge_into(self, base / p, q);
        }
        self->sums[index].fixed_cost = self->sums[link.parent].fixed_cost + self->digit_costs[p];
        TRY(LIST_PUSH(&self->edges, link));
    }
    self->first_edge[index + 1] = (uint32_t)self->edges.count;
    return ICX_OK;
}

/* In 16 bits and with a reciprocal, so that the compiler vectorises it; exact for primes to 31. */
static void derive_digits(uint8_t *restrict digits, const uint8_t *restrict same,
                          const uint8_t *restrict other, edge link) {
    uint16_t reciprocal = (uint16_t)(65536 / link.prime + 1), negated = link.prime - link.inverse;
    for (int i = 0; i < SAMPLE_BATCH; i++) {
        uint16_t value = (uint16_t)(same[i] * link.inverse + other[i] * negated);
        uint16_t quotient = (uint16_t)((uint32_t)value * reciprocal >> 16);
        digits[i] = (uint8_t)(value - quotient * link.prime);
    }
}

static void relax(uint8_t *restrict best, const uint8_t *restrict parent,
                  const uint8_t *restrict digits, const uint8_t *restrict costs, int prime) {
    batch looked_up;
    if (prime > 5) { /* f(digit) = digit up to 5 */
        for (int i = 0; i < SAMPLE_BATCH; i++) looked_up[i] = costs[digits[i]];
        digits = looked_up;
    }
    for (int i = 0; i < SAMPLE_BATCH; i++) {
        uint8_t cost = parent[i] + digits[i];
        best[i] = cost < best[i] ? cost : best[i];
    }
}

static icx_status sample_batch(void *context, int thread, size_t task) {
    (void)thread;
    const sampler *self = context;
    batch *excess = self->scratch + task * self->scratch_size,
          *digits = excess + self->bases->count;
    uint64_t state = self->seed + task;
    state = random_next(&state);
    for (size_t index = 1; index < self->bases->count; index++) {
        memset(excess[index], UINT8_MAX, SAMPLE_BATCH);
        for (uint32_t e = self->first_edge[index]; e < self->first_edge[index + 1]; e++) {
            edge link = self->edges.items[e];
            if (link.inverse)
                derive_digits(digits[e], digits[link.same_prime], digits[link.other_prime], link);
            for (int i = 0; !link.inverse && i < SAMPLE_BATCH; i++)
                digits[e][i] = (uint8_t)random_below(&state, link.prime);
            relax(excess[index], excess[link.parent], digits[e], self->digit_costs, link.prime);
        }
    }
    return ICX_OK;
}

/* Split by base and not by batch, so that each floating-point sum has one order. */
static icx_status add_batches(void *context, int thread, size_t task) {
    (void)thread;
    const sampler *self = context;
    size_t end = least((task + 1) * BASES_PER_TASK, self->bases->count);
    for (size_t index = task * BASES_PER_TASK; index < end; index++)
        for (size_t part = 0; part < self->tasks; part++) {
            const uint8_t *excess = self->scratch[part * self->scratch_size + index];
            sample_sums sums = self->sums[index];
            for (int i = 0; i < SAMPLE_BATCH; i++) {
                double power = self->powers[excess[i]];
                sums.excess += excess[i];
                sums.excess_squared += (uint64_t)excess[i] * excess[i];
                sums.power += power;
                sums.power_squared += power * power;
            }
            self->sums[index] = sums;
        }
    return ICX_OK;
}

static icx_status sample(sampler *self, const prime_set *primes, uint64_t batches, monitor *watch) {
    size_t count = self->bases->count, edges = 0;
    for (size_t index = 0; index < count; index++)
        for (int k = 0; k < primes->count; k++)
            edges += self->bases->items[index] % primes->primes[k] == 0;
    self->scratch_size = count + edges;
    uint64_t fixed = count * BYTES_PER_BASE + edges * sizeof(edge);
    uint64_t per_task = greatest(self->scratch_size, 1) * sizeof(batch);
    TRY(memory_require(fixed + per_task, "this search", watch->options));
    uint64_t room = memory_budget(watch->options) / 8 * 7;
    int threads = options_threads(watch->options);
    size_t width =
        greatest(least(threads, least(SCRATCH_LIMIT, room - least(fixed, room)) / per_task), 1);

    memset(self->sums, 0, count * sizeof *self->sums);
    TRY(LIST_RESERVE(&self->edges, edges));
    for (size_t index = 0; index < count; index++) TRY(link_base(self, index, primes));
    self->scratch = calloc(width * self->scratch_size, sizeof(batch));
    if (!self->scratch) return OUT_OF_MEMORY();
    for (; batches > 0; batches -= self->tasks, self->seed += self->tasks) {
        self->tasks = least(width, batches);
        TRY(parallel_for(sample_batch, self, self->tasks, threads, watch));
        TRY(parallel_for(add_batches, self, divide_up(count, BASES_PER_TASK), threads, watch));
        monitor_advance(watch, self->tasks * SAMPLE_BATCH);
    }
    return ICX_OK;
}

icx_status sampling_run(sample_sums *sums, const number_list *bases, const prime_set *primes,
                        uint64_t batches, uint64_t seed, monitor *watch) {
    sampler self = {.bases = bases,
                    .sums = sums,
                    .seed = random_next(&seed),
                    .first_edge = calloc(bases->count + 1, sizeof *self.first_edge),
                    .digit_costs = sieve_values(primes->primes[primes->count - 1] + 1)};
    for (int excess = 0; excess <= UINT8_MAX; excess++) self.powers[excess] = pow(3, excess / 3.0);
    icx_status status = self.first_edge ? sample(&self, primes, batches, watch) : OUT_OF_MEMORY();
    free(self.edges.items);
    free(self.first_edge);
    free(self.scratch);
    return status;
}
