// What the engines are held against: the textbook algorithms on one thread, and the processor's own
// limit, which is vector additions and minima with nothing to wait for.
extern "C" {
#include "exact/table/reference.h"
#include "shared/core/memory.h"
#include "shared/math/sieve.h"
#include "shared/rows/lattice.h"
}

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <thread>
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
    while (state.KeepRunning()) reference_sieve(f.data(), f.size(), false, nullptr, nullptr);
    state.counters["items"] = static_cast<double>(f.size());
}

// 35 damped sweeps over the primes of the modulus, in floats, with a second table.
void baseline_policy(benchmark::State &state) {
    const size_t modulus = 25945920;
    const uint8_t *f = sieve_values(16);
    std::vector<float> h(modulus), best(modulus);
    while (state.KeepRunning())
        for (int sweep = 0; sweep < 35; sweep++) {
            std::fill(best.begin(), best.end(), INFINITY);
            for (size_t prime : {2, 3, 5, 7, 11, 13}) {
                const auto own = static_cast<float>(f[prime] - 3.12 * std::log(prime));
                for (size_t quotient = 0; quotient < modulus / prime; quotient++) {
                    float sum = 0;
                    for (size_t s = quotient; s < modulus; s += modulus / prime) sum += h[s];
                    for (size_t r = 0; r < prime; r++)
                        best[quotient * prime + r] =
                            std::min(best[quotient * prime + r], own + f[r] + sum / prime);
                }
            }
            for (size_t s = 0; s < modulus; s++) h[s] += 0.9F * (best[s] - h[s]);
        }
    benchmark::DoNotOptimize(h.data());
    state.counters["items"] = modulus;
}

// Items are bytes, read in order by all cores from an array that no cache holds.
void limit_memory(benchmark::State &state) {
    const size_t bytes = size_t{1} << 30, cores = std::thread::hardware_concurrency();
    auto *block = static_cast<uint8_t *>(memory_map(bytes));
    std::fill_n(block, bytes, 1);
    while (state.KeepRunning()) {
        std::vector<std::thread> readers;
        for (size_t core = 0; core < cores; core++)
            readers.emplace_back([=] {
                benchmark::DoNotOptimize(
                    std::memchr(block + bytes / cores * core, 0, bytes / cores));
            });
        for (std::thread &reader : readers) reader.join();
    }
    memory_unmap(block, bytes);
    state.counters["items"] = bytes;
}

BENCHMARK(baseline_policy)->Iterations(1)->UseRealTime();
BENCHMARK(limit_memory)->Iterations(1)->Repetitions(3)->UseRealTime();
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
