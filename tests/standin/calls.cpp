/* What every call of the runtime goes through, and the calls about drivers, cards and errors. */
#include <unistd.h>

#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <sstream>
#include <vector>

#include "tests/standin/standin.h"

namespace standin {
namespace {

enum { CAUGHT_STATUS = 70, OLDEST_BUILT_CARD = 75 };

thread_local int card_in_use = 0;
thread_local cudaError_t last_error = cudaSuccess;
cudaError_t lasting_error = cudaSuccess;

int driver_version() {
    static const int version = std::stoi(setting("DRIVER", "99000"));
    return version;
}

/* Compute capabilities, such as 89. */
const std::vector<int> &cards() {
    static const std::vector<int> all = [] {
        std::vector<int> read;
        std::istringstream words(setting("CARDS", "89"));
        for (int card; words >> card;) read.push_back(card);
        return read;
    }();
    return all;
}

bool is_card(int card) {
    return card >= 0 && card < (int)cards().size();
}

void trace(const char *name, const std::string &detail) {
    static FILE *const file = fopen(setting("TRACE").c_str(), "w");
    if (file) fprintf(file, "%s %s\n", name, detail.c_str());
}

/* PF_STANDIN_FAIL holds a function, which of its calls fails, and the error's number. */
cudaError_t planned_failure(const char *name) {
    static struct plan {
        std::string function;
        int calls_left = 0, error = 0;
        plan() {
            std::istringstream(setting("FAIL")) >> function >> calls_left >> error;
        }
    } failure;
    if (failure.function != name || --failure.calls_left != 0) return cudaSuccess;
    return static_cast<cudaError_t>(failure.error);
}

cudaError_t state_of_driver() {
    static const pid_t owner = getpid();
    if (driver_version() / 1000 < CUDART_VERSION / 1000) return cudaErrorInsufficientDriver;
    if (cards().empty()) return cudaErrorNoDevice;
    /* A child that is forked after the first call cannot use the card. */
    return getpid() == owner ? lasting_error : cudaErrorInitializationError;
}

} // namespace

std::string setting(const char *name, const char *usual) {
    const char *value = getenv((std::string("PF_STANDIN_") + name).c_str());
    return value ? value : usual;
}

void caught(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("stand-in: ", stderr);
    vfprintf(stderr, format, arguments);
    fputs("\n", stderr);
    va_end(arguments);
    _exit(CAUGHT_STATUS);
}

std::recursive_mutex &turn() {
    static std::recursive_mutex mutex;
    return mutex;
}

cudaError_t call(const char *name, const std::string &detail,
                 const std::function<cudaError_t()> &body) {
    const std::lock_guard lock(turn());
    trace(name, detail);
    cudaError_t result = state_of_driver();
    if (result == cudaSuccess) result = planned_failure(name);
    if (result == cudaSuccess) result = body();
    /* A kernel's fault spoils the context, and every later call repeats it. */
    if (result == cudaErrorIllegalAddress || result == cudaErrorLaunchTimeout)
        lasting_error = result;
    if (result != cudaSuccess) last_error = result;
    return result;
}

int current_card() {
    return card_in_use;
}

size_t card_bytes() {
    static const size_t bytes = std::stoul(setting("MIB", "2048")) << 20;
    return bytes;
}

} // namespace standin

using namespace standin;

cudaError_t cudaDriverGetVersion(int *driverVersion) {
    *driverVersion = driver_version();
    return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int *count) {
    return call("cudaGetDeviceCount", "", [&] {
        *count = (int)cards().size();
        return cudaSuccess;
    });
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp *prop, int device) {
    return call("cudaGetDeviceProperties", "", [&] {
        if (!is_card(device)) return cudaErrorInvalidDevice;
        *prop = {};
        snprintf(prop->name, sizeof prop->name, "Stand-in %d", cards()[device]);
        prop->major = cards()[device] / 10;
        prop->minor = cards()[device] % 10;
        prop->totalGlobalMem = card_bytes();
        return cudaSuccess;
    });
}

cudaError_t cudaSetDevice(int device) {
    return call("cudaSetDevice", std::to_string(device), [&] {
        if (!is_card(device)) return cudaErrorInvalidDevice;
        card_in_use = device;
        return cudaSuccess;
    });
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes *attr, const void *) {
    return call("cudaFuncGetAttributes", "", [&] {
        *attr = {};
        return cards()[card_in_use] < OLDEST_BUILT_CARD ? cudaErrorNoKernelImageForDevice
                                                        : cudaSuccess;
    });
}

cudaError_t cudaGetLastError() {
    return std::exchange(last_error, lasting_error);
}

const char *cudaGetErrorString(cudaError_t error) {
    thread_local char text[32];
    snprintf(text, sizeof text, "CUDA error %d", (int)error);
    return text;
}
