#include "support.h"

extern "C" {
#include "exact/table/cpu_values.h"
}

#include <cmath>

namespace {

TEST(Table, WindowsBudgetsAndThreadsAgreeWithTheReference) {
    Random random(5);
    const char *budgets[] = {"1M", "2M", "8M", "1G"};
    for (int i = 0; i < 40; i++) {
        const uint64_t to = random.between(1, 6000000),
                       from = to - random.between(0, to >> random.between(0, 16));
        const Settings settings = {
            {"backend", "cpu"}, {"memory", budgets[i % 4]}, {"threads", std::to_string(1 + i % 3)}};
        const Table found = table(from, to, settings);
        ASSERT_EQ(found.values.size(), to - from + 1);
        ASSERT_TRUE(same_values(found.values, &reference_values()[from], from)) << budgets[i % 4];
        ASSERT_EQ(table_record(from, to, {{"backend", "cpu"}}), found.record);
    }
}

TEST(Table, EdgesOfTheSeedTilesAndOctaves) {
    for (uint64_t edge : {16, 1 << 17, 3 << 16, 1 << 18, 1 << 22})
        for (uint64_t from : {edge - 16, edge - 1, edge, edge + 1})
            for (uint64_t to : {edge + 1, edge + 15, edge + 16})
                ASSERT_TRUE(same_values(table(from, to, {{"backend", "cpu"}}).values,
                                        &reference_values()[from], from));
}

// Tiles of many segments, whose far divisors go through the buckets. The reference would take
// minutes, so they are compared with tiles too short for that, on a prefix too short for the lists.
TEST(Table, BucketsAndRoughListsChangeNoValue) {
    for (const char *subtraction : {"false", "true"})
        for (range span : {range{30000001, 36000000}, range{40000000000, 40001100000}}) {
            const Settings roomy = {
                {"backend", "cpu"}, {"threads", "1"}, {"subtraction", subtraction}};
            Settings cramped = roomy;
            cramped["memory"] = span.lo < 1e9 ? "1M" : "12M";
            const Table found = table(span.lo, span.hi, roomy);
            for (uint64_t lo = span.lo; lo + 200000 < span.hi; lo += (span.hi - span.lo) / 5)
                ASSERT_TRUE(same_values(table(lo, lo + 200000, cramped).values,
                                        &found.values[lo - span.lo], lo));
        }
}

TEST(Table, ThePackedPrefixRefusesAValueThatItCannotRestore) {
    Bytes arena(values_prefix_bytes(2000000)), spare(16 + VALUES_SPARE_BYTES), f(16, 39);
    cpu_values values = {};
    values.arena = arena.data();
    ASSERT_OK(simd_select(&values.simd, ISA_AUTO));
    f[5] = 39 + 15; // E(38) < 1500000 < E(39)
    ASSERT_OK(values_store(&values, 1500000, f.data(), f.size()));
    EXPECT_TRUE(
        std::equal(f.begin() + 3, f.end(), values_read(spare.data(), &values, 2, 1500003, 13)));
    f[5]++;
    EXPECT_EQ(values_store(&values, 1500000, f.data(), f.size()), ICX_FAILED);
}

TEST(Table, ShortHalosAreFoundAndLengthened) {
    const Settings settings = {{"backend", "cpu"}, {"memory", "2M"}};
    EXPECT_TRUE(same_values(table(0, 3000000, settings, {{}, -9, nullptr}).values,
                            reference_values().data(), 0));
    const Table usual = table(353900000, 353950000, settings),
                short_start = table(353900000, 353950000, settings, {{}, -12, nullptr});
    EXPECT_EQ(short_start.values, usual.values);
    EXPECT_EQ(short_start.record, usual.record);
}

// Values of Iraids et al.; the exceptions are OEIS A189124.
TEST(Table, KnownValuesAndExceptions) {
    const std::map<uint64_t, int> known = {
        {21080618, 51}, {353942783, 63}, {16534727299, 73}, {763605783898, 82}};
    for (const auto &[n, ones] : known)
        EXPECT_EQ(table(n - 50, n, {{"backend", "cpu"}}).values.back(), ones) << n;
    for (const auto &[n, summand] :
         std::map<uint64_t, uint32_t>{{353942783, 6}, {516743639, 6}, {16534727299, 9}}) {
        icx_table_result *result = nullptr;
        ASSERT_OK(icx_table(&result, n - 5000, n + 5000, nullptr, nullptr,
                            options({{"backend", "cpu"}}).get()));
        ASSERT_EQ(result->exception_count, 1U);
        EXPECT_EQ(result->exceptions[0].n, n);
        EXPECT_EQ(result->exceptions[0].summand, summand);
        icx_table_free(result);
    }
}

TEST(Table, SummaryMatchesTheValues) {
    const Bytes &f = reference_values();
    for (range span :
         {range{0, 3000001}, range{2, 3}, range{131072, 131075}, range{5000000, 5000100}}) {
        Counts counts(ICX_COSTS), first(ICX_COSTS);
        double ratios = 0, worst = 0;
        uint64_t sum = 0;
        for (uint64_t n = std::max<uint64_t>(span.lo, 1); n < span.hi; n++) {
            sum += f[n];
            if (counts[f[n]]++ == 0) first[f[n]] = n;
            const double ratio = n > 1 ? f[n] * std::log(3) / std::log(n) : 0;
            ratios += ratio;
            worst = std::max(worst, ratio);
        }
        icx_table_result *result = nullptr;
        ASSERT_OK(icx_table(&result, span.lo, span.hi - 1, nullptr, nullptr,
                            options({{"backend", "cpu"}}).get()));
        EXPECT_EQ(result->sum, sum);
        EXPECT_EQ(Counts(result->counts, result->counts + ICX_COSTS), counts);
        EXPECT_EQ(Counts(result->first, result->first + ICX_COSTS), first);
        EXPECT_NEAR(result->mean_ratio,
                    ratios / static_cast<double>(span.hi - std::max<uint64_t>(span.lo, 2)),
                    ICX_MEAN_RATIO_ERROR);
        EXPECT_NEAR(result->worst_ratio, worst, 1e-12);
        EXPECT_EQ(result->complete_through, span.lo ? 0 : 40); // E(40) = 2125764, E(41) = 3188646
        icx_table_free(result);
    }
}

TEST(Table, RefusesWhatCannotRun) {
    icx_table_result *result = nullptr;
    EXPECT_EQ(icx_table(&result, 0, ICX_MAX_TABLE + 1, nullptr, nullptr, nullptr), ICX_REFUSED);
    EXPECT_EQ(icx_table(&result, 11, 10, nullptr, nullptr, nullptr), ICX_REFUSED);
    EXPECT_EQ(icx_table(&result, 0, ICX_MAX_TABLE, nullptr, nullptr,
                        options({{"backend", "cpu"}, {"memory", "1M"}}).get()),
              ICX_REFUSED);
    EXPECT_TRUE(mentions("needs --memory"));
}

} // namespace
