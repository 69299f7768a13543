/* Builds the rough lists (cpu_rough.h) as the prefix grows, each with the help of those before. */

#include "exact/table/cpu_tile.h"
#include "shared/core/memory.h"
#include "shared/core/parallel.h"
#include "shared/util/integers.h"

#include <string.h>

enum { BLOCK = VALUES_LONGEST_READ, BLOCK_WORDS = BLOCK / ROUGH_WORD };

/* Each list serves the divisors after so many, which are all above `floor`. */
static const struct tier {
    size_t splitters;
    uint64_t floor;
} tiers[ROUGH_TIERS] = {{.splitters = SMALL_DIVISORS, .floor = LARGEST_SMALL_DIVISOR},
                        {.splitters = SMALL_DIVISORS + BATCH, .floor = 250},
                        {.splitters = NEAR_DIVISORS, .floor = 2400}};

typedef struct extension {
    rough_list *list;
    cpu_table prefix; /* with no piece */
} extension;

/* A list stops growing if more than 5 in 16 turn out rough. */
static uint64_t capacity(uint64_t most) { return most / 16 * 5; }

static uint64_t list_bytes(uint64_t most) {
    return (capacity(most) + ENTRIES_AT_ONCE) * sizeof(uint32_t) +
           (most / ROUGH_WORD + 1) * sizeof(rough_word);
}

/* No divisor of a tier has a larger cofactor. */
static uint64_t tier_most(int tier, uint64_t most, uint64_t end) {
    return round_down(least(most, end / tiers[tier].floor + 2 * (uint64_t)BLOCK), BLOCK);
}

uint64_t cpu_lists_bytes(uint64_t most, uint64_t end) {
    uint64_t bytes = 0;
    for (int tier = 0; tier < ROUGH_TIERS; tier++) bytes += list_bytes(tier_most(tier, most, end));
    return bytes;
}

icx_status cpu_lists_init(cpu_table *table, uint64_t most, uint64_t end) {
    for (int tier = 0; tier < ROUGH_TIERS; tier++) {
        rough_list *list = &table->rough[tier];
        *list =
            (rough_list){.most = tier_most(tier, most, end), .splitters = tiers[tier].splitters};
        list->words = memory_map(list_bytes(list->most));
        if (!list->words) return OUT_OF_MEMORY();
        list->entries = (uint32_t *)(list->words + list->most / ROUGH_WORD + 1);
    }
    return ICX_OK;
}

void cpu_lists_clear(cpu_table *table) {
    for (rough_list *list = table->rough; list < table->rough + ROUGH_TIERS; list++)
        memory_unmap(list->words, list_bytes(list->most));
}

/* Eight bytes of 0 or 1 as bits. The multiplier moves each to its place in the top byte. */
static uint32_t gather_bits(const uint8_t *flags) {
    uint64_t word = 0;
    memcpy(&word, flags, sizeof word);
    return (uint32_t)(word * UINT64_C(0x0102040810204080) >> 56);
}

static icx_status mark_block(void *context, int thread, size_t index) {
    (void)thread;
    const extension *job = context;
    uint64_t first = job->list->end + index * BLOCK;
    uint8_t products[BLOCK + SIMD_OVERRUN], spare[BLOCK + VALUES_SPARE_BYTES];
    /* Only the small divisors can start at 0. Fewer splitters just leave more numbers listed. */
    size_t splitters = first ? least(job->list->splitters, job->prefix.divisor_count) : 0;
    cpu_multiply(products, &job->prefix, 1, (range){first, first + BLOCK}, splitters);
    const uint8_t *f = values_read(spare, &job->prefix.values, 1, first, BLOCK);
    for (size_t i = 0; i < BLOCK; i++) products[i] = products[i] != f[i];

    for (size_t start = 0; start < BLOCK; start += ROUGH_WORD) {
        uint32_t members = 0;
        for (size_t i = 0; i < ROUGH_WORD; i += 8)
            members |= gather_bits(products + start + i) << i;
        job->list->words[(first + start) / ROUGH_WORD].members = members;
    }
    return ICX_OK;
}

static icx_status list_block(void *context, int thread, size_t index) {
    (void)thread;
    const extension *job = context;
    uint64_t first = job->list->end + index * BLOCK;
    uint8_t spare[BLOCK + VALUES_SPARE_BYTES];
    const uint8_t *f = values_read(spare, &job->prefix.values, 1, first, BLOCK);
    uint32_t *entry = job->list->entries + job->list->words[first / ROUGH_WORD].before;
    for (uint64_t start = first; start < first + BLOCK; start += ROUGH_WORD)
        for (uint32_t members = job->list->words[start / ROUGH_WORD].members; members;
             members &= members - 1) {
            uint64_t m = start + __builtin_ctz(members);
            *entry++ = (uint32_t)f[m - first] << ENTRY_PLACE_BITS | (m & ENTRY_PLACE);
        }
    return ICX_OK;
}

static icx_status extend(rough_list *list, const cpu_table *table, uint64_t end, int threads,
                         monitor *watch) {
    end = least(end, list->most);
    if (end < list->end + BLOCK) return ICX_OK;
    extension job = {.list = list, .prefix = *table};
    job.prefix.values.piece = (table_piece){0};
    size_t blocks = (end - list->end) / BLOCK;
    TRY(parallel_for(mark_block, &job, blocks, threads, watch));
    rough_word *words = list->words + list->end / ROUGH_WORD;
    for (size_t i = 0; i < blocks * BLOCK_WORDS; i++)
        words[i + 1].before = words[i].before + rough_count_bits(words[i].members);
    while (blocks > 0 && words[blocks * BLOCK_WORDS].before > capacity(list->most)) blocks--;
    TRY(parallel_for(list_block, &job, blocks, threads, watch));
    list->end += blocks * BLOCK;
    return ICX_OK;
}

icx_status cpu_lists_extend(cpu_table *table, uint64_t resident, int threads, monitor *watch) {
    for (int tier = 0; tier < ROUGH_TIERS; tier++)
        TRY(extend(&table->rough[tier], table, resident, threads, watch));
    return ICX_OK;
}
