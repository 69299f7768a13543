#include "run/record.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

void record_clear(record *state) {
    free(state->done.items);
    tally_clear(&state->found);
    *state = (record){0};
}

bool record_same_job(const record *a, const record *b) {
    return a->work.kind == b->work.kind && a->work.span.lo == b->work.span.lo &&
           a->work.span.hi == b->work.span.hi;
}

bool record_is_complete(const record *state) {
    return range_is_empty(ranges_first_missing(&state->done, state->work.span));
}

job_name record_job_name(const record *state) {
    job_name name;
    range span = state->work.span;
    int length = state->work.kind == JOB_BASE
                     ? snprintf(name.text, sizeof name.text, "--base %" PRIu64, span.hi)
                     : snprintf(name.text, sizeof name.text, "table %" PRIu64, span.hi - 1);
    if (span.lo)
        length +=
            snprintf(name.text + length, sizeof name.text - length, " --from %" PRIu64, span.lo);
    if (state->shard_count > 1)
        snprintf(name.text + length, sizeof name.text - length, " --shard %" PRIu64 "/%" PRIu64,
                 state->shard, state->shard_count);
    return name;
}
