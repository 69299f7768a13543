/* The loops of the sieve for the hardest numbers. */
#pragma once

#include "shared/simd/lanes.h"
#include "shared/simd/simd.h"
#include "shared/util/integers.h"

typedef double real_lanes __attribute__((vector_size(LANES)));
enum { REAL_LANES = LANES / sizeof(double) };
_Static_assert(SIEVE_PAD >= 2 * (int)LANES, "a block takes whole vectors");

INLINE uint32_t lanes_filled_longs(lanes value) {
    typedef uint64_t long_words __attribute__((vector_size(LANES)));
    return lanes_long_signs((lanes)((long_words)value != 0));
}

/* Stores are aligned, so a block's first and last vector take in some of the mask's padding. All
 * whole blocks take the same number of vectors, which the branch predictor learns. */
static void mask(uint8_t *restrict bits, size_t bytes, uint64_t first, const sieve_modulus *modulus,
                 const uint8_t *restrict plan_bytes, const uint8_t *f, int32_t ones) {
    const sieve_modulus test = *modulus;
    const ptrdiff_t block = test.modulus / 8,
                    span = (block + 2 * (ptrdiff_t)LANES - 2) / LANES * LANES;
    f += first / test.modulus;
    for (ptrdiff_t start = -(ptrdiff_t)(first % test.modulus / 8); start < (ptrdiff_t)bytes;
         start += block) {
        const uint8_t *row =
            plan_bytes + test.masks_at + (size_t)sieve_level(&test, ones, *f++) * test.mask_stride;
        ptrdiff_t lo = start & -(ptrdiff_t)LANES, hi = lo + span;
        if (lo < 0) lo = 0;
        if (hi > (ptrdiff_t)bytes) hi = (ptrdiff_t)bytes;
        UNROLL(4)
        for (ptrdiff_t at = lo; at < hi; at += LANES)
            lanes_store(bits + at, lanes_load(bits + at) & lanes_load(row + (at - start)));
    }
}

/* First the words that are not 0, without a branch; then their bits, of which most have one. */
static size_t list_bits(uint32_t *restrict places, const uint8_t *restrict bits, size_t bytes,
                        uint32_t first) {
    enum { BATCH = 512 };
    size_t count = 0;
    for (size_t start = 0; start < bytes; start += BATCH) {
        uint64_t filled = 0;
        for (size_t at = 0; at < least(BATCH, bytes - start); at += LANES)
            filled |= (uint64_t)lanes_filled_longs(lanes_load(bits + start + at)) << at / 8;
        for (; filled; filled &= filled - 1) {
            size_t at = start + 8 * (size_t)__builtin_ctzll(filled);
            uint64_t word = 0;
            memcpy(&word, bits + at, sizeof word);
            do places[count++] = first + 8 * (uint32_t)at + (uint32_t)__builtin_ctzll(word);
            while (word &= word - 1);
        }
    }
    return count;
}

/* Adding and taking away 2^52 rounds to a whole number; n is below that. */
static size_t near_multiples(uint32_t *hits, size_t most, double n, double reach,
                             const double *divisors, const double *reciprocals, size_t count) {
    const double middle = n - reach / 2, limit = reach * reach / 4;
    size_t found = 0;
    for (size_t start = 0; start < count; start += MULTIPLES_BLOCK) {
        uint64_t near = 0;
        UNROLL(8)
        for (size_t i = 0; i < MULTIPLES_BLOCK; i += REAL_LANES) {
            real_lanes quotients =
                middle * (real_lanes)lanes_load((const uint8_t *)(reciprocals + start + i)) +
                0x1p52 - 0x1p52;
            real_lanes rest = middle - quotients * (real_lanes)lanes_load(
                                                       (const uint8_t *)(divisors + start + i));
            near |= (uint64_t)lanes_long_signs((lanes)(rest * rest <= limit)) << i;
        }
        for (; near && found < most; near &= near - 1)
            hits[found++] = (uint32_t)(start + __builtin_ctzll(near));
    }
    return found;
}
