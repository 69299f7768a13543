/* A GPU run guards itself: the CPU recomputes seeded parts of the very launches that give the
 * result. This decides when, so that it takes little time, and what a mismatch means. */
#pragma once

#include "shared/core/monitor.h"
#include "shared/util/integers.h"

/* One for each device. */
typedef struct guard {
    int device;
    uint64_t random;
    double opened, spent, check_start; /* seconds */
    monitor *watch;
} guard;

void guard_init(guard *result, int device, monitor *watch);
/* Whether the checks so far have left time for another. The first is always due. */
bool guard_is_due(const guard *self);
uint64_t guard_pick(guard *self, range within);

/* A check lies between these two. */
void guard_begin(guard *self);
/* Unless the two agreed on `what`, fails, and marks all that the run has computed as suspect. */
icx_status guard_end(guard *self, bool agreed, const char *what, range part);
