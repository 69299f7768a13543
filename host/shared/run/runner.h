/* Runs a job: threads, devices, shards, checkpoints and progress, for bases and tables alike. */
#pragma once

#include "shared/run/record.h"

/* The caller clears the result either way. */
icx_status runner_run(record *result, job work, job_method method, const icx_options *options);

/* The public form of a record. Free it with free(); NULL if memory ran out. */
icx_run *runner_describe(const record *state);
