/* How a job splits into shards. It depends on the job alone, so that all machines agree. */
#pragma once

#include "shared/run/job.h"

range shard_range(const job *work, uint64_t index, uint64_t count);
