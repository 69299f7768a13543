#include "bound/binary.h"
#include "study/study.h"

icx_status study_division(division_study *result, const mpz_t n, uint64_t prime, double percent) {
    *result = (division_study){0};
    if (mpz_sgn(n) <= 0 || prime < 2)
        return REFUSE("n must be at least 1, and a divisor at least 2");
    if (!(percent >= 0 && percent <= 100))
        return REFUSE("the threshold must be from 0 to 100 percent");
    mpz_t rest;
    mpz_init_set(rest, n);
    icx_status status = ICX_OK;
    while (status == ICX_OK && !binary_is_nice(rest, percent) && mpz_cmp_ui(rest, prime) >= 0) {
        uint64_t remainder = mpz_tdiv_q_ui(rest, rest, prime);
        status = LIST_PUSH(&result->steps,
                           (division_step){remainder, mpz_popcount(rest), mpz_sizeinbase(rest, 2)});
    }
    result->reached = binary_is_nice(rest, percent);
    mpz_clear(rest);
    return status;
}
