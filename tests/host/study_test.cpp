#include "support.h"

extern "C" {
#include "paper/claims/claims.h"
}

#include <algorithm>
#include <cmath>

namespace {

TEST(Study, DivisorPairsMatchTheTable) {
    const Bytes &f = reference_values();
    icx_divisors_study *study = nullptr;
    ASSERT_OK(icx_study_divisors(&study, 1000000, nullptr));
    EXPECT_GT(study->pair_count, 3000U);
    EXPECT_EQ(study->proved, study->pair_count);
    for (size_t i = 0; i < study->pair_count; i++) {
        const icx_divisor_pair pair = study->pairs[i];
        ASSERT_EQ(pair.sum_ones, f[pair.base + pair.residue]);
        ASSERT_EQ(f[pair.base * pair.witness + pair.residue] - f[pair.witness], f[pair.base] + 1);
    }
    icx_study_free(study);
}

TEST(Study, UnbalancedShareMatchesACount) {
    for (const auto &[base, length] : std::map<int, int>{{2, 15}, {3, 10}, {4, 8}, {6, 3}})
        for (int percent : {0, 20, 25, 40, 54, 75, 100}) {
            const int strings = static_cast<int>(std::lround(std::pow(base, length)));
            int unbalanced = 0;
            for (int string = 0; string < strings; string++) {
                std::vector<int> counts(base);
                for (int i = 0, rest = string; i < length; i++, rest /= base) counts[rest % base]++;
                bool far = false;
                for (int count : counts)
                    far |= 100 * std::abs(count * base - length) >=
                           length * std::abs(percent * base - 100);
                unbalanced += far;
            }
            icx_digits_study study;
            ASSERT_OK(icx_study_digits(&study, base, percent, length, nullptr));
            EXPECT_NEAR(study.unbalanced, static_cast<double>(unbalanced) / strings, 1e-12)
                << base << " " << percent;
        }
}

TEST(Study, SummandTotalsMatchPlainLoops) {
    const Bytes &f = reference_values();
    const uint64_t limit = 30000, largest[] = {0, 1, 2, 3, 4};
    Counts extreme(largest, largest + 5);
    while (extreme.size() < 60) extreme.push_back(3 * extreme[extreme.size() - 3]);
    const double constant = 3.3;
    uint64_t by_kmax = 0, tried = 0, improved = 0;
    for (uint64_t n = 2; n <= limit; n++) {
        int k = f[n - 1] / 2;
        while (k > 0 && extreme[k] + extreme[f[n - 1] - k] < n) k--;
        const auto bound = static_cast<uint64_t>(std::ceil(2 * std::pow(n, constant / 3 - 1)));
        by_kmax += extreme[k];
        tried += std::min(bound, extreme[k]);
        improved += bound < extreme[k];
    }
    icx_summands_study *study = nullptr;
    ASSERT_OK(icx_study_summands(&study, limit, &constant, 1, nullptr));
    const icx_summand_bound &uniform = study->bounds[study->bound_count - 1];
    EXPECT_STREQ(uniform.name, "uniform 3.3");
    EXPECT_EQ(study->tried_by_kmax, by_kmax);
    EXPECT_EQ(uniform.tried[1], tried);
    EXPECT_EQ(uniform.improved[1], improved);
    icx_study_free(study);
}

TEST(Study, GreedyConstantsMatchALongRun) {
    for (const auto &[modulus, method] :
         std::map<int, const char *>{{2, "binary"}, {6, "steinerberger"}, {2310, "shriver"}}) {
        double constant = 0;
        icx_formula *run = nullptr;
        ASSERT_OK(icx_study_greedy(&constant, modulus, nullptr));
        ASSERT_OK(icx_bound(&run, "13^20000+17^18000", method, nullptr));
        EXPECT_NEAR(constant, static_cast<double>(run->ones) / run->log3_n, 0.012);
        icx_formula_free(run);
    }
}

TEST(Claims, OnlyAnExplainedDifferenceIsAnErratum) {
    claims all = {};
    claim_real(&all, "1.23", 1.2351, "near");
    claim_real(&all, "1.23", 1.241, "far");
    claim_bound(&all, "1.23", 1.231, "on the wrong side");
    claim_all(&all, 9, 10, "nearly all");
    claim_count(&all, "6", 7, "wrong for another reason");
    claim_explain(&all, false, "reason");
    claim_count(&all, "6", 5, "wrong");
    claim_explain(&all, true, "reason");
    std::vector<claim_status> statuses;
    for (size_t i = 0; i < all.list.count; i++) statuses.push_back(all.list.items[i].status);
    EXPECT_EQ(statuses, (std::vector{CLAIM_AGREES, CLAIM_DIFFERS, CLAIM_DIFFERS, CLAIM_DIFFERS,
                                     CLAIM_DIFFERS, CLAIM_ERRATUM}));
    free(all.list.items);
}

} // namespace
