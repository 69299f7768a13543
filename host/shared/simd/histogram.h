/* A histogram of bytes that lie close together. A lookup turns each of eight values into one bit of
 * a byte, and carry-save adders count all eight bit positions at once (Harley and Seal's method).
 */
#pragma once

#include "shared/simd/lanes.h"
#include "shared/simd/simd.h"
#include "shared/util/integers.h"

/* A block is as many vectors as a byte can count, so four bits can count its rounds. */
enum { ROUND_BYTES = 16 * LANES, BLOCK_BYTES = UINT8_MAX * LANES };

static byte_range extent(const uint8_t *values, size_t count) {
    lanes low = lanes_all(UINT8_MAX), high = {0};
    size_t i = 0;
    for (; i + 2 * (size_t)LANES <= count; i += 2 * (size_t)LANES) {
        lanes a = lanes_load(values + i), b = lanes_load(values + i + LANES);
        low = lanes_min(low, lanes_min(a, b));
        high = lanes_max(high, lanes_max(a, b));
    }
    byte_range found = {lanes_least(low), lanes_greatest(high)};
    for (; i < count; i++) {
        if (values[i] < found.least) found.least = values[i];
        if (values[i] > found.greatest) found.greatest = values[i];
    }
    return found;
}

/* Two values fit a byte. */
static uint64_t sum(const uint8_t *values, size_t count) {
    uint64_t total = 0;
    size_t i = 0;
    for (; i + 2 * (size_t)LANES <= count; i += 2 * (size_t)LANES)
        total += lanes_sum(lanes_load(values + i) + lanes_load(values + i + LANES));
    for (; i < count; i++) total += values[i];
    return total;
}

/* Adds a and b to one binary place of the counters, and returns the carry. */
INLINE lanes carry_save(lanes *place, lanes a, lanes b) {
    lanes odd = a ^ b, carry = (a & b) | (odd & *place);
    *place ^= odd;
    return carry;
}

/* Eight values from `lowest` on. The lookup alone tells apart only 16 values below 128, so wide
 * data is clamped first. */
typedef struct bins {
    lanes table, lowest;
    bool is_wide;
} bins;

INLINE lanes bin_bits(bins into, const uint8_t *values) {
    lanes value = lanes_load(values);
    if (into.is_wide) value = lanes_min(value - into.lowest, lanes_all(8));
    return lanes_lookup(into.table, value);
}

INLINE lanes add_four(lanes places[2], bins into, const uint8_t *values) {
    lanes twos[2];
    for (size_t i = 0; i < 2; i++)
        twos[i] = carry_save(&places[0], bin_bits(into, values + 2 * i * LANES),
                             bin_bits(into, values + (2 * i + 1) * LANES));
    return carry_save(&places[1], twos[0], twos[1]);
}

INLINE lanes add_eight(lanes places[3], bins into, const uint8_t *values) {
    lanes fours = add_four(places, into, values);
    return carry_save(&places[2], fours, add_four(places, into, values + 4 * (size_t)LANES));
}

/* Bins `bit` and `bit` + 4, in the two halves of each byte. Wide shifts are the cheap ones, and
 * the mask drops what they bring in. */
INLINE lanes two_bins(lanes bits, int bit) {
    typedef uint16_t pairs __attribute__((vector_size(LANES)));
    return (lanes)((pairs)bits >> bit) & 0x11;
}

/* found[i] = how many values are lowest + i, for i < 8. */
INLINE void count_eight(uint64_t *found, const uint8_t *values, size_t count, int lowest,
                        bool is_wide) {
    static const uint8_t bits[96] = {
        1,  2,   4,        8,   16,       32, 64, 128, [16] = 1, 2,   4,        8,  16, 32,
        64, 128, [32] = 1, 2,   4,        8,  16, 32,  64,       128, [48] = 1, 2,  4,  8,
        16, 32,  64,       128, [64] = 1, 2,  4,  8,   16,       32,  64,       128};
    bins into = {lanes_load(bits + (is_wide ? 0 : -lowest & 15)), lanes_all((uint8_t)lowest),
                 is_wide};
    lanes places[4] = {0}, sixteens[4] = {0};
    size_t i = 0;
    for (; i + ROUND_BYTES <= count; i += ROUND_BYTES) {
        lanes eights = add_eight(places, into, values + i);
        lanes carry =
            carry_save(&places[3], eights, add_eight(places, into, values + i + ROUND_BYTES / 2));
        for (int bit = 0; bit < 4; bit++) sixteens[bit] += two_bins(carry, bit);
    }
    lanes last_carry = {0}; /* under a round's vectors carry out at most once */
    for (; i < count; i += LANES) {
        lanes carry = bin_bits(into, values + i);
        for (int place = 0; place < 4; place++)
            carry = carry_save(&places[place], carry, (lanes){0});
        last_carry |= carry;
    }
    for (int bit = 0; bit < 4; bit++) {
        lanes high = sixteens[bit] + two_bins(last_carry, bit), low = {0};
        for (int place = 3; place >= 0; place--) low += low + two_bins(places[place], bit);
        found[bit] = lanes_sum(high << 4 | (low & 0x0f));
        found[bit + 4] = lanes_sum((high & 0xf0) | low >> 4);
    }
}

static uint64_t count_one(const uint8_t *values, size_t count, uint8_t wanted) {
    lanes matches = {0};
    UNROLL(8)
    for (size_t i = 0; i < count; i += LANES) matches -= (lanes)(lanes_load(values + i) == wanted);
    return lanes_sum(matches);
}

static bool count_block(uint64_t *counts, const uint8_t *values, size_t count) {
    byte_range span = extent(values, count);
    /* Past this spread, counting one by one is faster. */
    if (span.greatest - span.least >= (LANES > 16 ? 2 * LANES : 16)) return false;
    bool is_wide = span.greatest - span.least >= 16 || span.greatest >= 128;
    uint64_t left = count;
    for (int value = span.least; value < span.greatest;) {
        uint64_t found[8];
        int width = span.greatest - value > 3 ? 8 : 1;
        if (width == 8 && is_wide) count_eight(found, values, count, value, true);
        if (width == 8 && !is_wide) count_eight(found, values, count, value, false);
        if (width == 1) found[0] = count_one(values, count, (uint8_t)value);
        for (int i = 0; i < width && value < span.greatest; i++, value++) {
            counts[value] += found[i];
            left -= found[i];
        }
    }
    counts[span.greatest] += left;
    return true;
}

static void histogram(uint64_t *counts, const uint8_t *values, size_t count) {
    while (count > 0) {
        size_t block = least(count, BLOCK_BYTES);
        if (block >= LANES) block -= block % LANES;
        if (block < LANES || !count_block(counts, values, block))
            for (size_t i = 0; i < block; i++) counts[values[i]]++;
        values += block;
        count -= block;
    }
}
