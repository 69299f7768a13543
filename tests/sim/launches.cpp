// The calls that nvcc generates, to register kernels and to launch them.
#include "card.h"
#include "simulator.h"
#include "streams.h"
#include "warp.h"

#include <algorithm>
#include <cstring>
#include <map>
#include <mutex>
#include <string_view>

using namespace sim;

namespace {

struct FatBinary {
    uint32_t magic;
    uint16_t version, header_size;
    uint64_t size;
};

struct FatBinaryWrapper {
    int32_t magic, version;
    const FatBinary *binary;
};

struct Registered {
    const FatBinary *binary;
    std::string name;
    std::map<std::string, Kernel> kernels;                       // by the card and its fault
    std::array<std::atomic<int>, kMaxDevices> asked_shared = {}; // on each device; 0 if none
};

struct Configuration {
    dim3 grid, block;
    size_t shared;
    cudaStream_t stream;
};

thread_local Configuration configuration;

std::map<const void *, Registered> &registry() {
    static std::map<const void *, Registered> kernels;
    return kernels;
}

constexpr std::string_view kTarget = "\n.target sm_";

int target_of(const char *ptx) { return std::atoi(ptx + kTarget.size()); }

// As a driver does, takes the newest PTX that the card can run. Null if there is none.
const char *ptx_for_card(const void *function) {
    const FatBinary *binary = registry().at(function).binary;
    const std::string_view bytes(reinterpret_cast<const char *>(binary),
                                 binary->header_size + binary->size);
    size_t at = bytes.find(kTarget);
    if (at == std::string_view::npos) stop("the program holds no uncompressed PTX");
    const char *best = nullptr;
    for (; at != std::string_view::npos; at = bytes.find(kTarget, at + 1)) {
        const int target = target_of(&bytes[at]);
        if (target <= scene().card.architecture && (!best || target > target_of(best)))
            best = &bytes[at];
    }
    return scene().has_image ? best : nullptr;
}

std::string as_the_card_runs_it(std::string ptx) {
    const std::string &right = scene().right_text, &wrong = scene().wrong_text;
    for (size_t at = 0; !right.empty() && (at = ptx.find(right, at)) != std::string::npos;
         at += wrong.size())
        ptx.replace(at, right.size(), wrong);
    return ptx;
}

// Null if the program has no image for the card.
const Kernel *kernel_for(const void *function) {
    static std::mutex lock;
    const std::lock_guard<std::mutex> hold(lock);
    Registered &entry = registry().at(function);
    const std::string key = scene().card.name + scene().right_text + scene().wrong_text;
    if (!entry.kernels.count(key) && ptx_for_card(function))
        entry.kernels[key] = parse_kernel(as_the_card_runs_it(ptx_for_card(function)), entry.name);
    return scene().has_image && entry.kernels.count(key) ? &entry.kernels[key] : nullptr;
}

// The dynamic shared memory that a block may have.
size_t allowed_shared(const void *function) {
    const int asked = registry().at(function).asked_shared[current_device()];
    return asked ? asked : kSharedWithoutAsking - kernel_for(function)->shared_bytes;
}

cudaError_t image_state(const void *function) {
    if (device_state() != cudaSuccess) return device_state();
    return result(kernel_for(function) ? cudaSuccess : cudaErrorNoKernelImageForDevice);
}

} // namespace

cudaError_t cudaLaunchKernel(const void *func, dim3 gridDim, dim3 blockDim, void **args,
                             size_t sharedMem, cudaStream_t stream) {
    if (image_state(func) != cudaSuccess) return image_state(func);
    const Kernel &kernel = *kernel_for(func);
    if (gridDim.y * gridDim.z * blockDim.y * blockDim.z != 1)
        stop("unknown call: a launch in several dimensions");
    if (gridDim.x < 1 || gridDim.x > INT32_MAX || blockDim.x < 1 ||
        blockDim.x > kernel.max_threads || sharedMem > allowed_shared(func))
        stop("launch limits passed by " + kernel.name);

    Launch launch = {kernel,     current_device(), gridDim.x,
                     blockDim.x, sharedMem,        std::vector<uint8_t>(kernel.parameter_bytes)};
    for (size_t i = 0; i < kernel.parameters.size(); i++)
        std::memcpy(&launch.parameters[kernel.parameters[i].first], args[i],
                    kernel.parameters[i].second);
    // As on a card, the call itself succeeds, and a failure shows later.
    return enqueue(stream, "a launch", [launch]() mutable {
        if (launch.device == scene().devices - 1 && scene().launches_before_failure-- == 0)
            return fail_process(cudaErrorLaunchFailure);
        run(launch);
    });
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes *attr, const void *func) {
    *attr = {};
    if (image_state(func) != cudaSuccess) return image_state(func);
    attr->ptxVersion = target_of(ptx_for_card(func));
    attr->binaryVersion = scene().card.architecture;
    attr->maxThreadsPerBlock = kMaxThreads;
    attr->sharedSizeBytes = kernel_for(func)->shared_bytes;
    return cudaSuccess;
}

cudaError_t cudaFuncSetAttribute(const void *func, cudaFuncAttribute attr, int value) {
    if (attr != cudaFuncAttributeMaxDynamicSharedMemorySize)
        stop("unknown call: cudaFuncSetAttribute " + std::to_string(attr));
    if (image_state(func) != cudaSuccess) return image_state(func);
    const Card &card = scene().card;
    if (value + static_cast<int>(kernel_for(func)->shared_bytes) > card.shared - card.shared_kept)
        return result(cudaErrorInvalidValue);
    registry().at(func).asked_shared[current_device()] = value;
    return cudaSuccess;
}

// PTX does not fix the number of registers, so a card may hold fewer blocks than this.
cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessorWithFlags(int *numBlocks, const void *func,
                                                                   int blockSize,
                                                                   size_t dynamicSMemSize,
                                                                   unsigned) {
    if (image_state(func) != cudaSuccess) return image_state(func);
    const Card &card = scene().card;
    const int shared =
        static_cast<int>(kernel_for(func)->shared_bytes + dynamicSMemSize) + card.shared_kept;
    *numBlocks =
        std::min({card.blocks, card.threads / blockSize, card.shared / std::max(shared, 1)});
    return cudaSuccess;
}

// NOLINTBEGIN(bugprone-reserved-identifier): nvcc chose these names
extern "C" {

void **__cudaRegisterFatBinary(void *wrapper) { return static_cast<void **>(wrapper); }
void __cudaRegisterFatBinaryEnd(void **) {}
void __cudaUnregisterFatBinary(void **) {}
void __cudaRegisterVar(void **, char *, char *, const char *, int, size_t, int, int) {}
char __cudaInitModule(void **) { return 1; }

void __cudaRegisterFunction(void **wrapper, const char *function, char *, const char *name, int,
                            uint3 *, uint3 *, dim3 *, dim3 *, int *) {
    registry()[function].binary = reinterpret_cast<FatBinaryWrapper *>(wrapper)->binary;
    registry()[function].name = name;
}

unsigned __cudaPushCallConfiguration(dim3 grid, dim3 block, size_t shared, cudaStream_t stream) {
    configuration = {grid, block, shared, stream};
    return 0;
}

cudaError_t __cudaPopCallConfiguration(dim3 *grid, dim3 *block, size_t *shared, void *stream) {
    *grid = configuration.grid;
    *block = configuration.block;
    *shared = configuration.shared;
    *static_cast<cudaStream_t *>(stream) = configuration.stream;
    return cudaSuccess;
}

// CUDA 13 launches through a handle; here the handle is the function.
cudaError_t __cudaGetKernel(const void **handle, const void *function) {
    *handle = function;
    return cudaSuccess;
}

cudaError_t __cudaLaunchKernel(const void *handle, dim3 grid, dim3 block, void **arguments,
                               size_t shared, cudaStream_t stream) {
    return cudaLaunchKernel(handle, grid, block, arguments, shared, stream);
}
}
// NOLINTEND(bugprone-reserved-identifier)
