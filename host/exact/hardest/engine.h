/* From a range to its hard numbers, in three steps: the sieve, a quick search for a cheap formula,
 * and the exact search. Only the first differs between the backends; the reference skips the
 * second. */
#pragma once

#include "shared/run/job.h"

/* Keeps `work`. */
job_method hardest_method(const job *work);
