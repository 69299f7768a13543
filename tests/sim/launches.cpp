// The calls that nvcc generates, to register kernels and to launch them.
#include "card.h"
#include "simulator.h"
#include "warp.h"

#include <algorithm>
#include <cstring>
#include <map>
#include <mutex>
#include <optional>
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
    std::optional<Kernel> kernel;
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

std::string ptx_of(const FatBinary *binary) {
    const std::string_view bytes(reinterpret_cast<const char *>(binary),
                                 binary->header_size + binary->size);
    const size_t start = bytes.find("\n.target sm_");
    if (start == std::string_view::npos) stop("the program holds no uncompressed PTX");
    return bytes.data() + start;
}

const Kernel &kernel_for(const void *function) {
    static std::mutex lock;
    const std::lock_guard<std::mutex> hold(lock);
    Registered &entry = registry().at(function);
    if (!entry.kernel) entry.kernel = parse_kernel(ptx_of(entry.binary), entry.name);
    return *entry.kernel;
}

cudaError_t image_state() {
    return scene().fault == "no-image" ? result(cudaErrorNoKernelImageForDevice) : device_state();
}

} // namespace

cudaError_t cudaLaunchKernel(const void *func, dim3 gridDim, dim3 blockDim, void **args,
                             size_t sharedMem, cudaStream_t) {
    if (image_state() != cudaSuccess) return image_state();
    const Kernel &kernel = kernel_for(func);
    if (gridDim.y * gridDim.z * blockDim.y * blockDim.z != 1)
        stop("unknown call: a launch in several dimensions");
    if (gridDim.x < 1 || gridDim.x > INT32_MAX || blockDim.x < 1 ||
        blockDim.x > kernel.max_threads || kernel.shared_bytes + sharedMem > kSharedPerBlock)
        stop("launch limits passed by " + kernel.name);
    // As on a card, the launch itself succeeds, and every later call fails.
    if (current_device() == scene().devices - 1 && scene().launches_before_failure-- == 0)
        return scene().broken[current_device()] = cudaErrorLaunchFailure, cudaSuccess;

    Launch launch = {kernel,     current_device(), gridDim.x,
                     blockDim.x, sharedMem,        std::vector<uint8_t>(kernel.parameter_bytes)};
    for (size_t i = 0; i < kernel.parameters.size(); i++)
        std::memcpy(&launch.parameters[kernel.parameters[i].first], args[i],
                    kernel.parameters[i].second);
    run(launch);
    return cudaSuccess;
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes *attr, const void *func) {
    *attr = {};
    attr->ptxVersion = attr->binaryVersion =
        std::stoi(ptx_of(registry().at(func).binary).substr(std::strlen("\n.target sm_"), 4));
    attr->maxThreadsPerBlock = kMaxThreads;
    return image_state();
}

cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessorWithFlags(int *numBlocks, const void *func,
                                                                   int blockSize,
                                                                   size_t dynamicSMemSize,
                                                                   unsigned) {
    const size_t shared = kernel_for(func).shared_bytes + dynamicSMemSize + 1024;
    *numBlocks = std::min<int>(kThreadsPerMultiprocessor / blockSize,
                               static_cast<int>(kSharedPerMultiprocessor / shared));
    return image_state();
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
    registry()[function] = {reinterpret_cast<FatBinaryWrapper *>(wrapper)->binary, name, {}};
}

unsigned __cudaPushCallConfiguration(dim3 grid, dim3 block, size_t shared, cudaStream_t stream) {
    return configuration = {grid, block, shared, stream}, 0;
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
    return *handle = function, cudaSuccess;
}

cudaError_t __cudaLaunchKernel(const void *handle, dim3 grid, dim3 block, void **arguments,
                               size_t shared, cudaStream_t stream) {
    return cudaLaunchKernel(handle, grid, block, arguments, shared, stream);
}
}
// NOLINTEND(bugprone-reserved-identifier)
