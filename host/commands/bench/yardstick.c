#include "host/commands/bench/yardstick.h"

#include "host/base/clock.h"
#include "kernels/fluid/yardstick.h"

static bool sweep(pf_yardstick *yardstick, int streams, double *mlups, pf_error *error) {
    pf_device *device = &yardstick->device;
    const int32_t length = yardstick->cells / PF_MAX_LANES * (PF_Q / streams) * PF_MAX_LANES;
    device->world.lattice.cells = length;
    const double start = pf_seconds();
    pf_launch(device, pf_kernel_rewrite_memory,
              device->backend->wide_teams ? length : length / PF_MAX_LANES, streams);
    if (!pf_device_wait(device, error)) return false;
    *mlups = yardstick->cells / (pf_seconds() - start) / 1e6;
    return true;
}

bool pf_yardstick_open(pf_yardstick *yardstick, const pf_backend_options *options, int32_t cells,
                       pf_error *error) {
    *yardstick =
        (pf_yardstick){.device.backend = pf_choose_backend(options, error), .cells = cells};
    pf_device *device = &yardstick->device;
    if (!device->backend) return false;
    PF_NEW_ARRAY(device, device->world.monitor, 1, NULL);
    PF_NEW_ARRAY(device, device->world.lattice.populations,
                 (size_t)PF_Q * (cells + PF_PITCH_STAGGER), NULL);
    double first_touch;
    return pf_device_wait(device, error) && sweep(yardstick, PF_Q, &first_touch, error);
}

bool pf_yardstick_measure(pf_yardstick *yardstick, int sweeps, double *mlups, pf_error *error) {
    static const int stream_counts[] = {1, 3, 5, PF_Q};
    *mlups = 0;
    for (int i = 0; i < 4 * sweeps; i++) {
        double rate;
        if (!sweep(yardstick, stream_counts[i % 4], &rate, error)) return false;
        *mlups = pf_max(*mlups, rate);
    }
    return true;
}

void pf_yardstick_close(pf_yardstick *yardstick) {
    pf_device_free_all(&yardstick->device);
    if (yardstick->device.backend) yardstick->device.backend->destroy(yardstick->device.backend);
}
