/* f(n) for small n, by the plain sieve: the seed that every other computation grows from. */
#pragma once

#include <stdint.h>

enum { SIEVE_SIZE = 1 << 17 };

/* f(n) for all n < count <= SIEVE_SIZE, with f(0) = 0. The table is shared and never freed. */
const uint8_t *sieve_values(uint64_t count);
