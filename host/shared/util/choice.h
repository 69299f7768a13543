/* A word out of a fixed list, such as the name of a backend. */
#pragma once

#include "icx.h"

/* The index of `value` among `names`. A refusal lists them, and calls the value `what`. */
icx_status choice_find(int *result, const char *value, const char *what, const char *const *names,
                       size_t count);
