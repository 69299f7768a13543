/* Formulas from the shape of n, which no chain of small divisions sees: perfect powers, the
 * algebraic factors of x^k - 1 and x^k + 1, and divisor pairs where n or a neighbour factors
 * cheaply. */
#pragma once

#include "exact/formula/workshop.h"

/* The calls below share this effort, and give plain chains once it is spent. */
void structure_allow_effort(workshop *shop, const mpz_t n);
icx_status structure_formula(built *result, workshop *shop, const mpz_t n);
/* Replaces `best` if it finds fewer ones. n lies past the table. */
icx_status structure_improve(built *best, workshop *shop, const mpz_t n);
