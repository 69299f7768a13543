#include "support.h"

extern "C" {
#include "exact/value/low_defect.h"
#include "shared/math/extremes.h"
#include "shared/math/sieve.h"
}

#include <gmpxx.h>

#include <cmath>

namespace {

constexpr int kMostOnes = 41;

Settings subtracting(Settings settings) {
    settings["subtraction"] = "true";
    return settings;
}

const Settings cpu = subtracting({{"backend", "cpu"}}),
               reference = subtracting({{"backend", "reference"}});

// Prunes nothing: every sum, difference and product of two numbers, by their ones. 0 is "more".
const Bytes &by_all_formulas() {
    static const Bytes f = [] {
        Bytes ones(static_cast<size_t>(extremes_largest(kMostOnes)) + 1);
        std::vector<Counts> layers(kMostOnes + 1);
        layers[ones[1] = 1] = {1};
        for (int k = 2; k <= kMostOnes; k++)
            for (int left = 1; left <= k / 2; left++)
                for (uint64_t a : layers[left])
                    for (uint64_t b : layers[k - left])
                        for (uint64_t n : {a + b, a * b, std::max(a, b) - std::min(a, b)})
                            if (n && !ones.at(n)) {
                                ones[n] = k;
                                layers[k].push_back(n);
                            }
        return ones;
    }();
    return f;
}

const Bytes &subtracted_values() {
    static const Bytes values = table(0, 6000000, reference).values;
    return values;
}

Formula value(const std::string &n) {
    icx_formula *result = nullptr;
    EXPECT_OK(icx_value(&result, n.c_str(), options(cpu).get()));
    expect_sound(*result);
    return {result, icx_formula_free};
}

TEST(Subtraction, TheReferenceAndTheSeedEqualASearchThatPrunesNothing) {
    const Bytes &all = by_all_formulas(), &f = subtracted_values();
    for (size_t n = 1; n < all.size(); n++) ASSERT_EQ(all[n], f[n] <= kMostOnes ? f[n] : 0) << n;
    const uint8_t *seed = sieve_values_with(true, SIEVE_SIZE);
    EXPECT_TRUE(same_values({seed, seed + SIEVE_SIZE}, all.data(), 0));
}

TEST(Subtraction, TablesEqualTheReference) {
    const Table whole = table(0, 6000000, cpu);
    EXPECT_TRUE(same_values(whole.values, subtracted_values().data(), 0));
    EXPECT_EQ(whole.record, table_record(0, 6000000, reference));
    Random random(41);
    for (const char *budget : {"1M", "2M", "1G"})
        for (int allowance : {0, -12}) {
            const uint64_t from = random.between(200000, 5800000),
                           to = from + random.between(0, 150000);
            const Settings settings = subtracting(
                {{"backend", "cpu"}, {"memory", budget}, {"isa", allowance ? "portable" : "auto"}});
            EXPECT_TRUE(same_values(table(from, to, settings, {{}, allowance, nullptr}).values,
                                    &subtracted_values()[from], from));
        }
}

TEST(Subtraction, ValuesEqualTheTable) {
    Random random(42);
    for (uint64_t i = 1; i <= 600; i++) {
        const uint64_t n = i <= 300 ? i : random.between(1, 6000000);
        ASSERT_EQ(value(std::to_string(n))->ones, subtracted_values()[n]) << n;
    }
    // 111534056696 needs the subtrahend 6, from beyond the end of its window.
    for (uint64_t from : {4090ULL, SIEVE_SIZE - 20ULL, 111534056666ULL, 1000000000000ULL}) {
        const Bytes expected = table(from, from + 30, cpu).values;
        for (uint64_t i = 0; i <= 30; i++)
            ASSERT_EQ(value(std::to_string(from + i))->ones, expected[i]) << from + i;
    }
    EXPECT_STREQ(value("3^70-1")->short_form, "3^70 - 1");
}

TEST(Subtraction, TheCheapNumbersAreListedExactly) {
    const Options chosen = options(cpu);
    monitor watch;
    monitor_init(&watch, chosen.get(), 0);
    for (int defect = 1; defect <= 4; defect++) {
        low_defect_set set;
        ASSERT_OK(low_defect_init(&set, defect, 531440, 1 << 30, INFINITY, &watch)); // 3^12 - 1
        for (uint64_t n = 1; n <= set.limit; n++) {
            const fact *member = facts_find(&set.facts, n);
            const int ones = subtracted_values()[n];
            ASSERT_EQ(member != nullptr, ones - 3 * log3_of(static_cast<double>(n)) < defect + 1e-9)
                << n;
            ASSERT_TRUE(!member || extremes_least_ones(n) + member->upper == ones) << n;
        }
        low_defect_clear(&set);
    }
}

TEST(Subtraction, TheBoundForAllNHoldsOnATable) {
    for (uint64_t modulus : {6, 5040}) {
        const Policy policy = solved({modulus, "worst", true}, cpu);
        double closest = INFINITY;
        for (size_t n = 1; n < subtracted_values().size(); n++)
            closest = std::min(closest, policy.bound * std::log(n) + policy.constant -
                                            subtracted_values()[n]);
        EXPECT_TRUE(closest >= 0 && closest < 5) << closest;
    }
}

TEST(Subtraction, BoundsUseIt) {
    gmp_randclass random(gmp_randinit_default);
    random.seed(43);
    for (const std::string &n :
         {mpz_class(random.get_z_bits(3000)).get_str(), std::string("2^3000-1")})
        for (const char *method : {"policy", "best"}) {
            icx_formula *found = nullptr;
            ASSERT_OK(icx_bound(&found, n.c_str(), method, options(cpu).get()));
            expect_sound(*found);
            EXPECT_LT(found->ones, 3.4 * found->log3_n) << method;
            icx_formula_free(found);
        }
}

} // namespace
