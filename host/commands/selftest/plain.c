#include "host/commands/selftest/plain.h"

#include "kernels/backend/all_kernels.h"
#include "kernels/backend/few.h"

static void step_cell(const pf_world *world, int64_t item, int parity) {
    pf_step_cell(world, (int32_t)item, parity, pf_step_kind_of(&world->lattice));
}

void pf_run_plainly(pf_kernel kernel, const pf_world *world, int64_t items, int argument) {
#define FUNCTION(name, grain) pf_##name,
    static void (*const functions[PF_KERNEL_COUNT])(const pf_world *, int64_t,
                                                    int) = {PF_KERNELS(FUNCTION) step_cell};
    items = pf_items_due(kernel, world, items, argument);
    for (int64_t item = 0; item < items; item++) functions[kernel](world, item, argument);
}
