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
                      "driver, or build with a CUDA %d toolkit",
                      driver / 1000, driver % 1000 / 10, CUDART_VERSION / 1000, driver / 1000);
    if (result == cudaSuccess || result == cudaErrorNoDevice)
        return refuse(
            error, "the NVIDIA driver sees no card; look at nvidia-smi and CUDA_VISIBLE_DEVICES");
    return refuse(
        error,
        "CUDA did not start: %s; look at nvidia-smi, and reboot if the driver was just updated",
        cudaGetErrorString(result));
}

bool pf_cuda_select_card(int device, char *description, size_t size, pf_error *error) {
    int count = 0;
    cudaError_t result = cudaGetDeviceCount(&count);
    if (result != cudaSuccess || count == 0) return refuse_driver(result, error);
    if (device < 0 || device >= count)
        return refuse(error, "there is no card %d; --device takes 0 to %d here", device, count - 1);
    cudaDeviceProp card;
    result = cudaGetDeviceProperties(&card, device);
    if (result == cudaSuccess) result = cudaSetDevice(device);
    if (result != cudaSuccess)
        return refuse(
            error, "card %d cannot be used: %s; see in nvidia-smi whether another program holds it",
            device, cudaGetErrorString(result));
    result = pf_cuda_probe_kernels();
    if (result != cudaSuccess)
        return refuse(error,
                      "this build has no code that %.100s (sm_%d%d) can run: %s; configure with "
                      "-DCMAKE_CUDA_ARCHITECTURES=%d%d%s",
                      card.name, card.major, card.minor, cudaGetErrorString(result), card.major,
                      card.minor,
                      card.major * 10 + card.minor < 75 ? " and a CUDA 12 toolkit" : "");
    snprintf(description, size, "card %d, %s, sm_%d%d, %zu MiB", device, card.name, card.major,
             card.minor, card.totalGlobalMem >> 20);
    return true;
}
