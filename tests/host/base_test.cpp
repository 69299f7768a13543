#include "support.h"

extern "C" {
#include "bounds/base/sums.h"
#include "shared/math/sieve.h"
}

#include <cmath>
#include <numeric>

namespace {

using Base = std::unique_ptr<icx_base_result, decltype(&icx_base_free)>;

Base base(uint64_t b) {
    icx_base_result *result = nullptr;
    EXPECT_OK(icx_base(&result, b, options({{"backend", "cpu"}}).get()));
    return {result, icx_base_free};
}

// Sections 2.1 and 2.2 of the paper.
TEST(Base, GivesThePublishedSums) {
    const Base main_job = base(53747712);
    EXPECT_STREQ(main_job->m0, "50903564566217859");
    EXPECT_STREQ(main_job->m1, "35271975106952037");
    EXPECT_STREQ(main_job->m2, "24493392174530898");
    EXPECT_STREQ(decimal_upward(main_job->alpha, 9).text, "1.222911236");
    EXPECT_STREQ(base(3359232)->sum, "166991500");
    EXPECT_STREQ(base(40310784)->sum, "2326006662");
}

TEST(Base, BoundsAreRoundedUpward) {
    for (uint64_t b = 2; b < 200; b++) {
        const Base result = base(b);
        long double sum = 0, powers = 0;
        for (int cost = 0; cost < ICX_COSTS; cost++) {
            sum += static_cast<long double>(cost) * result->histogram[cost];
            powers += result->histogram[cost] * powl(3, cost / 3.0L);
        }
        const std::pair<double, long double> bounds[] = {
            {result->alpha, logl(powers) / logl(b) - 1},
            {result->c_avg, sum / b / logl(b)},
            {result->c_avg_log3, sum / b / logl(b) * logl(3)}};
        for (const auto &[found, precise] : bounds) {
            ASSERT_GE(found, precise - 1e-18L) << b;
            ASSERT_LT(std::nextafter(found, 0), precise + 1e-18L) << b;
        }
    }
    EXPECT_STREQ(decimal_upward(1.0001, 2).text, "1.01");
}

TEST(Base, CpuMatchesTheReference) {
    for (uint64_t b = 2; b < 300; b++)
        ASSERT_EQ(base_record(b, {{"backend", "cpu"}}), base_record(b, {{"backend", "reference"}}));
    for (uint64_t b : {131071, 510510, 4354560, 6 * 65521}) {
        const std::string expected = base_record(b, {{"backend", "reference"}});
        for (const char *threads : {"1", "2", "7"})
            EXPECT_EQ(base_record(b, {{"backend", "cpu"}, {"threads", threads}}), expected);
    }
}

TEST(Base, CpuMatchesTheReferenceOnTilesOfHugeBases) {
    Random random(3);
    for (uint64_t b :
         {9142485811200ULL, 1000000000000000000ULL, 897612484786617600ULL, 614889782588491410ULL,
          131071ULL * 131063 * 65521 * 6, 1447ULL * 1447 * 1447 * 1439 * 1439 * 72}) {
        const uint64_t lo = random.between(0, b - 200000);
        for (range part : {range{lo, lo + random.between(60000, 120000)}, range{b - 77, b}})
            EXPECT_EQ(base_counts(b, part, {{"backend", "cpu"}}),
                      base_counts(b, part, {{"backend", "reference"}}))
                << b;
    }
}

TEST(Base, EveryCostFitsItsType) {
    const uint8_t *f = sieve_values(SIEVE_SIZE);
    int dearest_digit = 0;
    for (int p = 2; p <= ICX_MAX_PRIME; p++) {
        dearest_digit = std::max<int>(dearest_digit, f[p - 1]);
        const double most_steps = std::log(ICX_MAX_BASE) / std::log(p);
        ASSERT_LT(dearest_digit * most_steps, UINT8_MAX) << p;
        ASSERT_LT((dearest_digit + f[p]) * most_steps, ICX_COSTS) << p;
    }
}

TEST(Base, StepsRebuildTheResidueAtItsCost) {
    Random random(4);
    for (uint64_t b : {97ULL, 53747712ULL, 9142485811200ULL})
        for (int i = 0; i < 20; i++) {
            const uint64_t residue = random.between(0, b - 1);
            icx_step steps[ICX_MAX_STEPS];
            size_t count = 0;
            ASSERT_OK(icx_residue(steps, &count, b, residue));
            uint64_t place = 1, rebuilt = 0, cost = 0;
            for (size_t k = 0; k < count; place *= steps[k++].prime)
                rebuilt += place * steps[k].digit, cost += steps[k].cost;
            EXPECT_EQ(place, b);
            EXPECT_EQ(rebuilt, residue);
            EXPECT_EQ(base_counts(b, {residue, residue + 1}, {{"backend", "reference"}})[cost], 1U);
        }
}

TEST(Base, RefusesWhatIsPastTheLimits) {
    icx_base_result *result = nullptr;
    for (uint64_t b : {uint64_t{0}, uint64_t{1}, uint64_t{131101}, ICX_MAX_BASE + 2})
        EXPECT_EQ(icx_base(&result, b, nullptr), ICX_REFUSED);
}

TEST(Search, EstimatesLieWithinTheirErrors) {
    for (const std::string goal : {"c-avg", "alpha"}) {
        icx_search_result *found = nullptr, *again = nullptr;
        ASSERT_OK(icx_search(&found, 30000, goal.c_str(),
                             options({{"primes", "2,3,5,7,31"}, {"samples", "4096"}}).get()));
        ASSERT_OK(icx_search(
            &again, 30000, goal.c_str(),
            options({{"primes", "2,3,5,7,31"}, {"samples", "4096"}, {"threads", "3"}}).get()));
        ASSERT_GT(found->count, 500U);
        for (size_t i = 0; i < found->count; i++) {
            const icx_estimate entry = found->estimates[i];
            const Base exact = base(entry.base);
            ASSERT_NEAR(entry.estimate, goal == "alpha" ? exact->alpha : exact->c_avg_log3,
                        5 * entry.error)
                << entry.base;
            ASSERT_LT(entry.error, 0.02);
            ASSERT_EQ(entry.estimate, again->estimates[i].estimate);
        }
        icx_search_free(found);
        icx_search_free(again);
    }
}

} // namespace
