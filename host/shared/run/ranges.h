/* Sets of integers, as ascending ranges that do not touch. */
#pragma once

#include "shared/util/integers.h"
#include "shared/util/list.h"

#include <stdbool.h>

typedef LIST(range) range_set;

/* The first part of `within` that the set holds, or lacks. It is empty if there is none. */
range ranges_first_held(const range_set *set, range within);
range ranges_first_missing(const range_set *set, range within);
/* `part` must not overlap the set. */
icx_status ranges_add(range_set *set, range part);
uint64_t ranges_size(const range_set *set);

static inline bool range_is_empty(range part) { return part.lo >= part.hi; }
