// The simulated memories, which know for each byte whether it was written, and by whom.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace sim {

enum class Use { kRead, kWrite, kAtomic };

// No device address is a valid host address, so neither side can use the other's pointers unseen.
constexpr uint64_t kGlobalWindow = uint64_t{1} << 62, kSharedWindow = uint64_t{1} << 61,
                   kLocalWindow = uint64_t{1} << 60;

// Accessors throw it, and their callers add where it happened.
struct Fault {
    const char *what;
};

uint64_t global_allocate(int device, size_t size);
void global_free(uint64_t address);
size_t global_in_use(int device);
uint8_t *global_bytes(int device, uint64_t address, size_t size, Use use);

// Shared memory, or with one thread, local memory.
class BlockMemory {
  public:
    // Forgets all contents.
    void reset(size_t size);
    void barrier() { epoch_++; }
    uint8_t *bytes(uint64_t address, size_t size, Use use, int16_t thread);

  private:
    static constexpr int16_t kNobody = -1, kSeveral = -2;
    struct History {
        uint32_t epoch = 0;
        int16_t user[3] = {kNobody, kNobody, kNobody}; // by Use, since the last barrier
        bool written = false;
    };
    std::vector<uint8_t> bytes_;
    std::vector<History> history_;
    uint32_t epoch_ = 0;
};

} // namespace sim
