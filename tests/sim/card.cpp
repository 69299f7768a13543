// The runtime's calls about devices and errors, and the report on exit.
#include "card.h"
#include "simulator.h"

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <set>
#include <utility>

namespace sim {
namespace {

thread_local int device_of_thread = 0;
thread_local cudaError_t last_error = cudaSuccess;

Scene read_scene() {
    static const std::set<std::string> faults = {"", "no-driver", "old-driver", "no-image",
                                                 "out-of-memory"};
    Scene read;
    if (const char *text = std::getenv("ICX_SIM_DEVICES")) read.devices = std::stoi(text);
    if (const char *text = std::getenv("ICX_SIM_MEMORY")) read.memory = std::stoull(text);
    if (const char *text = std::getenv("ICX_SIM_FAULT")) read.fault = text;
    if (read.fault.rfind("launch:", 0) == 0)
        read.launches_before_failure = std::stol(read.fault.substr(std::strlen("launch:")));
    else if (!faults.count(read.fault))
        stop("unknown ICX_SIM_FAULT " + read.fault);
    if (read.fault == "out-of-memory") read.memory = 0;
    return read;
}

cudaError_t driver_state() {
    if (scene().fault == "no-driver" || scene().fault == "old-driver")
        return result(cudaErrorInsufficientDriver);
    return result(scene().devices ? cudaSuccess : cudaErrorNoDevice);
}

__attribute__((destructor)) void write_report() {
    const char *path = std::getenv("ICX_SIM_REPORT");
    if (!path) return;
    const Counts &total = counts();
    std::ofstream(path) << R"({"simulator": true, "launches": )" << total.launches
                        << R"(, "warp_instructions": )" << total.warp_instructions
                        << R"(, "global_bytes": )" << total.global_bytes
                        << R"(, "global_accesses": )" << total.global_accesses
                        << R"(, "uncoalesced_accesses": )" << total.uncoalesced_accesses
                        << R"(, "shared_accesses": )" << total.shared_accesses
                        << R"(, "bank_conflicts": )" << total.bank_conflicts << "}\n";
}

} // namespace

Counts &counts() {
    static Counts total;
    return total;
}

Scene &scene() {
    static Scene present = read_scene();
    return present;
}

void reset() {
    scene() = read_scene();
    device_of_thread = 0;
}

void stop(const std::string &message) {
    std::fprintf(stderr, "PTX simulator: %s\n", message.c_str());
    std::_Exit(70);
}

int current_device() { return device_of_thread; }
cudaError_t result(cudaError_t error) { return error == cudaSuccess ? error : last_error = error; }

cudaError_t device_state() {
    return driver_state() != cudaSuccess ? driver_state()
                                         : result(scene().broken[device_of_thread]);
}

} // namespace sim

using namespace sim;

cudaError_t cudaGetLastError() { return std::exchange(last_error, cudaSuccess); }
cudaError_t cudaPeekAtLastError() { return last_error; }
const char *cudaGetErrorName(cudaError_t) { return "simulated error"; }

const char *cudaGetErrorString(cudaError_t error) {
    return error == cudaErrorLaunchFailure ? "unspecified launch failure" : "simulated error";
}

cudaError_t cudaDriverGetVersion(int *driverVersion) {
    *driverVersion = scene().fault == "no-driver"    ? 0
                     : scene().fault == "old-driver" ? 11040
                                                     : CUDART_VERSION;
    return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int *count) { return *count = scene().devices, driver_state(); }
cudaError_t cudaGetDevice(int *device) { return *device = device_of_thread, driver_state(); }

cudaError_t cudaSetDevice(int device) {
    if (device < 0 || device >= scene().devices) return result(cudaErrorInvalidDevice);
    return device_of_thread = device, driver_state();
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp *prop, int) {
    *prop = {};
    std::snprintf(prop->name, sizeof prop->name, "PTX simulator (not a real GPU)");
    prop->major = 8;
    prop->multiProcessorCount = kMultiprocessors;
    prop->totalGlobalMem = scene().memory;
    prop->sharedMemPerMultiprocessor = kSharedPerMultiprocessor;
    return driver_state();
}

cudaError_t cudaDeviceGetAttribute(int *value, cudaDeviceAttr attr, int) {
    switch (attr) {
    case cudaDevAttrMultiProcessorCount: *value = kMultiprocessors; break;
    case cudaDevAttrMaxSharedMemoryPerBlock: *value = kSharedPerBlock; break;
    case cudaDevAttrMaxGridDimX: *value = INT32_MAX; break;
    case cudaDevAttrComputeCapabilityMajor: *value = 8; break;
    case cudaDevAttrComputeCapabilityMinor: *value = 0; break;
    default: stop("unknown call: cudaDeviceGetAttribute " + std::to_string(attr));
    }
    return driver_state();
}
