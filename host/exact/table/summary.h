/* From a table's tally to its public result. */
#pragma once

#include "shared/run/record.h"
#include "shared/run/tally.h"

icx_status table_result_new(icx_table_result **result, const record *state);
