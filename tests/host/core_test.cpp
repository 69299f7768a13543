#include "support.h"

extern "C" {
#include "shared/core/memory.h"
#include "shared/math/extremes.h"
#include "shared/math/sieve.h"
#include "shared/util/atomic_file.h"
}

#include <gmpxx.h>

#include <filesystem>

namespace {

std::string parsed(const std::string &text) {
    mpz_class n;
    return number_parse(n.get_mpz_t(), text.c_str()) == ICX_OK ? n.get_str() : "refused";
}

TEST(Number, ReadsEveryDocumentedForm) {
    for (const char *text :
         {"53747712", "53,747,712", "53_747_712", "2^13*3^8", " 2**13 * 3**8 ", "5.3747712e7",
          "+53747712.0", "537477120e-1", "6^8*2^(2+3)", "2^13×3^8", "(2^14*3^8+2)/2-1",
          "(2^13)(3^8)", "2(2^12) (3^8)", "3!^8*2^5", "4#^8*32"})
        EXPECT_EQ(parsed(text), "53747712") << text;
    EXPECT_EQ(parsed("2^3^2"), "512");
    EXPECT_EQ(parsed("10-20+30"), "20");
    EXPECT_EQ(parsed("20!"), "2432902008176640000");
    EXPECT_EQ(parsed("13#+1"), "30031");
    EXPECT_EQ(parsed("12/2/3*5"), "10");
    EXPECT_EQ(parsed(std::string(256, '(') + "6" + std::string(256, ')')), "6");
}

TEST(Number, RefusalsNameTheCause) {
    const Settings causes = {{"", "empty"},
                             {"-6", "negative"},
                             {"3-4", "negative"},
                             {"2.5", "whole"},
                             {"1e-1", "whole"},
                             {"1.000", "thousands"},
                             {"12x", "unexpected 'x'"},
                             {"1 2", "unexpected"},
                             {"1,23", "groups of three"},
                             {"1234,567", "groups of three"},
                             {"0,500", "groups of three"},
                             {"(6", "not closed"},
                             {"2^", "should follow"},
                             {"2^(1-2)", "negative exponent"},
                             {"9^9^9^9", "too large"},
                             {"1e99999999999999999999", "too large"},
                             {std::string(257, '(') + "6" + std::string(257, ')'), "nests"},
                             {"7/2", "remainder"},
                             {"7/0", "by 0"},
                             {"6/2(1+2)", "ambiguous"},
                             {"5!!", "ambiguous"},
                             {"(1-2)!", "negative"},
                             {"43000!", "too large"},
                             {"500000#", "too large"},
                             {"5 (6)", "unexpected"},
                             {std::string(200000, '1'), "longer"}};
    for (const auto &[text, cause] : causes) {
        EXPECT_EQ(parsed(text), "refused");
        EXPECT_TRUE(mentions(cause));
    }
}

std::pair<std::string, mpz_class> random_expression(Random &random, int depth) {
    if (depth == 0) {
        const uint64_t n = random.between(0, UINT64_MAX >> random.between(1, 63));
        std::string text = std::to_string(n);
        const uint64_t style = random.between(0, 3);
        if (style == 3)
            return {text.substr(0, 1) + "." + text.substr(1) + "0e" +
                        std::to_string(text.size() - 1),
                    n};
        for (size_t at = text.size(); style < 2 && at > 3; at -= 3)
            text.insert(at - 3, style ? "," : "_");
        return {text, n};
    }
    auto [left, a] = random_expression(random, depth - 1);
    const auto [right, b] =
        random_expression(random, static_cast<int>(random.between(0, depth - 1)));
    const uint64_t exponent = random.between(0, 4);
    switch (random.between(0, 3)) {
    case 0: return {left + " + " + right, a + b};
    case 1: return {left + "-(" + right + ")", a - b};
    case 2: return {"(" + left + ")*(" + right + ")", a * b};
    default:
        mpz_pow_ui(a.get_mpz_t(), a.get_mpz_t(), exponent);
        return {"(" + left + (exponent % 2 ? ")^" : ") ** ") + std::to_string(exponent), a};
    }
}

TEST(Number, RandomExpressionsKeepTheirValue) {
    Random random(1);
    for (int i = 0; i < 5000; i++) {
        const auto [text, value] = random_expression(random, i % 5);
        ASSERT_EQ(parsed(text), value < 0 ? "refused" : value.get_str()) << text;
    }
}

TEST(Number, Sizes) {
    uint64_t bytes = 0;
    for (const auto &[text, size] : std::map<std::string, uint64_t>{
             {"4096", 4096}, {"256M", 1 << 28}, {"1.5GiB", 3 << 29}, {"2 kb", 2048}}) {
        EXPECT_OK(number_parse_size(&bytes, text.c_str()));
        EXPECT_EQ(bytes, size);
    }
    for (const char *text : {"", "0", "-1G", "G", "1X", "nan", "1e99"})
        EXPECT_EQ(number_parse_size(&bytes, text), ICX_REFUSED) << text;
}

TEST(Sieve, AndTheReferenceMatchTheDefinition) {
    Bytes f(12000, UINT8_MAX);
    f[0] = 0, f[1] = 1;
    for (size_t n = 2; n < f.size(); n++)
        for (size_t a = 1; a <= n / 2; a++) {
            f[n] = std::min<int>(f[n], f[a] + f[n - a]);
            if (a > 1 && a * a <= n && n % a == 0) f[n] = std::min<int>(f[n], f[a] + f[n / a]);
        }
    EXPECT_TRUE(same_values(f, reference_values().data(), 0));
    const uint8_t *seed = sieve_values(SIEVE_SIZE);
    EXPECT_TRUE(same_values({seed, seed + SIEVE_SIZE}, reference_values().data(), 0));
}

TEST(Extremes, BoundEveryValueAndEverySum) {
    const Bytes &f = reference_values();
    std::map<int, uint64_t> largest;
    for (uint64_t n = 1; n < 100000; n++) {
        largest[f[n]] = n;
        const int ones = extremes_least_ones(n);
        ASSERT_TRUE(ones <= f[n] && extremes_largest(ones) >= n && extremes_largest(ones - 1) < n)
            << n;
    }
    for (int ones = 1; ones <= 30; ones++)
        EXPECT_EQ(static_cast<uint64_t>(extremes_largest(ones)), largest[ones]);
    for (uint64_t n = 2; n < 1500; n++)
        for (uint64_t a = 1; a <= n / 2; a++)
            ASSERT_LE(a, static_cast<uint64_t>(extremes_max_summand(n, f[a] + f[n - a]))) << n;
    EXPECT_EQ(extremes_least_ones(~uint128{0}), 243);
}

TEST(Memory, TakesTheTightestControlGroup) {
    const Scratch root;
    root.write("proc/meminfo", "MemTotal: 9000 kB\nMemAvailable: 8000 kB\n");
    EXPECT_EQ(memory_available(root.path().c_str()), 8000U * 1024);
    root.write("proc/self/cgroup", "0::/outer/inner\n");
    root.write("sys/fs/cgroup/outer/inner/memory.max", "max\n");
    root.write("sys/fs/cgroup/outer/memory.max", "5000\n");
    root.write("sys/fs/cgroup/outer/memory.current", "3000\n");
    root.write("sys/fs/cgroup/outer/memory.stat", "anon 1\ninactive_file 500\n");
    EXPECT_EQ(memory_available(root.path().c_str()), 2500U);
    root.write("proc/self/cgroup", "5:memory:/docker/abc\n");
    root.write("sys/fs/cgroup/memory/memory.limit_in_bytes", "700\n");
    EXPECT_EQ(memory_available(root.path().c_str()), 700U);
}

TEST(AtomicFile, ReplacesOnlyOnSuccess) {
    const Scratch folder;
    const std::string path = folder.write("kept", "old");
    for (icx_status outcome : {ICX_FAILED, ICX_OK}) {
        atomic_file file;
        ASSERT_OK(atomic_file_open(&file, path.c_str(), 3));
        EXPECT_OK(atomic_file_write(&file, "new", 3));
        EXPECT_EQ(folder.read("kept"), "old");
        EXPECT_EQ(atomic_file_close(&file, outcome), outcome);
        EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
    }
    EXPECT_EQ(folder.read("kept"), "new");
}

} // namespace
