/* How much memory a run may use, and large blocks of it. */
#pragma once

#include "shared/core/options.h"

/* The option `memory`, or three quarters of what is free; never more than is free. */
uint64_t memory_budget(const icx_options *options);

/* Refuses unless `bytes`, with the program itself, fit that budget. `what` names the job. */
icx_status memory_require(uint64_t bytes, const char *what, const icx_options *options);

/* The least of what the system, every enclosing control group and the resource limits leave.
 * `root` stands before /proc and /sys: "" outside tests. */
uint64_t memory_available(const char *root);

/* Zeroed, in huge pages where the system has them; NULL on failure. */
void *memory_map(size_t size);
void memory_unmap(void *block, size_t size);
