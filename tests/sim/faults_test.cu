// One small faulty kernel for each report of the simulator, and sound ones for its counts.
#include "simulator.h"

#include <gtest/gtest.h>

namespace {

__global__ void store_at(int *out, int offset) { out[threadIdx.x + offset] = 1; }
__global__ void copy(int *out, const int *in) { out[threadIdx.x] = in[threadIdx.x]; }
__global__ void store_strided(int *out) { out[8 * threadIdx.x] = 1; }
__global__ void unknown_instruction(float *out) { *out = __sinf(static_cast<float>(threadIdx.x)); }

// Each thread writes cell `threadIdx.x * stride`, and reads the cell `shift` further on.
__global__ void pass_on(int *out, int stride, int shift, bool barrier) {
    __shared__ int cells[64];
    static_cast<volatile int *>(cells)[threadIdx.x * stride] = 1;
    if (barrier) __syncthreads();
    out[threadIdx.x] =
        static_cast<volatile int *>(cells)[(threadIdx.x + shift) % 32 * stride + shift / 32];
}

__global__ void neighbouring_bytes_and_word(int *out) {
    __shared__ unsigned word;
    if (threadIdx.x == 0) word = 0;
    __syncthreads();
    if (threadIdx.x == 0) reinterpret_cast<volatile char *>(&word)[1] = 1;
    if (threadIdx.x == 1) *out = static_cast<int>(atomicAdd(&word, 1));
}

__global__ void barrier_for_some(int *out, unsigned some) {
    if (threadIdx.x < some) __syncthreads();
    out[threadIdx.x] = 1;
}

__global__ void count(int *total, bool atomic) {
    if (atomic)
        atomicAdd(total, 1);
    else
        ++*total;
}

__global__ void pass_on_globally(int *cells, bool barrier) {
    cells[threadIdx.x] = 1;
    if (barrier) __syncthreads();
    cells[64 + threadIdx.x] = cells[threadIdx.x ^ 1];
}

// As nvcc may compile `divisor ? 100 / divisor : 7`.
__global__ void divide_before_the_guard(int *out, unsigned divisor) {
    unsigned quotient = 0;
    asm volatile("div.u32 %0, 100, %1;" : "=r"(quotient) : "r"(divisor));
    *out = static_cast<int>(divisor ? quotient : 7);
}

class Simulator : public testing::Test {
  protected:
    void SetUp() override {
        GTEST_FLAG_SET(death_test_style, "threadsafe");
        ASSERT_EQ(cudaMalloc(&words, 256 * sizeof(int)), cudaSuccess);
    }
    void TearDown() override { cudaFree(words); }
    int first_word() const {
        int word = 0;
        cudaMemcpy(&word, words, sizeof word, cudaMemcpyDeviceToHost);
        return word;
    }
    int *words = nullptr;
};

#define EXPECT_REPORT(words, ...)                                                                  \
    EXPECT_EXIT((__VA_ARGS__, cudaDeviceSynchronize()), testing::ExitedWithCode(70), words)

TEST_F(Simulator, ReportsBadGlobalAccess) {
    int on_host[32];
    EXPECT_REPORT("out-of-bounds", store_at<<<1, 32>>>(words, 225));
    EXPECT_REPORT("out-of-bounds", store_at<<<1, 32>>>(words, -1));
    EXPECT_REPORT(
        "misaligned",
        store_at<<<1, 1>>>(reinterpret_cast<int *>(reinterpret_cast<char *>(words) + 2), 0));
    EXPECT_REPORT("uninitialised", copy<<<1, 32>>>(words, words + 32));
    EXPECT_REPORT("uninitialised",
                  cudaMemcpy(on_host, words, sizeof on_host, cudaMemcpyDeviceToHost));
    EXPECT_REPORT("host pointer", store_at<<<1, 32>>>(on_host, 0));
    EXPECT_REPORT("no such allocation", cudaFree(words), store_at<<<1, 32>>>(words, 0));
}

TEST_F(Simulator, ReportsBadSharedAccess) {
    EXPECT_REPORT("race", pass_on<<<1, 32>>>(words, 1, 1, false));
    EXPECT_REPORT("race", pass_on<<<1, 32>>>(words, 0, 0, true));
    EXPECT_REPORT("race", neighbouring_bytes_and_word<<<1, 32>>>(words));
    EXPECT_REPORT("out-of-bounds", pass_on<<<1, 32>>>(words, 3, 0, true));
    EXPECT_REPORT("uninitialised", pass_on<<<1, 32>>>(words, 2, 32, true));
}

TEST_F(Simulator, ReportsRacesOnGlobalMemory) {
    cudaMemset(words, 0, sizeof(int));
    EXPECT_REPORT("race on global", count<<<2, 1>>>(words, false));
    EXPECT_REPORT("race on global", count<<<1, 2>>>(words, false));
    EXPECT_REPORT("race on global", pass_on_globally<<<1, 32>>>(words, false));
    EXPECT_REPORT("race on global", pass_on_globally<<<2, 32>>>(words, true));
    count<<<3, 64>>>(words, true);
    count<<<1, 1>>>(words, false);
    EXPECT_EQ(first_word(), 193);
    pass_on_globally<<<1, 32>>>(words, true);
    EXPECT_EQ(first_word(), 1);
}

TEST_F(Simulator, OnlyAnEventOrdersTwoStreams) {
    cudaStream_t stream = nullptr;
    cudaEvent_t stored = nullptr;
    cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking);
    cudaEventCreateWithFlags(&stored, cudaEventDisableTiming);
    for (bool waits : {false, true}) {
        cudaMemset(words, 0, sizeof(int));
        cudaDeviceSynchronize();
        store_at<<<1, 1>>>(words, 0);
        cudaEventRecord(stored);
        if (waits) cudaStreamWaitEvent(stream, stored);
        int word = -1;
        cudaMemcpyAsync(&word, words, sizeof word, cudaMemcpyDeviceToHost, stream);
        EXPECT_EQ(word, -1);
        cudaStreamSynchronize(stream);
        EXPECT_EQ(word, waits ? 1 : 0);
    }
    cudaEventDestroy(stored);
    cudaStreamDestroy(stream);
}

TEST_F(Simulator, GoesOnAfterAnUnusedDivisionByZero) {
    divide_before_the_guard<<<1, 1>>>(words, 0);
    EXPECT_EQ(first_word(), 7);
}

TEST_F(Simulator, ReportsBadControl) {
    int value = 0;
    EXPECT_REPORT("divergent barrier", barrier_for_some<<<1, 32>>>(words, 16));
    EXPECT_REPORT("divergent barrier", barrier_for_some<<<1, 64>>>(words, 32));
    EXPECT_REPORT("launch limits", store_at<<<1, 1025>>>(words, 0));
    EXPECT_REPORT("launch limits", store_at<<<0, 32>>>(words, 0));
    EXPECT_REPORT("launch limits", store_at<<<1, 32, 50000>>>(words, 0));
    EXPECT_REPORT("unknown instruction", unknown_instruction<<<1, 1>>>(nullptr));
    EXPECT_REPORT("unknown call", cudaDeviceGetAttribute(&value, cudaDevAttrTccDriver, 0));
}

TEST_F(Simulator, GivesMoreSharedMemoryOnlyAsFarAsAskedAndPresent) {
    const auto ask = [](int bytes) {
        return cudaFuncSetAttribute(reinterpret_cast<const void *>(barrier_for_some),
                                    cudaFuncAttributeMaxDynamicSharedMemorySize, bytes);
    };
    EXPECT_EQ(ask(1 << 20), cudaErrorInvalidValue);
    EXPECT_EQ(cudaGetLastError(), cudaErrorInvalidValue);
    ASSERT_EQ(ask(60000), cudaSuccess);
    barrier_for_some<<<1, 32, 60000>>>(words, 32);
    EXPECT_EQ(cudaDeviceSynchronize(), cudaSuccess);
    EXPECT_REPORT("launch limits", barrier_for_some<<<1, 32, 60004>>>(words, 32));
}

TEST_F(Simulator, CountsWhatACardWouldPay) {
    sim::Counts &counts = sim::counts();
    counts.global_bytes = counts.uncoalesced_accesses = counts.bank_conflicts =
        counts.warp_instructions = 0;
    store_at<<<1, 32>>>(words, 0);
    cudaDeviceSynchronize();
    const uint64_t one_warp = counts.warp_instructions;
    EXPECT_GT(one_warp, 4U);
    for (int launch = 0; launch < 3; launch++) store_at<<<1, 64>>>(words, 0);
    cudaDeviceSynchronize();
    EXPECT_EQ(counts.warp_instructions, 7 * one_warp);
    EXPECT_EQ(counts.global_bytes, 7U * 128);
    EXPECT_EQ(counts.uncoalesced_accesses, 0U);
    store_strided<<<1, 32>>>(words);
    cudaDeviceSynchronize();
    EXPECT_EQ(counts.global_bytes, 7U * 128 + 1024);
    EXPECT_EQ(counts.uncoalesced_accesses, 1U);
    pass_on<<<1, 32>>>(words, 1, 1, true);
    cudaDeviceSynchronize();
    EXPECT_EQ(counts.bank_conflicts, 0U);
    pass_on<<<1, 32>>>(words, 2, 1, true);
    cudaDeviceSynchronize();
    EXPECT_EQ(counts.bank_conflicts, 2U);
}

} // namespace
