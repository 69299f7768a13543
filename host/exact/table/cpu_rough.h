/* The rough numbers of the prefix: those m that none of the first few divisors splits optimally. If
 * m = s m' is optimal, then d m = s (d m') costs no more, and the smaller divisor s finds that. So
 * later divisors need only rough cofactors, and walk this list. It holds a quarter of all m after
 * 12 divisors, and under a fifth after 600. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { ROUGH_WORD = 32 };

typedef struct rough_word {
    uint32_t members, before; /* a bit for each of 32 numbers; how many rough ones lie below them */
} rough_word;

typedef struct rough_list {
    uint32_t *entries; /* ascending: f(m) above the low bits of m */
    rough_word *words;
    uint64_t end, most; /* it covers the m below `end`, which can grow to `most` */
    size_t splitters;   /* how many divisors were tried; it serves those after them */
} rough_list;

/* Without a population-count instruction, which the build may not assume. */
static inline uint32_t rough_count_bits(uint32_t bits) {
    bits -= bits >> 1 & 0x55555555;
    bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333);
    return ((bits + (bits >> 4)) & 0x0f0f0f0f) * 0x01010101 >> 24;
}

/* The entry of the first rough number from m on, for m below list->end. */
static inline const uint32_t *rough_from(const rough_list *list, uint64_t m) {
    rough_word word = list->words[m / ROUGH_WORD];
    return list->entries + word.before +
           rough_count_bits(word.members & ((1U << m % ROUGH_WORD) - 1));
}
