/* Section 2: Theorem 2.1, and alpha and C_avg from the bases 2^i 3^j. */
#include "paper/claims/sections.h"
#include "shared/util/integers.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

typedef struct published_base {
    uint64_t base;
    const char *m[3], *alpha, *sum, *c_avg, *c_avg_log3;
} published_base;

static const published_base published[] = {
    {2239488, .m = {"48399164638047", "33606823799088", "23231513379231"}, .alpha = "1.230175"},
    {3359232, .sum = "166991500", .c_avg = "3.30808", .c_avg_log3 = "3.63430"},
    {40310784, .sum = "2326006662", .c_avg = "3.29497", .c_avg_log3 = "3.61989"},
    {53747712, .m = {"50903564566217859", "35271975106952037", "24493392174530898"},
     .alpha = "1.222911236"},
    {80621568, .alpha = "1.22188", .c_avg = "3.29180", .c_avg_log3 = "3.61642"}};

static const struct {
    uint64_t limit;
    const char *base;
} published_best[] = {{3188646, "2239488"}, {57395628, "53747712"}, {100663296, "80621568"}};

typedef struct sweep_state {
    claims *all;
    double best_alpha;
    uint64_t best_base;
} sweep_state;

static void check_base(claims *all, const published_base *row, const icx_base_result *result) {
    const char *m[] = {result->m0, result->m1, result->m2};
    all->section = "2.1";
    for (int j = 0; j < 3 && row->m[j]; j++)
        claim_text(all, row->m[j], m[j], "m%d in base %" PRIu64, j, row->base);
    if (row->alpha) claim_real(all, row->alpha, result->alpha, "alpha in base %" PRIu64, row->base);
    all->section = "2.2";
    if (row->sum) claim_text(all, row->sum, result->sum, "sum of D in base %" PRIu64, row->base);
    if (!row->c_avg) return;
    claim_real(all, row->c_avg, result->c_avg, "C_avg in base %" PRIu64 ", in ln", row->base);
    claim_real(all, row->c_avg_log3, result->c_avg_log3, "C_avg in base %" PRIu64 ", in log3",
               row->base);
}

static icx_status receive(void *context, const icx_base_result *result) {
    sweep_state *state = context;
    if (result->alpha < state->best_alpha) {
        state->best_alpha = result->alpha;
        state->best_base = result->base;
    }
    for (size_t i = 0; i < COUNT_OF(published); i++)
        if (published[i].base == result->base) check_base(state->all, &published[i], result);
    state->all->section = "2.1";
    for (size_t i = 0; i < COUNT_OF(published_best); i++)
        if (published_best[i].limit == result->base)
            claim_count(state->all, published_best[i].base, state->best_base,
                        "best base for alpha up to %" PRIu64, result->base);
    return ICX_OK;
}

static void check_theorem(claims *all, const icx_divisors_study *study) {
    all->section = "2.1";
    size_t pairs = study->pair_count;
    claim_all(all, study->proved, pairs, "Theorem 2.1: D(b, r) = f(b) + 1 for b < 10^12");
    claim_all(all, study->plain_bases, study->bases, "f(2^v 3^w) = 2v + 3w for those b");
    claim_count(all, "372", study->checked_misses, "pairs with f(b + r) != f(b) + 1, b < 5*10^8");
    claim_count(all, "372", study->first_pass_misses, "the same over the stated range, b < 10^12");
    claim_explain(all, study->first_pass_misses > study->checked_misses,
                  "the authors' count covers only b < 5*10^8");
    claim_all(all, study->checked_second_pass, study->checked_misses,
              "f(2b + r) = f(b) + 3 for those 372 pairs");
    claim_all(all, study->by_witness[1], pairs - study->first_pass_misses,
              "f(b + r) = f(b) + 1 gives D >= f(b) + 1");
    claim_explain(
        all, study->proved == pairs,
        "f(1) = 1, so it gives only D >= f(b); other n are witnesses, and the theorem stands");
}

icx_status claims_of_section2(claims *all, const icx_options *options) {
    icx_divisors_study *study = NULL;
    TRY(icx_study_divisors(&study, ICX_DIVISORS_STATED_LIMIT, options));
    check_theorem(all, study);
    icx_study_free(study);

    sweep_state state = {.all = all, .best_alpha = INFINITY};
    return icx_sweep(receive, &state, published_best[COUNT_OF(published_best) - 1].limit, options);
}
