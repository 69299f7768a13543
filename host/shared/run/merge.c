#include "shared/run/merge.h"

#include "shared/run/shard.h"

#include <inttypes.h>

enum { MOST_GAPS_NAMED = 8 };

/* Only the union is kept while merging, so the culprit is found by reading the parts again. */
static icx_status refuse_overlap(range shared, const char *const *texts, const char *const *names,
                                 size_t later, const job_kind *kind) {
    size_t earlier = 0;
    for (; earlier < later; earlier++) {
        record part;
        TRY(record_from_text(&part, texts[earlier], names[earlier],
                             (const job_kind *[]){kind, NULL}));
        range both = ranges_first_held(&part.done, shared);
        record_clear(&part);
        if (range_is_empty(both)) continue;
        shared = both;
        break;
    }
    return REFUSE("'%s' and '%s' overlap: both cover %" PRIu64 " to %" PRIu64, names[earlier],
                  names[later], shared.lo, shared.hi - 1);
}

static uint64_t shard_of(const record *whole, uint64_t n) {
    range search = {0, whole->shard_count - 1};
    while (search.lo < search.hi) {
        uint64_t middle = search.lo + (search.hi - search.lo) / 2;
        if (shard_range(&whole->work, middle, whole->shard_count).hi <= n)
            search.lo = middle + 1;
        else
            search.hi = middle;
    }
    return search.lo;
}

static icx_status refuse_gaps(const record *whole) {
    error_write("the files leave gaps:");
    range gap = ranges_first_missing(&whole->done, whole->work.span);
    for (int named = 0; !range_is_empty(gap); named++) {
        if (named == MOST_GAPS_NAMED) return REFUSE("%s, and more", icx_error());
        uint64_t shard = shard_of(whole, gap.lo);
        gap.hi = least(gap.hi, shard_range(&whole->work, shard, whole->shard_count).hi);
        error_write("%s%s shard %" PRIu64 "/%" PRIu64 " is missing %" PRIu64 " to %" PRIu64,
                    icx_error(), named ? "," : "", shard, whole->shard_count, gap.lo, gap.hi - 1);
        gap = ranges_first_missing(&whole->done, (range){gap.hi, whole->work.span.hi});
    }
    return ICX_REFUSED;
}

static icx_status add_part(record *whole, const record *part, const char *const *texts,
                           const char *const *names, size_t index) {
    if (!record_same_job(whole, part))
        return REFUSE("'%s' and '%s' are from different jobs: `%s` and `%s`", names[0],
                      names[index], record_job_name(whole).text, record_job_name(part).text);
    for (size_t i = 0; i < part->done.count; i++) {
        range shared = ranges_first_held(&whole->done, part->done.items[i]);
        if (!range_is_empty(shared))
            return refuse_overlap(shared, texts, names, index, whole->work.kind);
        TRY(ranges_add(&whole->done, part->done.items[i]));
    }
    return whole->work.kind->add(whole->found, part->found, &whole->work);
}

icx_status merge_records(record *result, const char *const *texts, const char *const *names,
                         size_t count, const job_kind *const *kinds) {
    *result = (record){0};
    if (count == 0) return REFUSE("there is nothing to merge");
    TRY(record_from_text(result, texts[0], names[0], kinds));
    for (size_t i = 1; i < count; i++) {
        record part;
        TRY(record_from_text(&part, texts[i], names[i], kinds));
        icx_status status = add_part(result, &part, texts, names, i);
        record_clear(&part);
        TRY(status);
    }
    if (!record_is_complete(result)) return refuse_gaps(result);
    result->sources = SOURCE_MERGE;
    result->shard = 0;
    result->shard_count = 1;
    return ICX_OK;
}
