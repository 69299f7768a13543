// The GPU against the reference. These cases are linked twice: to the simulator, and to the CUDA
// runtime, where they skip without a card.
#include "support.h"

#include "kernels.h"

namespace {

const Settings gpu = {{"backend", "gpu"}}, reference = {{"backend", "reference"}};

class Gpu : public testing::Test {
    void SetUp() override {
        int count = 0;
        if (gpu_count(&count) == ICX_OK) return;
        ASSERT_EQ(std::getenv("ICX_REQUIRE_GPU"), nullptr) << icx_error();
        GTEST_SKIP() << icx_error();
    }
};

TEST_F(Gpu, SmallBases) {
    for (uint64_t base :
         {2, 3, 4, 5, 6, 7, 35, 47, 48, 49, 97, 1024, 2310, 6561, 131071, 510510, 1088640})
        EXPECT_EQ(base_record(base, gpu), base_record(base, reference));
}

// The kernels keep only a histogram, so a range of one residue is how to see one value.
TEST_F(Gpu, ResidueByResidue) {
    Random random(11);
    for (uint64_t base : {53747712ULL, 76187381760ULL}) {
        const uint64_t first = random.between(0, base - 50);
        for (uint64_t r = first; r < first + 49; r++)
            ASSERT_EQ(base_counts(base, {r, r + 1}, gpu), base_counts(base, {r, r + 1}, reference))
                << r;
    }
}

TEST_F(Gpu, TilesOfHugeBases) {
    Random random(12);
    for (uint64_t base :
         {9142485811200ULL, 1000000000000000000ULL, 614889782588491410ULL, 450283905890997363ULL,
          131071ULL * 131063 * 65521 * 6, 1447ULL * 1447 * 1447 * 1439 * 1439 * 72}) {
        const uint64_t lo = random.between(0, base - 200000);
        for (range part : {range{lo, lo + random.between(30000, 60000)}, range{base - 77, base}})
            EXPECT_EQ(base_counts(base, part, gpu), base_counts(base, part, reference)) << base;
    }
}

TEST_F(Gpu, ManyLaunchesAndManyTilesABlock) {
    EXPECT_EQ(base_record(1088640, {{"backend", "gpu"}, {"memory", "40K"}}),
              base_record(1088640, reference));
    EXPECT_EQ(base_record(6718464, gpu), base_record(6718464, {{"backend", "cpu"}}));
}

TEST_F(Gpu, TableValueByValue) {
    const Table found = table(0, 1200000, gpu);
    EXPECT_TRUE(same_values(found.values, reference_values().data(), 0));
    EXPECT_EQ(found.record, table_record(0, 1200000, reference));
    EXPECT_EQ(table_record(0, 1200000, gpu), found.record);
}

TEST_F(Gpu, TableWindowsAndBudgets) {
    Random random(13);
    for (const char *budget : {"1M", "2M", "1G"})
        for (int i = 0; i < 3; i++) {
            const uint64_t from = random.between(200000, 5800000),
                           to = from + random.between(0, 150000 >> 5 * i);
            const Table found = table(from, to, {{"backend", "gpu"}, {"memory", budget}});
            ASSERT_TRUE(same_values(found.values, &reference_values()[from], from));
            ASSERT_EQ(found.record, table_record(from, to, {{"backend", "cpu"}}));
        }
}

TEST_F(Gpu, ASummandDecidesAValue) {
    const uint64_t n = 353942783;
    const Settings cramped = {{"backend", "gpu"}, {"memory", "1500K"}};
    // The second starts with halos that are too short.
    for (const auto &[from, allowance] : std::map<uint64_t, int>{{n - 9000, 0}, {n, -12}}) {
        const Table found = table(from, n + 9000, cramped, {{}, allowance, nullptr}),
                    expected = table(from, n + 9000, {{"backend", "cpu"}});
        EXPECT_EQ(found.values[n - from], 63);
        EXPECT_TRUE(same_values(found.values, expected.values.data(), from));
        EXPECT_EQ(found.record, expected.record);
        EXPECT_NE(found.record.find("[\"353942783\", 6, 63]"), std::string::npos);
    }
}

} // namespace
