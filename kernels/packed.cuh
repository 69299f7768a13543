// Four bytes in a register, and counting them.
#pragma once

#include <cstdint>

namespace icx {

constexpr unsigned kWarp = 32;
constexpr uint32_t kEachByte = 0x01010101;

// Bytewise minimum where bytes differ by less than 128: spread each sign of a - b over its byte,
// and choose by that. A borrow from the byte below changes a sign only where the two bytes are
// equal.
// __vminu4 holds for all bytes, and takes twice the instructions.
__device__ inline uint32_t min_near(uint32_t a, uint32_t b) {
    uint32_t a_is_less, result;
    asm("prmt.b32 %0, %1, 0, 0xba98;" : "=r"(a_is_less) : "r"(a - b));
    asm("lop3.b32 %0, %1, %2, %3, 0xca;" : "=r"(result) : "r"(a_is_less), "r"(a), "r"(b));
    return result;
}

__device__ inline uint32_t byte_of(uint32_t word, unsigned index) {
    return word >> 8 * index & 0xff;
}

// Calls body(word, which byte of it, which of the 16).
template <typename Body>
__device__ void for_each_byte(uint4 bytes, Body body) {
    const uint32_t words[4] = {bytes.x, bytes.y, bytes.z, bytes.w};
#pragma unroll
    for (uint32_t place = 0; place < 16; place++) body(words[place / 4], place % 4, place);
}

// Atomics on a shared-memory address that is already a number, which saves forming it each time.
__device__ inline uint32_t shared_address(const void *pointer) {
    return static_cast<uint32_t>(__cvta_generic_to_shared(pointer));
}

__device__ inline void shared_increment(uint32_t address) {
    asm volatile("red.shared.add.u32 [%0], 1;" ::"r"(address) : "memory");
}

__device__ inline void shared_lower(uint32_t address, uint32_t value) {
    asm volatile("red.shared.min.u32 [%0], %1;" ::"r"(address), "r"(value) : "memory");
}

// Counters in shared memory, [value][lane], so that no two lanes of a warp meet in a bank.
class LaneCounters {
  public:
    // The first row of `counters` is for the value `lowest`.
    __device__ LaneCounters(uint32_t *counters, unsigned lowest)
        : origin_(shared_address(counters + threadIdx.x % kWarp) - lowest * kBytesPerValue) {}

    // One dot product takes a byte out of the word, scales it and adds the origin.
    __device__ uint32_t address(uint32_t word, unsigned byte) const {
        return __dp4a(word, kBytesPerValue << 8 * byte, origin_);
    }

    __device__ void count(uint32_t word, unsigned byte) const {
        shared_increment(address(word, byte));
    }

  private:
    static constexpr unsigned kBytesPerValue = kWarp * sizeof(uint32_t);
    uint32_t origin_;
};

} // namespace icx
