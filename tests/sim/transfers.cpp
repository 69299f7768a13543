// The runtime's calls about memory and streams. The default stream runs at once. A copy on another
// stream happens only when that stream is waited for, so a missing wait gives wrong data.
#include "card.h"
#include "memory.h"
#include "simulator.h"

#include <cstdlib>
#include <cstring>
#include <functional>

using namespace sim;

struct CUstream_st {
    std::vector<std::function<void()>> pending;
};
struct CUevent_st {};

namespace {

template <typename Action>
cudaError_t on_device(const char *call, Action action) {
    try {
        if (device_state() == cudaSuccess) action();
        return device_state();
    } catch (const Fault &fault) {
        stop(std::string(fault.what) + " in " + call);
    }
}

uint8_t *device_bytes(const void *pointer, size_t size, Use use) {
    return global_bytes(current_device(), reinterpret_cast<uint64_t>(pointer), size, use);
}

bool is_default(cudaStream_t stream) { return !stream || stream == cudaStreamLegacy; }

} // namespace

cudaError_t cudaMemGetInfo(size_t *free, size_t *total) {
    *total = scene().memory;
    *free = *total - global_in_use(current_device());
    return device_state();
}

cudaError_t cudaMalloc(void **devPtr, size_t size) {
    if (size > scene().memory - global_in_use(current_device()))
        return result(cudaErrorMemoryAllocation);
    return on_device("cudaMalloc", [&] {
        *devPtr = reinterpret_cast<void *>(global_allocate(current_device(), size));
    });
}

cudaError_t cudaFree(void *devPtr) {
    try {
        if (devPtr) global_free(reinterpret_cast<uint64_t>(devPtr));
        return device_state();
    } catch (const Fault &fault) {
        stop(std::string(fault.what) + " in cudaFree");
    }
}

cudaError_t cudaHostAlloc(void **pHost, size_t size, unsigned) {
    return on_device("cudaHostAlloc", [&] { *pHost = std::calloc(size, 1); });
}

cudaError_t cudaFreeHost(void *ptr) { return std::free(ptr), device_state(); }

cudaError_t cudaMemset(void *devPtr, int value, size_t count) {
    return on_device("cudaMemset",
                     [&] { std::memset(device_bytes(devPtr, count, Use::kWrite), value, count); });
}

cudaError_t cudaMemcpy(void *dst, const void *src, size_t count, cudaMemcpyKind kind) {
    return on_device("cudaMemcpy", [&] {
        if (kind == cudaMemcpyHostToDevice)
            std::memcpy(device_bytes(dst, count, Use::kWrite), src, count);
        else if (kind == cudaMemcpyDeviceToHost)
            std::memcpy(dst, device_bytes(src, count, Use::kRead), count);
        else
            throw Fault{"unknown call: this direction"};
    });
}

cudaError_t cudaMemcpyAsync(void *dst, const void *src, size_t count, cudaMemcpyKind kind,
                            cudaStream_t stream) {
    if (is_default(stream)) return cudaMemcpy(dst, src, count, kind);
    stream->pending.emplace_back([=] { cudaMemcpy(dst, src, count, kind); });
    return device_state();
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
    if (is_default(stream)) return device_state();
    for (const auto &copy : stream->pending) copy();
    stream->pending.clear();
    return device_state();
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t *pStream, unsigned) {
    return *pStream = new CUstream_st, device_state();
}
cudaError_t cudaStreamDestroy(cudaStream_t stream) { return delete stream, device_state(); }
cudaError_t cudaEventCreateWithFlags(cudaEvent_t *event, unsigned) {
    return *event = new CUevent_st, device_state();
}
cudaError_t cudaEventDestroy(cudaEvent_t event) { return delete event, device_state(); }
cudaError_t cudaEventRecord(cudaEvent_t, cudaStream_t) { return device_state(); }
cudaError_t cudaStreamWaitEvent(cudaStream_t, cudaEvent_t, unsigned) { return device_state(); }
