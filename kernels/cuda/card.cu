/* Choosing a card, with a remedy for each way in which that fails. */
#include "kernels/cuda/device.cuh"

#include <cstdarg>
#include <cstdio>

__attribute__((format(printf, 2, 3))) static bool refuse(pf_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    error->status = PF_ERROR_DEVICE;
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    cudaGetLastError();
    return false;
}

static bool refuse_driver(cudaError_t result, pf_error *error) {
    int driver = 0;
    cudaDriverGetVersion(&driver);
    /* A missing driver gives the same error as an old one; only its version tells them apart. */
    if (driver == 0 || result == cudaErrorStubLibrary)
        return refuse(error, "no NVIDIA driver is installed; with an NVIDIA card, install one");
    if (result == cudaErrorInsufficientDriver)
        return refuse(error,
                      "the NVIDIA driver supports CUDA %d.%d, but this build needs %d; update the "
                      "driver%s",
                      driver / 1000, driver % 1000 / 10, CUDART_VERSION / 1000,
                      driver / 1000 == 12 ? ", or build with a CUDA 12 toolkit" : "");
    if (result == cudaSuccess || result == cudaErrorNoDevice)
        return refuse(
            error, "the NVIDIA driver sees no card; look at nvidia-smi and CUDA_VISIBLE_DEVICES");
    if (result == cudaErrorInitializationError)
        return refuse(error, "CUDA did not start, as happens in a process that was forked from one "
                             "that used it; in Python, start workers with \"spawn\"");
    return refuse(
        error,
        "CUDA did not start: %s; look at nvidia-smi, and reboot if the driver was just updated",
        cudaGetErrorString(result));
}

static bool refuse_card(int device, int count, const cudaDeviceProp &card, cudaError_t result,
                        pf_error *error) {
    const char *reason = cudaGetErrorString(result),
               *others = count > 1 ? ", or pick another card with --device" : "";
    const int capability = 10 * card.major + card.minor;
    switch (result) {
    case cudaErrorNoKernelImageForDevice:
    case cudaErrorInvalidDeviceFunction:
    case cudaErrorInvalidKernelImage:
        return refuse(error,
                      "this build has no code for card %d, %.60s (sm_%d); build again with "
                      "-DCMAKE_CUDA_ARCHITECTURES=%d%s%s",
                      device, card.name, capability, capability,
                      capability < 75 ? " and a CUDA 12 toolkit" : "", others);
    case cudaErrorUnsupportedPtxVersion:
    case cudaErrorJitCompilerNotFound:
    case cudaErrorJitCompilationDisabled:
        return refuse(error,
                      "the NVIDIA driver cannot compile this build's code for card %d (sm_%d); "
                      "update the driver, or build again with -DCMAKE_CUDA_ARCHITECTURES=%d",
                      device, capability, capability);
    default:
        return refuse(error,
                      "card %d cannot be used: %s; see in nvidia-smi whether another program "
                      "holds it or its memory%s",
                      device, reason, others);
    }
}

bool pf_cuda_select_card(int device, char *description, size_t size, pf_error *error) {
    int count = 0;
    cudaError_t result = cudaGetDeviceCount(&count);
    if (result != cudaSuccess || count == 0) return refuse_driver(result, error);
    if (device < 0 || device >= count)
        return refuse(error, "there is no card %d; --device takes %s%d here", device,
                      count > 1 ? "0 to " : "only ", count - 1);
    cudaDeviceProp card = {};
    result = cudaGetDeviceProperties(&card, device);
    if (result == cudaSuccess) result = cudaSetDevice(device);
    if (result == cudaSuccess) result = pf_cuda_load_kernels();
    if (result != cudaSuccess) return refuse_card(device, count, card, result, error);
    int driver = 0;
    cudaDriverGetVersion(&driver);
    snprintf(description, size,
             "card %d, %.60s, sm_%d%d, %zu MiB, driver for CUDA %d.%d, built with %d.%d", device,
             card.name, card.major, card.minor, card.totalGlobalMem >> 20, driver / 1000,
             driver % 1000 / 10, CUDART_VERSION / 1000, CUDART_VERSION % 1000 / 10);
    return true;
}
