/* Joins shards into the record of the whole job. */
#pragma once

#include "shared/run/record.h"

/* Refuses mixed jobs, overlaps and gaps. The caller clears the result either way. */
icx_status merge_records(record *result, const char *const *texts, const char *const *names,
                         size_t count, const job_kind *const *kinds);
