#include "shared/util/decimal.h"

#include <stdio.h>

#include <mpfr.h>

static decimal rounded(double value, int decimals, mpfr_rnd_t direction) {
    decimal result;
    MPFR_DECL_INIT(exact, 53);
    mpfr_set_d(exact, value, MPFR_RNDN);
    mpfr_snprintf(result.text, sizeof result.text, "%.*R*f", decimals, direction, exact);
    return result;
}

decimal decimal_upward(double value, int decimals) { return rounded(value, decimals, MPFR_RNDU); }
decimal decimal_downward(double value, int decimals) { return rounded(value, decimals, MPFR_RNDD); }
