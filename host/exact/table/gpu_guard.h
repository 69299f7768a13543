/* Recomputes a run of values from a GPU's tile, from the same inputs, by the plain definition. A
 * table that is wrong anywhere has a first wrong tile, whose inputs are right. */
#pragma once

#include "exact/table/divisors.h"
#include "kernels.h"
#include "shared/run/guard.h"

/* `tile` was the witness of the last launch. */
icx_status table_guard_tile(guard *checks, gpu_table *device, const table_tile *tile,
                            const table_piece *piece, const divisor_list *divisors);
