#include "bounds/number/binary.h"

bool binary_is_nice(const mpz_t n, double percent) {
    return 100 * (double)mpz_popcount(n) <= percent * (double)mpz_sizeinbase(n, 2);
}

icx_status binary_chain(chain *result, const mpz_t n) {
    for (size_t bit = 0; bit + 1 < mpz_sizeinbase(n, 2); bit++)
        TRY(LIST_PUSH(&result->steps, (chain_step){2, (uint32_t)mpz_tstbit(n, bit)}));
    result->end = 1;
    return ICX_OK;
}

icx_status binary_chain_after_divisions(chain *result, mpz_t n) {
    while (mpz_cmp_ui(n, 3) >= 0 && !binary_is_nice(n, ICX_USUAL_DIVISION_PERCENT))
        TRY(chain_divide(result, n, 3));
    return binary_chain(result, n);
}
