#include "support.h"

extern "C" {
#include "shared/run/shard.h"
}

#include <algorithm>
#include <atomic>

namespace {

TEST(Ranges, MatchASetOfBits) {
    Random random(6);
    range_set set = {};
    std::vector<bool> held(400);
    for (int i = 0; i < 300; i++) {
        const uint64_t from = random.between(0, 399);
        const auto gap = std::find(held.begin() + static_cast<long>(from), held.end(), false),
                   after = std::find(gap, held.end(), true);
        range missing = ranges_first_missing(&set, {from, 400});
        ASSERT_EQ(missing.lo, static_cast<uint64_t>(gap - held.begin()));
        ASSERT_EQ(missing.hi, static_cast<uint64_t>(after - held.begin()));
        missing.hi = std::min(missing.hi, missing.lo + random.between(1, 5));
        ASSERT_OK(ranges_add(&set, missing));
        std::fill_n(gap, missing.hi - missing.lo, true);
        ASSERT_EQ(ranges_size(&set),
                  static_cast<uint64_t>(std::count(held.begin(), held.end(), true)));
    }
    free(set.items);
}

TEST(Shards, CoverTheJobOnce) {
    for (job work : {job_of(base_kind, {0, 2}), job_of(base_kind, {0, ICX_MAX_BASE}),
                     job_of(table_kind, {0, ICX_MAX_TABLE}), job_of(table_kind, {999, 1003})})
        for (uint64_t count : {1, 3, 1000}) {
            uint64_t next = work.span.lo;
            for (uint64_t i = 0; i < count; next = shard_range(&work, i++, count).hi)
                ASSERT_EQ(shard_range(&work, i, count).lo, next);
            EXPECT_EQ(next, work.span.hi);
        }
}

std::string merged(const std::vector<std::string> &records) {
    const char *names[] = {"a", "b", "c", "d", "e"};
    std::vector<const char *> texts(records.size());
    std::transform(records.begin(), records.end(), texts.begin(),
                   [](const std::string &text) { return text.c_str(); });
    icx_base_result *base = nullptr;
    icx_table_result *summary = nullptr;
    if (icx_merge(&base, &summary, texts.data(), names, texts.size()) != ICX_OK) return icx_error();
    std::string whole = (base ? base->run : summary->run)->record;
    icx_base_free(base);
    icx_table_free(summary);
    return whole;
}

TEST(Merge, JoinsShardsAndNamesWhatIsWrong) {
    const auto of_base = [](const char *shard) {
        return base_record(3359232, {{"backend", "cpu"}, {"shard", shard}});
    };
    const auto of_table = [](const char *shard) {
        return table_record(353000000, 354000000, {{"backend", "cpu"}, {"shard", shard}});
    };
    EXPECT_EQ(merged({of_base("2/3"), of_base("0/3"), of_base("1/3")}), of_base("0/1"));
    EXPECT_EQ(merged({of_base("0/2"), of_base("3/4"), of_base("2/4")}), of_base("0/1"));
    EXPECT_EQ(merged({of_table("1/2"), of_table("0/2")}), of_table("0/1"));
    EXPECT_EQ(merged({of_base("0/3"), of_base("2/3")}),
              "the files leave gaps: shard 1/3 is missing 1119744 to 2239487");
    EXPECT_EQ(merged({of_base("0/3"), of_base("1/3"), of_base("1/3")}),
              "'b' and 'c' overlap: both cover 1119744 to 2239487");
    merged({of_base("0/2"), of_table("1/2")});
    EXPECT_TRUE(mentions("'a' and 'b' are from different jobs"));
}

TEST(Record, NoDamageGoesUnnoticed) {
    const std::string text = table_record(353940000, 353950000, {{"backend", "cpu"}});
    const job_kind *const kinds[] = {&table_kind, nullptr};
    for (size_t at = 0; at < text.size(); at++) {
        record state;
        std::string damaged = text;
        damaged[at] ^= 1;
        ASSERT_EQ(record_from_text(&state, damaged.c_str(), "file", kinds), ICX_REFUSED) << damaged;
        ASSERT_EQ(record_from_text(&state, text.substr(0, at).c_str(), "file", kinds), ICX_REFUSED);
    }
}

// An engine that counts each number as its last digit, and stops the run after a set number of
// pieces.
struct Counting {
    mutable std::atomic<int> pieces_left;

    static icx_status open(engine *result, const void *request, range, const placement *,
                           monitor *) {
        *result = {const_cast<void *>(request), 3, 7, compute, nullptr, false, nullptr};
        return ICX_OK;
    }
    static icx_status compute(void *found, void *state, int, range part, monitor *) {
        auto *result = static_cast<tally *>(found);
        if (static_cast<Counting *>(state)->pieces_left-- <= 0) return ICX_CANCELLED;
        for (uint64_t n = part.lo; n < part.hi; n++) result->counts[n % 10]++;
        return ICX_OK;
    }
};

TEST(Runner, CountsEverythingOnceAcrossInterruptions) {
    const Scratch folder;
    const Options chosen = options({{"backend", "cpu"}, {"checkpoint", folder.path("run")}});
    int runs = 0;
    for (icx_status status = ICX_CANCELLED; status == ICX_CANCELLED; runs++) {
        const Counting request = {10};
        record state;
        status = runner_run(&state, job_of(base_kind, {0, 1000}), {Counting::open, &request, 1000},
                            chosen.get());
        ASSERT_TRUE(status == ICX_OK || status == ICX_CANCELLED) << icx_error();
        if (status == ICX_OK) {
            const uint64_t *counts = static_cast<tally *>(state.found)->counts;
            EXPECT_EQ(Counts(counts, counts + 10), Counts(10, 100));
        }
        record_clear(&state);
    }
    EXPECT_EQ(runs, 15);
}

TEST(Runner, TheCallbackCancels) {
    const Options chosen = options({{"backend", "cpu"}});
    icx_options_on_progress(
        chosen.get(), [](void *, uint64_t done, uint64_t) -> int { return done > 0; }, nullptr);
    icx_base_result *result = nullptr;
    EXPECT_EQ(icx_base(&result, 9142485811200, chosen.get()), ICX_CANCELLED);
}

} // namespace
