#include "support.h"

extern "C" {
#include "bounds/policy/weights.h"
#include "shared/math/sieve.h"
}

#include <gmpxx.h>

#include <cmath>

namespace {

const Settings cpu = {{"backend", "cpu"}};

// The theorems' inequalities as they are written, in floating point, over the given steps.
double proved_by(const icx_policy_result &result) {
    const uint64_t modulus = result.modulus;
    const std::string goal = result.goal;
    const uint8_t *f = sieve_values_with(result.subtraction, SIEVE_SIZE);
    const auto h = [&](uint64_t s) { return result.table[s % modulus] / 4096.0; };
    double worst = 0;
    for (uint64_t s = 0; s < modulus; s++) {
        double best = INFINITY;
        for (size_t i = 0; i < result.step_count; i++)
            for (uint64_t m = result.steps[i], up = 0; up <= (result.subtraction && s % m); up++) {
                double mean = 0, most = 0, weight = 0;
                for (uint64_t k = 0; k < m; k++) {
                    const double next = h(s / m + up + k * modulus / m);
                    mean += next / m;
                    most = std::max(most, next);
                    weight += goal == "alpha" ? std::pow(3, next / 3) / m : 0;
                }
                const double own = f[m] + f[up ? m - s % m : s % m] - h(s);
                const double load = goal == "alpha" ? own * std::log(3) / 3 + std::log(weight)
                                                    : own + (goal == "worst" ? most : mean);
                best = std::min(best, load / std::log(m));
            }
        worst = std::max(worst, best);
    }
    return worst;
}

const PolicyCase cases[] = {
    {2, "c-avg", false},    {6, "worst", true},          {97, "c-avg", false},
    {2310, "alpha", false}, {1155, "c-avg", true},       {6ULL * 331, "c-avg", false},
    {5040, "worst", true},  {12ULL * 67, "alpha", true}, {16ULL * 81 * 5, "c-avg", false}};

TEST(Policy, EveryPathGivesTheSameTable) {
    std::vector<PolicyCase> all(std::begin(cases), std::end(cases));
    all.push_back({720720, "c-avg", false}); // has stages
    for (const PolicyCase &each : all) {
        const Policy expected = solved(each, {{"backend", "reference"}});
        for (const char *isa : {"auto", "portable"})
            EXPECT_TRUE(solved(each, {{"backend", "cpu"}, {"isa", isa}, {"threads", "3"}}) ==
                        expected)
                << each.modulus << isa;
    }
}

// Solved tables, then with a few entries changed, then with all of them random or extreme.
TEST(Policy, TheCheckGivesWhatAnyTableProves) {
    Random random(21);
    for (const PolicyCase &each : cases) {
        std::vector<uint16_t> table = solved(each, cpu).table;
        for (uint64_t changes :
             {uint64_t{0}, uint64_t{1}, uint64_t{3}, each.modulus, 3 * each.modulus}) {
            for (uint64_t i = 0; i < changes; i++)
                table[random.between(0, each.modulus - 1)] = changes > each.modulus
                                                                 ? UINT16_MAX * random.between(0, 1)
                                                                 : random.between(0, UINT16_MAX);
            icx_policy_result *result = nullptr;
            ASSERT_OK(icx_verify_table(
                &result, table.data(), each.modulus, each.goal,
                options({{"subtraction", each.subtracts ? "true" : "false"}}).get()));
            const double expected = proved_by(*result);
            EXPECT_GE(result->bound, expected - 1e-12) << each.modulus << " " << changes;
            EXPECT_LE(result->bound, expected + 2e-4) << each.modulus << " " << changes;
            icx_policy_free(result);
        }
    }
}

// Steinerberger (2014) for almost all n; Cernenoks et al. (arXiv:1409.0446) for all n.
TEST(Policy, SixGivesThePublishedConstants) {
    EXPECT_NEAR(solved({6, "c-avg", false}, cpu).bound * std::log(3), 3.6523, 0.001);
    EXPECT_NEAR(solved({6, "worst", true}, cpu).bound * std::log(3), 3.679, 0.001);
}

TEST(Policy, WeightsAndLogarithmsErrUpward) {
    const policy_weights *weights = policy_weights_get();
    Random random(22);
    for (int entry = 0; entry <= POLICY_TOP; entry++) {
        const long double exact = std::ldexp(std::pow(3.0L, entry / 12288.0L), POLICY_WEIGHT_BITS);
        ASSERT_NEAR(weights->of_entry[entry] - exact, 0.5, 0.500001) << entry;
        const uint64_t sum = random.between(1 << 23, uint64_t{1} << random.between(24, 47));
        const long double log = std::log(std::ldexp(static_cast<long double>(sum), -23)) /
                                std::log(3.0L) * 3 * 4096 * 256;
        ASSERT_NEAR(policy_log(sum, weights) - log, 16, 16) << sum;
    }
}

TEST(Policy, ResumesToTheSameTable) {
    const Scratch folder;
    const Options chosen = options({{"backend", "cpu"}, {"checkpoint", folder.path("run")}});
    int polls = 0, runs = 0;
    // Each run is stopped at its second report, some 50 ms in.
    icx_options_on_progress(
        chosen.get(),
        [](void *count, uint64_t, uint64_t) -> int {
            return ++*static_cast<int *>(count) % 2 == 0;
        },
        &polls);
    icx_policy_result *result = nullptr;
    for (; !result && runs < 1000; runs++) {
        if (runs == 3) icx_options_on_progress(chosen.get(), nullptr, nullptr);
        const icx_status status = icx_policy(&result, 8648640, "alpha", chosen.get());
        ASSERT_TRUE(status == ICX_OK || status == ICX_CANCELLED) << icx_error();
    }
    EXPECT_GT(runs, 1);
    EXPECT_TRUE(std::vector<uint16_t>(result->table, result->table + 8648640) ==
                solved({8648640, "alpha", false}, {{"backend", "cpu"}, {"threads", "1"}}).table);
    icx_policy_free(result);
}

TEST(Policy, TheChosenModulusIsTheBestOfASmallRange) {
    uint64_t chosen = 0;
    ASSERT_OK(icx_policy_modulus(&chosen, 400, "c-avg", nullptr));
    const double bound = solved({chosen, "c-avg", false}, cpu).bound;
    for (uint64_t modulus = 2; modulus <= 400; modulus++)
        EXPECT_LE(bound, solved({modulus, "c-avg", false}, cpu).bound + 0.001) << modulus;
}

TEST(Policy, HugeNumbersCostWhatTheCertificateSays) {
    const Scratch folder;
    const Policy policy = solved({5040, "c-avg", false}, cpu);
    ASSERT_OK(icx_policy_write(folder.path("h.npy").c_str(), policy.table.data(), 5040));
    gmp_randclass random(gmp_randinit_default);
    random.seed(23);
    double ones = 0, logarithms = 0;
    for (int i = 0; i < 20; i++) {
        icx_formula *found = nullptr;
        ASSERT_OK(icx_bound(&found, mpz_class(random.get_z_bits(20000)).get_str().c_str(), "policy",
                            options({{"certificate", folder.path("h.npy")}}).get()));
        expect_sound(*found);
        ones += static_cast<double>(found->ones);
        logarithms += found->log3_n * std::log(3);
        icx_formula_free(found);
    }
    EXPECT_NEAR(ones / logarithms, policy.bound, 0.004);
}

} // namespace
