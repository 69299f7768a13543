/* Runs a job: threads, devices, shards, checkpoints and progress, for bases and tables alike. */
#pragma once

#include "run/record.h"

/* `request` goes to `open` as it is. The caller clears the result either way. */
icx_status runner_run(record *result, const char **backend, job work, engine_opener *open,
                      const void *request, const icx_options *options);

/* The public form of a record. Free it with free(); NULL if memory ran out. */
icx_run *runner_describe(const record *state, const char *backend);
