/* Section 5: divisions that make a number's binary digits cheap. */
#include "bounds/number/binary.h"
#include "paper/claims/sections.h"
#include "shared/math/sieve.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_BITS = 1000, MOST_REMAINDERS = 16 };

static icx_status check_all_ones(claims *all, mpz_t n) {
    small_table table = {.f = sieve_values(4), .size = 4};
    uint64_t holding = 0;
    for (int bits = 2; bits <= MOST_BITS; bits++) {
        mpz_ui_pow_ui(n, 2, bits);
        mpz_sub_ui(n, n, 1);
        double bound = 6 + 2.5 * number_log3(n) * log2(3);
        chain path = {0};
        icx_status status = chain_divide(&path, n, 3);
        if (status == ICX_OK) status = binary_chain(&path, n);
        holding += (double)chain_ones(&path, &table) <= bound;
        free(path.steps.items);
        TRY(status);
    }
    claim_all(all, holding, MOST_BITS - 1,
              "one division by 3 gives 6 + 2.5 log2 n for n = 2^k - 1, k <= 1000");
    return ICX_OK;
}

/* How many divisions make n nice, and their remainders. */
static icx_status divide(uint64_t *steps, char remainders[MOST_REMAINDERS], const char *n,
                         uint64_t prime) {
    icx_division_study *study = NULL;
    TRY(icx_study_division(&study, n, ICX_USUAL_DIVISION_PERCENT,
                           &(icx_options){.primes = {.primes = {prime}, .count = 1}}));
    *steps = study->runs->step_count;
    size_t shown = least(*steps, MOST_REMAINDERS - 1);
    for (size_t i = 0; i < shown; i++)
        remainders[i] = (char)('0' + study->runs->steps[i].remainder);
    remainders[shown] = '\0';
    icx_study_free(study);
    return ICX_OK;
}

static icx_status check_examples(claims *all, mpz_t n) {
    static const struct {
        int prime;
        const char *remainder, *enough;
    } others[] = {{5, "4", "no"}, {7, "6", "no"}, {11, "5", "yes"}};
    uint64_t steps = 0;
    char remainders[MOST_REMAINDERS];
    TRY(divide(&steps, remainders, "2^102-2^100-2", 3));
    claim_count(all, "2", steps, "divisions by 3 for 2^102 - 2^100 - 2");

    const char *large = "2^3000-2^2975-2^2807-1";
    TRY(number_parse(n, large));
    TRY(divide(&steps, remainders, large, 3));
    claim_count(all, "9", steps, "divisions by 3 for n = 2^3000 - 2^2975 - 2^2807 - 1");
    claim_text(all, "222222220", remainders, "their remainders");
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        TRY(divide(&steps, remainders, large, others[i].prime));
        claim_count(all, others[i].remainder, mpz_tdiv_ui(n, others[i].prime), "n mod %d",
                    others[i].prime);
        claim_text(all, others[i].enough, steps == 1 ? "yes" : "no", "one division by %d is enough",
                   others[i].prime);
    }
    claim_count(all, "6", mpz_tdiv_ui(n, 11), "k in (n - k) / 11");
    claim_explain(all, mpz_tdiv_ui(n, 11) == 5, "a misprint: the same sentence has n mod 11 = 5");
    return ICX_OK;
}

icx_status claims_of_section5(claims *all) {
    all->section = "5";
    mpz_t n;
    mpz_init(n);
    icx_status status = check_all_ones(all, n);
    if (status == ICX_OK) status = check_examples(all, n);
    mpz_clear(n);
    return status;
}
