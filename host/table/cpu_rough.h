/* The rough numbers of the prefix: those m that no small divisor splits optimally, about a quarter.
 * If m = s m' is optimal, so that e m = s (e m') costs no more, the small divisor s has already
 * found that product. So large divisors need only rough cofactors, and walk this list. */
#pragma once

#include "core/monitor.h"
#include "table/cpu_small.h"

enum { ROUGH_WORD = 32, ROUGH_LOW_BITS = 24 };

typedef struct rough_word {
    uint32_t members, before; /* a bit for each of 32 numbers; how many rough ones lie below them */
} rough_word;

typedef struct rough_list {
    uint32_t *entries; /* ascending: f(m) above the low bits of m */
    rough_word *words;
    uint64_t end, most; /* it covers the m below `end`, which can grow to `most` */
} rough_list;

uint64_t rough_bytes(uint64_t most);
icx_status rough_init(rough_list *result, uint64_t most);
void rough_clear(rough_list *list);
/* Covers nearly all m below `end`, as far as there is room. The prefix `f` reaches `end`. */
icx_status rough_extend(rough_list *list, uint64_t end, const uint8_t *f,
                        const small_divisors *small, int threads, monitor *watch);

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
