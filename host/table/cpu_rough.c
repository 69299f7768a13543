#include "table/cpu_rough.h"

#include "core/integers.h"
#include "core/memory.h"
#include "core/parallel.h"

enum { BLOCK = 1 << 14, BLOCK_WORDS = BLOCK / ROUGH_WORD };

typedef struct extension {
    rough_list *list;
    const uint8_t *f;
    const small_divisors *small;
} extension;

/* The list stops growing if more than 3 in 8 turn out rough. */
static uint64_t capacity(uint64_t most) { return most / 8 * 3; }

uint64_t rough_bytes(uint64_t most) {
    return capacity(most) * sizeof(uint32_t) + (most / ROUGH_WORD + 1) * sizeof(rough_word);
}

icx_status rough_init(rough_list *result, uint64_t most) {
    most = round_down(most, BLOCK);
    *result = (rough_list){.words = memory_map(rough_bytes(most)), .most = most};
    if (!result->words) return OUT_OF_MEMORY();
    result->entries = (uint32_t *)(result->words + most / ROUGH_WORD + 1);
    return ICX_OK;
}

void rough_clear(rough_list *list) { memory_unmap(list->words, rough_bytes(list->most)); }

static icx_status mark_block(void *context, int thread, size_t index) {
    (void)thread;
    const extension *job = context;
    uint64_t first = job->list->end + index * BLOCK;
    uint8_t products[BLOCK + SIMD_OVERRUN];
    small_multiply(products, first, BLOCK, job->small, job->f, &(table_piece){0}, 1);
    for (size_t start = 0; start < BLOCK; start += ROUGH_WORD) {
        uint32_t members = 0;
        for (size_t i = 0; i < ROUGH_WORD; i++)
            members |= (uint32_t)(products[start + i] != job->f[first + start + i]) << i;
        job->list->words[(first + start) / ROUGH_WORD].members = members;
    }
    return ICX_OK;
}

static icx_status list_block(void *context, int thread, size_t index) {
    (void)thread;
    const extension *job = context;
    uint64_t first = job->list->end + index * BLOCK;
    uint32_t *entry = job->list->entries + job->list->words[first / ROUGH_WORD].before;
    for (uint64_t start = first; start < first + BLOCK; start += ROUGH_WORD)
        for (uint32_t members = job->list->words[start / ROUGH_WORD].members; members;
             members &= members - 1) {
            uint64_t m = start + __builtin_ctz(members);
            *entry++ = (uint32_t)job->f[m] << ROUGH_LOW_BITS | (m & ((1 << ROUGH_LOW_BITS) - 1));
        }
    return ICX_OK;
}

icx_status rough_extend(rough_list *list, uint64_t end, const uint8_t *f,
                        const small_divisors *small, int threads, monitor *watch) {
    end = least(end, list->most);
    if (end < list->end + BLOCK) return ICX_OK;
    extension job = {list, f, small};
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
