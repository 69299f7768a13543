#include "exact/table/cpu_values.h"

#include "shared/math/extremes.h"
#include "shared/util/error.h"

#include <inttypes.h>
#include <string.h>

enum { NIBBLE = 15 };

static void pack(uint8_t *restrict packed, const uint8_t *restrict values, size_t count) {
    for (size_t i = 0; i < count / 2; i++) {
        uint16_t pair = 0;
        memcpy(&pair, values + 2 * i, sizeof pair);
        packed[i] = (uint8_t)((pair & NIBBLE) | (pair >> 4 & NIBBLE << 4));
    }
}

void values_seed(cpu_values *self, bool subtracts) {
    memcpy(self->arena, sieve_values_with(subtracts, SIEVE_SIZE), SIEVE_SIZE);
    pack(self->arena + SIEVE_SIZE, self->arena + FIRST_PACKED, SIEVE_SIZE - FIRST_PACKED);
}

icx_status values_store(const cpu_values *self, uint64_t first, const uint8_t *values,
                        size_t count) {
    int lowest = extremes_least_ones(first - VALUES_LONGEST_READ - 1);
    if (self->simd->extent(values, count).greatest > lowest + NIBBLE)
        return FAIL("a value near %" PRIu64 " does not fit the prefix; lower --memory", first);
    pack(self->arena + PACKED_ORIGIN + first / 2, values, count);
    return ICX_OK;
}

const uint8_t *values_read(uint8_t *spare, const cpu_values *self, uint64_t window, uint64_t first,
                           size_t count) {
    const uint8_t *place = values_place(self, window, first);
    if (window <= self->piece.window_count) return place;
    if (first + count <= SIEVE_SIZE) return self->arena + first;
    self->simd->unpack_nibbles(spare, place, divide_up(first % 2 + count, 2),
                               (uint8_t)extremes_least_ones(first));
    return spare + first % 2;
}
