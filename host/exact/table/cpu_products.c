/* The products of all but the small divisors, one at a time.
 *
 * Visiting a divisor costs as much as some twenty products, since its cofactors are far away in
 * memory. So, as in a bucket sieve of primes, a divisor with fewer than that in a segment is
 * visited once for the whole tile. Its products wait in a bucket for each segment, as entries of
 * ones above a cell. */
#include "exact/table/cpu_tile.h"

enum {
    HITS_AHEAD = 3, /* one's entries are fetched while an earlier one's are used */
    LINE_ENTRIES = 16,
    BUCKET_ENTRIES_AHEAD = 2 * MOST_PLACED,
    PLACES_AT_ONCE = 8,
    PLAIN_COFACTORS = 2048 /* at a time */
};

_Static_assert((MOST_SEGMENTS << SEGMENT_BITS) <= ENTRY_PLACE, "an entry holds any cell of a tile");

/* The numbers [first, first + cells) of a window: a segment, or for the buckets a whole tile. */
typedef struct target {
    const cpu_table *table;
    uint64_t window, first, cells;
    uint8_t *products;
    uint32_t **bucket_ends;
} target;

/* A divisor that has multiples there. */
typedef struct hit {
    table_divisor divisor;
    uint64_t cofactor, beyond;
    const uint32_t *entry, *end; /* within the rough list; NULL where that does not reach */
} hit;

#define INLINE static inline __attribute__((always_inline))

/* The build turns off the optimisation that would make a branch, often mispredicted, of this. */
INLINE void lower(uint8_t *product, int ones) {
    int known = *product;
    *product = (uint8_t)(ones < known ? ones : known);
}

INLINE uint32_t *take_place(target into, uint32_t cell) {
    uint32_t *place = into.bucket_ends[cell >> SEGMENT_BITS]++;
    __builtin_prefetch(place + LINE_ENTRIES);
    return place;
}

INLINE void put(target into, bool to_buckets, uint32_t cell, uint32_t ones) {
    if (to_buckets)
        *take_place(into, cell) = ones << ENTRY_PLACE_BITS | cell;
    else
        lower(&into.products[cell], (int)ones);
}

/* Several places are taken before any is filled. The processor cannot tell that an entry is not a
 * bucket's end, and would wait for the address of each. */
INLINE void put_line(target into, bool to_buckets, const uint32_t *cells, const int32_t *ones) {
    if (!to_buckets) {
#pragma GCC unroll 16
        for (size_t i = 0; i < LINE_ENTRIES; i++) lower(&into.products[cells[i]], ones[i]);
        return;
    }
    for (size_t start = 0; start < LINE_ENTRIES; start += PLACES_AT_ONCE) {
        uint32_t *places[PLACES_AT_ONCE];
#pragma GCC unroll 8
        for (size_t i = 0; i < PLACES_AT_ONCE; i++) places[i] = take_place(into, cells[start + i]);
#pragma GCC unroll 8
        for (size_t i = 0; i < PLACES_AT_ONCE; i++)
            *places[i] = (uint32_t)ones[start + i] << ENTRY_PLACE_BITS | cells[start + i];
    }
}

/* A tile is short enough for the low bits of a cofactor to place its product. This fetches as many
 * entries from `later` as it uses. */
INLINE void put_entries(target into, bool to_buckets, table_divisor divisor, const uint32_t *entry,
                        const uint32_t *end, const uint32_t *later) {
    placed_multiples placed;
    for (; entry < end; entry += MOST_PLACED, later += MOST_PLACED) {
        size_t count = least((size_t)(end - entry), MOST_PLACED), done = 0;
        into.table->values.simd->place_multiples(&placed, entry, count, divisor.value, divisor.cost,
                                                 (uint32_t)into.first);
        for (; done + LINE_ENTRIES <= count; done += LINE_ENTRIES) {
            __builtin_prefetch(later + done);
            put_line(into, to_buckets, placed.cells + done, placed.ones + done);
        }
        __builtin_prefetch(later + done);
        __builtin_prefetch(later + done + LINE_ENTRIES);
        for (; done < count; done++)
            put(into, to_buckets, placed.cells[done], (uint32_t)placed.ones[done]);
    }
}

INLINE void put_all_cofactors(target into, bool to_buckets, hit each) {
    uint8_t spare[PLAIN_COFACTORS + VALUES_SPARE_BYTES];
    uint32_t step = each.divisor.value, cell = (uint32_t)(each.cofactor * step - into.first);
    for (; each.cofactor < each.beyond; each.cofactor += PLAIN_COFACTORS) {
        size_t count = least(each.beyond - each.cofactor, PLAIN_COFACTORS);
        const uint8_t *f =
            values_read(spare, &into.table->values, into.window * step, each.cofactor, count);
#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++, cell += step)
            put(into, to_buckets, cell, f[i] + each.divisor.cost);
    }
}

/* In passes, each of which prefetches for the next: every divisor reads from another place. */
static size_t find_hits(hit *hits, target into, size_t from, size_t count) {
    const table_divisor *divisors = into.table->divisors + from;
    const rough_list *rough = &into.table->rough[ROUGH_TIERS - 1];
    while (rough->splitters > from) rough--;
    hit *end = hits;
    for (size_t i = 0; i < count; i++) {
        end->divisor = divisors[i];
        end->cofactor = table_first_cofactor(into.first, divisors[i]);
        end += end->cofactor * divisors[i].value - into.first < into.cells;
    }

    for (hit *each = hits; each < end; each++) {
        each->beyond = table_first_cofactor(into.first + into.cells, each->divisor);
        if (each->beyond < rough->end) {
            __builtin_prefetch(&rough->words[each->cofactor / ROUGH_WORD]);
            __builtin_prefetch(&rough->words[each->beyond / ROUGH_WORD]);
        } else {
            uint64_t source = into.window * each->divisor.value;
            __builtin_prefetch(values_place(&into.table->values, source, each->cofactor));
        }
    }

    for (hit *each = hits; each < end; each++) {
        bool is_listed = each->beyond < rough->end;
        each->entry = is_listed ? rough_from(rough, each->cofactor) : NULL;
        each->end = is_listed ? rough_from(rough, each->beyond) : NULL;
        if (is_listed && each < hits + HITS_AHEAD) __builtin_prefetch(each->entry);
    }
    return (size_t)(end - hits);
}

INLINE void put_hits(target into, bool to_buckets, const hit *hits, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (hits[i].entry) /* then so have all later ones, whose cofactors are smaller */
            put_entries(into, to_buckets, hits[i].divisor, hits[i].entry, hits[i].end,
                        hits[least(i + HITS_AHEAD, count - 1)].entry);
        else
            put_all_cofactors(into, to_buckets, hits[i]);
    }
}

static uint32_t *bucket_of(const cpu_worker *worker, size_t segment) {
    return worker->buckets + segment * BUCKET_SIZE;
}

static bool buckets_have_room(const cpu_worker *worker, uint64_t cells, size_t entries) {
    for (size_t segment = 0; segment * SEGMENT < cells; segment++)
        if ((size_t)(bucket_of(worker, segment + 1) - worker->bucket_ends[segment]) < entries)
            return false;
    return true;
}

/* From the largest divisor down, since those gain the most if the buckets fill up. */
size_t cpu_tile_fill_buckets(cpu_worker *worker, const cpu_table *table, const table_tile *tile) {
    target into = {.table = table,
                   .window = tile->window,
                   .first = tile->lo - tile->halo,
                   .cells = table_cells(tile, table->values.piece.subtracts),
                   .bucket_ends = worker->bucket_ends};
    size_t left = tile->divisor_count;
    if (into.cells <= SEGMENT) return left;

    for (size_t segment = 0; segment * SEGMENT < into.cells; segment++)
        worker->bucket_ends[segment] = bucket_of(worker, segment);
    for (hit hits[BATCH]; left >= NEAR_DIVISORS + BATCH; left -= BATCH) {
        size_t count = find_hits(hits, into, left - BATCH, BATCH);
        if (count == 0) continue;
        if (!buckets_have_room(worker, into.cells,
                               count * (SEGMENT / hits->divisor.value + 1) + ENTRIES_AT_ONCE))
            break;
        put_hits(into, true, hits, count);
    }
    return left;
}

void cpu_multiply(uint8_t *products, const cpu_table *table, uint64_t window, range numbers,
                  size_t divisor_count) {
    target into = {.table = table,
                   .window = window,
                   .first = numbers.lo,
                   .cells = numbers.hi - numbers.lo,
                   .products = products};
    small_multiply(products, into.first, into.cells, &table->small, &table->values, window);

    hit hits[BATCH];
    for (size_t from = SMALL_DIVISORS; from < divisor_count; from += BATCH)
        put_hits(into, false, hits,
                 find_hits(hits, into, from, least(BATCH, divisor_count - from)));
}

void cpu_tile_multiply(cpu_worker *worker, const cpu_table *table, const table_tile *tile,
                       size_t segment, size_t near_count) {
    uint64_t origin = tile->lo - tile->halo, start = segment * SEGMENT;
    uint64_t end = least(start + SEGMENT, table_cells(tile, table->values.piece.subtracts));
    cpu_multiply(worker->products, table, tile->window, (range){origin + start, origin + end},
                 near_count);
    if (near_count == tile->divisor_count) return;

    /* A bucket's entries are multiples of 1, whose cells count from the start of the tile. */
    const uint32_t *bucket = bucket_of(worker, segment);
    target into = {.table = table, .first = start, .products = worker->products};
    put_entries(into, false, (table_divisor){.value = 1}, bucket, worker->bucket_ends[segment],
                bucket + BUCKET_ENTRIES_AHEAD);
}
