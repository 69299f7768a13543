/* Integers that can pass 2^53 are decimal strings in JSON. */
#pragma once

#include "shared/util/integers.h"

#include <jansson.h>
#include <stdbool.h>

json_t *json_decimal(uint128 n);
bool json_read_decimal(uint128 *result, const char *digits);
bool json_read_word(uint64_t *result, const char *digits, uint64_t limit);
/* {k: values[k]} for the values that are not 0. */
json_t *json_sparse(const uint64_t *values, size_t count);

/* CRC-32 of a canonical form, so that a file survives tools that rewrite JSON. -1 on failure. */
json_int_t json_checksum(const json_t *value);

/* The value of the key `operations`. */
static inline const char *operations_name(bool subtracts) { return subtracts ? "+-*" : "+*"; }
