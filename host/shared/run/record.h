/* The state of a job: what is done, and what it gave. As JSON it is both a checkpoint and the
 * result of a shard; docs/long-runs.md has the format. */
#pragma once

#include "shared/run/job.h"
#include "shared/run/ranges.h"
#include "shared/run/sources.h"

typedef struct record {
    job work;
    uint64_t shard, shard_count;
    range_set done;
    void *found;      /* of the job's kind */
    unsigned sources; /* of `done`; see sources.h */
} record;

/* With nothing done. Clear the result even if this fails. */
icx_status record_init(record *result, job work, uint64_t shard, uint64_t shard_count);
void record_clear(record *state);
bool record_same_job(const record *a, const record *b);
/* The part of the shard's range that its result needs. */
range record_share(const record *state);
/* Whether it has the whole job, and not only a shard. */
bool record_is_complete(const record *state);
job_name record_job_name(const record *state);

/* Without its sources, equal results have equal texts. The caller frees the text; NULL if memory
 * ran out. */
char *record_to_text(const record *state, bool with_sources);
/* Takes a record, or a result that holds one, of one of the `kinds`, which end in NULL. `name`
 * labels it in refusals. */
icx_status record_from_text(record *result, const char *text, const char *name,
                            const job_kind *const *kinds);
