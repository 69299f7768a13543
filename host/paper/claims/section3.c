/* Section 3: Guy's method, by the share of each digit. */
#include "paper/claims/sections.h"
#include "shared/util/integers.h"

#include <math.h>
#include <stdio.h>

static icx_status check_proposition(claims *all) {
    all->section = "3.2";
    icx_digits_study study;
    TRY(icx_study_digits(&study, 10, 14, 100, NULL));
    char computed[48];
    snprintf(computed, sizeof computed, "%.3f > %.3f", study.unbalanced, study.hoeffding);
    claim_text(all, "holds", study.unbalanced <= study.hoeffding ? "holds" : computed,
               "unbalanced share <= exp(-2 k eps^2), at b = 10, k = 100, eps = 4%%");
    claim_explain(all, study.unbalanced <= study.hoeffding_all_digits,
                  "the proof bounds one digit on one side; the statement needs a factor 2b");
    return ICX_OK;
}

icx_status claims_of_section3(claims *all) {
    static const struct {
        double percent;
        const char *constant;
    } rows[] = {{50, "3.962407"}, {75, "4.358647"}, {54, "4.02581"},   {53, "4.00997"},
                {52, "3.99411"},  {51, "3.97826"},  {50.1, "3.96399"}, {50.01, "3.962565"}};
    TRY(check_proposition(all));
    all->section = "3.4";
    icx_digits_study study;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        TRY(icx_study_digits(&study, 2, rows[i].percent, 1, NULL));
        claim_real(all, rows[i].constant, study.constant, "Guy's constant with %g%% ones",
                   rows[i].percent);
        if (rows[i].percent == 53)
            claim_explain(all, fabs(study.constant - 4.00997) < 2e-5, "a slip in the last digit");
    }
    TRY(icx_study_digits(&study, 2, 54, 1, NULL));
    claim_bound(all, "0.342", study.summand_exponent, "summand exponent with 54%% ones");
    claim_real(all, "0.004622", study.deviation_exponent,
               "large-deviation exponent with 54%% ones");

    icx_options plain = {.backend = BACKEND_CPU};
    icx_base_result *binary = NULL;
    TRY(icx_base(&binary, 2, &plain));
    claim_real(all, "1.3448", binary->alpha, "alpha in base 2");
    icx_base_free(binary);
    return ICX_OK;
}
