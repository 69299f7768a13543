// What the engines are held against: the textbook algorithms on one thread, and the processor's own
// limit, which is vector additions and minima with nothing to wait for.
extern "C" {
#include "base/lattice.h"
#include "table/reference.h"
}

#include <benchmark/benchmark.h>

#include <algorithm>
#include <vector>

namespace {

// One whole table for each divisor, digit by digit, with no division.
void baseline_base(benchmark::State &state) {
    const uint64_t base = 78382080;
    lattice divisors;
    if (lattice_init(&divisors, base) != ICX_OK) return state.SkipWithError(icx_error());
    while (state.KeepRunning()) {
        std::vector<std::vector<uint8_t>> rows(divisors.row_count);
        for (size_t i = rows.size(); i-- > 0;) {
            rows[i].assign(base / divisors.rows[i].divisor, divisors.rows[i].steps ? UINT8_MAX : 0);
            for (int k = 0; k < divisors.factors.count; k++) {
                if (!lattice_has_step(&divisors.rows[i], k)) continue;
                uint8_t *entry = rows[i].data();
                const uint8_t *f = divisors.digit_costs;
                const uint64_t prime = divisors.factors.primes[k];
                for (uint8_t upper : rows[i + divisors.stride[k]])
                    for (uint64_t digit = 0; digit < prime; digit++, entry++)
                        *entry = std::min<uint8_t>(*entry, upper + f[digit]);
            }
        }
        benchmark::DoNotOptimize(rows[0].data());
    }
    state.counters["items"] = base;
    lattice_clear(&divisors);
}

void baseline_table(benchmark::State &state) {
    std::vector<uint8_t> f(100000000);
    while (state.KeepRunning()) reference_sieve(f.data(), f.size(), nullptr, nullptr);
    state.counters["items"] = static_cast<double>(f.size());
}

BENCHMARK(baseline_base)->Iterations(1)->Repetitions(3)->UseRealTime();
BENCHMARK(baseline_table)->Iterations(1)->UseRealTime();

#ifdef __x86_64__
// Items are 32-byte operations.
void limit_avx2(benchmark::State &state) {
    if (!__builtin_cpu_supports("avx2")) return state.SkipWithError("no AVX2");
    const int rounds = 50000000;
    while (state.KeepRunning())
        for (int i = 0; i < rounds; i++)
            asm volatile(
                ".rept 8; vpaddb %%ymm0, %%ymm1, %%ymm2; vpminub %%ymm0, %%ymm1, %%ymm3; .endr" ::
                    : "xmm2", "xmm3");
    asm volatile("vzeroupper");
    state.counters["items"] = 16.0 * rounds;
}
BENCHMARK(limit_avx2)->Iterations(1)->Repetitions(3)->UseRealTime();
#endif

} // namespace
