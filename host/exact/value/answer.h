/* One n: a quick upper bound, the search below it, and the checked formula. */
#pragma once

#include "exact/value/search.h"

/* About how long that takes, in the units of value_work. `text` reads as n, or is NULL. */
icx_status answer_work(double *result, uint128 n, const char *text, monitor *watch);
icx_status answer_find(icx_formula **result, value_search *search, uint128 n, const char *text);
