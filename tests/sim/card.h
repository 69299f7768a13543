// The cards that the simulator plays, and the state of its CUDA runtime.
#pragma once

#include <cuda_runtime_api.h>

#include <array>
#include <string>

namespace sim {

// Sized like a data-centre card, so that the cost of starting many blocks is counted.
constexpr int kMultiprocessors = 108, kThreadsPerMultiprocessor = 2048, kMaxThreads = 1024;
constexpr int kSharedPerBlock = 48 << 10, kSharedPerMultiprocessor = 164 << 10;

struct Scene {
    int devices = 1;
    size_t memory = size_t{4} << 30;
    std::string fault;
    long launches_before_failure = -1; // of the last device
    std::array<cudaError_t, 64> broken = {};
};

Scene &scene();
int current_device();

// Remembers an error for cudaGetLastError, and returns it.
cudaError_t result(cudaError_t error);
// What any call on the current device returns before it does anything.
cudaError_t device_state();

} // namespace sim
