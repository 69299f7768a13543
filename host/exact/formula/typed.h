/* The best formula from the shape of n, and from the expression that the user typed for it. */
#pragma once

#include "exact/formula/workshop.h"

/* Replaces `best` if it finds fewer ones. `text` reads as n, or is NULL. */
icx_status typed_improve(built *best, workshop *shop, const mpz_t n, const char *text);
