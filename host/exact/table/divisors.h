/* The factors that products need: those that no product builds optimally (primes, 46, 55, ...). */
#pragma once

#include "shared/core/monitor.h"
#include "table_tile.h"

typedef LIST(table_divisor) divisor_list;

/* All of them up to `limit`, ascending. */
icx_status divisors_find(divisor_list *result, uint64_t limit, monitor *watch);
/* How many have a square below `end`. */
uint32_t divisors_needed(const divisor_list *divisors, uint64_t end);
