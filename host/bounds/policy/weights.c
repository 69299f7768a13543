#include "bounds/policy/weights.h"

#include <pthread.h>
#include <stdio.h>

#include <mpfr.h>

enum { PRECISION = 128, CELLS = 1 << POLICY_LOG_BITS };
_Static_assert(POLICY_LOG_BITS + POLICY_SLOPE_BITS == POLICY_WEIGHT_BITS,
               "a fraction splits in two");

static policy_weights weights;

static void fill_powers(void) {
    MPFR_DECL_INIT(factor, PRECISION);
    MPFR_DECL_INIT(power, PRECISION);
    mpfr_set_ui(factor, 3, MPFR_RNDU);
    mpfr_rootn_ui(factor, factor, 3UL * POLICY_ONE, MPFR_RNDU);
    mpfr_set_ui(power, 1UL << POLICY_WEIGHT_BITS, MPFR_RNDU);
    for (int entry = 0; entry <= POLICY_TOP; entry++) {
        weights.of_entry[entry] = (uint32_t)mpfr_get_ui(power, MPFR_RNDU);
        mpfr_mul(power, power, factor, MPFR_RNDU);
    }
}

static void fill_logarithms(void) {
    MPFR_DECL_INIT(unit, PRECISION); /* what ln x is multiplied by */
    MPFR_DECL_INIT(x, PRECISION);
    mpfr_log_ui(unit, 3, MPFR_RNDD);
    mpfr_ui_div(unit, 3UL * POLICY_ONE * POLICY_LOG_SCALE, unit, MPFR_RNDU);
    for (unsigned long cell = 0; cell <= CELLS; cell++) {
        mpfr_set_ui_2exp(x, CELLS + cell, -POLICY_LOG_BITS, MPFR_RNDU);
        mpfr_log(x, x, MPFR_RNDU);
        mpfr_mul(x, x, unit, MPFR_RNDU);
        *(cell < CELLS ? &weights.log[cell] : &weights.log_of_two) =
            (uint32_t)mpfr_get_ui(x, MPFR_RNDU);
        mpfr_div_ui(x, unit, CELLS + cell, MPFR_RNDU);
        if (cell < CELLS) weights.slope[cell] = (uint32_t)mpfr_get_ui(x, MPFR_RNDU);
    }
}

static void fill(void) {
    fill_powers();
    fill_logarithms();
}

const policy_weights *policy_weights_get(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill);
    return &weights;
}
