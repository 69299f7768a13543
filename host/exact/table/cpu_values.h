/* The values that a tile on the CPU reads: the prefix, and the windows of the piece.
 *
 * Past the seed, the prefix keeps only f(n) mod 16, so the same memory holds twice as much and
 * fewer windows are computed again. The lower bound on f(n) restores the rest, and each value is
 * checked for that as it is stored. */
#pragma once

#include "shared/math/sieve.h"
#include "shared/simd/simd.h"
#include "table_tile.h"

enum { VALUES_LONGEST_READ = 1 << 14, VALUES_SPARE_BYTES = SIMD_OVERRUN + 4 };

/* Packing starts one read before the end of the seed. f(n) is in byte PACKED_ORIGIN + n / 2. */
enum {
    FIRST_PACKED = SIEVE_SIZE - VALUES_LONGEST_READ,
    PACKED_ORIGIN = SIEVE_SIZE - FIRST_PACKED / 2
};

typedef struct cpu_values {
    const simd_loops *simd;
    uint8_t *arena; /* the seed, the packed prefix, then the windows */
    table_piece piece;
} cpu_values;

static inline uint64_t values_prefix_bytes(uint64_t prefix) { return PACKED_ORIGIN + prefix / 2; }

/* Fills the start of the arena. */
void values_seed(cpu_values *self, bool subtracts);
/* Adds f(first), f(first + 1), ... to the prefix. `first` and `count` are even. */
icx_status values_store(const cpu_values *self, uint64_t first, const uint8_t *values,
                        size_t count);

/* f(first), f(first + 1), ... from that window, or from the prefix if the piece has no such window.
 * They may be put in `spare`, which has room for VALUES_SPARE_BYTES more. */
const uint8_t *values_read(uint8_t *spare, const cpu_values *self, uint64_t window, uint64_t first,
                           size_t count);

/* The memory that such a read starts with. */
static inline const uint8_t *values_place(const cpu_values *self, uint64_t window, uint64_t n) {
    return self->arena + (window <= self->piece.window_count ? self->piece.shifts[window] + n
                                                             : PACKED_ORIGIN + n / 2);
}
