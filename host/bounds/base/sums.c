#include "bounds/base/sums.h"

#include "shared/run/runner.h"
#include "shared/util/number.h"

#include <math.h>
#include <mpfr.h>
#include <stdlib.h>
#include <string.h>

enum { PRECISION = 320, MAX_DIGITS = 80 }; /* a sum is below 2^64 3^(ICX_COSTS / 3) */

typedef struct base_result {
    icx_base_result view;
    uint64_t histogram[ICX_COSTS];
    char sum[MAX_DIGITS], m[3][MAX_DIGITS];
} base_result;

/* Every operation rounds so that the result can only grow. */
static void set_bounds(icx_base_result *view, const mpz_t sum, mpz_t m[3]) {
    mpfr_t log_base, total, term;
    mpfr_inits2(PRECISION, log_base, total, term, (mpfr_ptr)NULL);
    mpfr_log_ui(log_base, view->base, MPFR_RNDD);

    mpfr_set_z(total, sum, MPFR_RNDU);
    mpfr_div_ui(total, total, view->base, MPFR_RNDU);
    mpfr_div(total, total, log_base, MPFR_RNDU);
    view->c_avg = mpfr_get_d(total, MPFR_RNDU);
    mpfr_log_ui(term, 3, MPFR_RNDU);
    mpfr_mul(total, total, term, MPFR_RNDU);
    view->c_avg_log3 = mpfr_get_d(total, MPFR_RNDU);

    mpfr_set_zero(total, 1);
    for (unsigned long j = 0, power = 1; j < 3; j++, power *= 3) {
        mpfr_set_ui(term, power, MPFR_RNDU);
        mpfr_cbrt(term, term, MPFR_RNDU);
        mpfr_mul_z(term, term, m[j], MPFR_RNDU);
        mpfr_add(total, total, term, MPFR_RNDU);
    }
    mpfr_log(total, total, MPFR_RNDU);
    mpfr_div(total, total, log_base, MPFR_RNDU);
    mpfr_sub_ui(total, total, 1, MPFR_RNDU);
    view->alpha = mpfr_get_d(total, MPFR_RNDU);
    mpfr_clears(log_base, total, term, (mpfr_ptr)NULL);
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
}

static void set_sums(base_result *result) {
    mpz_t sum, m[3], term;
    mpz_inits(sum, m[0], m[1], m[2], term, NULL);
    for (unsigned long cost = 0; cost < ICX_COSTS; cost++) {
        mpz_set_ui(term, cost);
        mpz_addmul_ui(sum, term, result->histogram[cost]);
        mpz_ui_pow_ui(term, 3, cost / 3);
        mpz_addmul_ui(m[cost % 3], term, result->histogram[cost]);
    }
    mpz_get_str(result->sum, 10, sum);
    for (int j = 0; j < 3; j++) mpz_get_str(result->m[j], 10, m[j]);
    if (result->view.run->complete) set_bounds(&result->view, sum, m);
    mpz_clears(sum, m[0], m[1], m[2], term, NULL);
}

icx_status base_result_new(icx_base_result **result, const record *state) {
    base_result *self = malloc(sizeof *self);
    icx_run *run = self ? runner_describe(state) : NULL;
    if (!run) {
        free(self);
        return OUT_OF_MEMORY();
    }
    memcpy(self->histogram, ((const tally *)state->found)->counts, sizeof self->histogram);
    self->view = (icx_base_result){.run = run,
                                   .base = state->work.span.hi,
                                   .histogram = self->histogram,
                                   .sum = self->sum,
                                   .m0 = self->m[0],
                                   .m1 = self->m[1],
                                   .m2 = self->m[2],
                                   .alpha = NAN,
                                   .c_avg = NAN,
                                   .c_avg_log3 = NAN};
    set_sums(self);
    *result = &self->view;
    return ICX_OK;
}

void icx_base_free(icx_base_result *result) {
    if (result) free((void *)result->run);
    free(result);
}
