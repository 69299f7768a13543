/* A table as a range job: its numbers go to an engine, and their tallies add. */
#pragma once

#include "shared/run/job.h"

extern const job_kind table_kind;

/* Refuses a range that is empty or too far, and what a run that gives its values cannot do. */
icx_status table_check(uint64_t from, uint64_t to, bool gives_values, const icx_options *options);
