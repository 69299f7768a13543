/* Guy's Horner scheme in base 2, and the paper's section 5, which first divides by 3. */
#pragma once

#include "exact/formula/chain.h"

/* The share of 1s among the binary digits of n >= 1 is at most `percent`. */
bool binary_is_nice(const mpz_t n, double percent);

icx_status binary_chain(chain *result, const mpz_t n);
/* Divides by 3 until n is nice, then goes on in binary. Consumes n. */
icx_status binary_chain_after_divisions(chain *result, mpz_t n);
