// Four bytes in a register, and counting them.
#pragma once

#include <cstdint>

namespace icx {

constexpr unsigned kWarp = 32;
constexpr uint32_t kEachByte = 0x01010101;

// Each nibble of `selector` picks a byte of (low, high); with its top bit set, that byte's sign.
__device__ inline uint32_t permute(uint32_t low, uint32_t high, uint32_t selector) {
    uint32_t result;
    asm("prmt.b32 %0, %1, %2, %3;" : "=r"(result) : "r"(low), "r"(high), "r"(selector));
    return result;
}

// Bytewise minimum where bytes differ by less than 128. No card has an instruction for it: this
// takes three, and __vminu4, which holds for all bytes, takes more.
__device__ inline uint32_t min_near(uint32_t a, uint32_t b) {
    uint32_t a_not_less = permute(a - b + 0x80 * kEachByte, 0, 0xba98), result;
    asm("lop3.b32 %0, %1, %2, %3, 0xca;" : "=r"(result) : "r"(a_not_less), "r"(b), "r"(a));
    return result;
}

__device__ inline uint32_t byte_of(uint32_t word, unsigned index) {
    return word >> 8 * index & 0xff;
}

// Counters in shared memory, [value][lane], so that no two lanes of a warp meet in a bank.
class LaneCounters {
  public:
    static constexpr unsigned kBytesPerValue = kWarp * sizeof(uint32_t);

    // The first row of `counters` is for the value `lowest`.
    __device__ LaneCounters(uint32_t *counters, unsigned lowest)
        : origin_(static_cast<uint32_t>(__cvta_generic_to_shared(counters + threadIdx.x % kWarp)) -
                  lowest * kBytesPerValue) {}

    // One dot product takes the byte out, scales it and adds the origin.
    __device__ void count(uint32_t word, unsigned index) const {
        uint32_t address = __dp4a(word, kBytesPerValue << 8 * index, origin_);
        asm volatile("red.shared.add.u32 [%0], 1;" ::"r"(address) : "memory");
    }

    __device__ void count_all(uint32_t word) const {
#pragma unroll
        for (unsigned index = 0; index < 4; index++) count(word, index);
    }

  private:
    uint32_t origin_;
};

} // namespace icx
