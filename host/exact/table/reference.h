/* The textbook sieve with kMax, which shares no arithmetic with the other backends. */
#pragma once

#include "shared/run/tally.h"

enum { REFERENCE_PAD = 1 << 16 }; /* above every kMax that fits into memory */

/* f[n] for n < count, where count >= 2; with subtraction, all but the last REFERENCE_PAD are exact.
 * `exceptions` and `watch` may be NULL. */
icx_status reference_sieve(uint8_t *f, uint64_t count, bool subtracts, exception_list *exceptions,
                           monitor *watch);
