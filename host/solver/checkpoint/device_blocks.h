/* Arrays of plain numbers, from a device to a checkpoint and back. They go in pieces, as one may be
   nearly as large as the lattice. */
#ifndef PF_SOLVER_CHECKPOINT_DEVICE_BLOCKS_H
#define PF_SOLVER_CHECKPOINT_DEVICE_BLOCKS_H

#include "host/formats/archive.h"
#include "host/solver/device/device.h"

typedef struct {
    const char *name, *type;
    size_t width, rows;
    void *on_device; /* if NULL, the case has no such array and nothing is done */
} pf_device_block;

bool pf_save_block(pf_archive_writer *out, pf_device *device, pf_device_block block,
                   pf_error *error);

/* Whether the checkpoint has it, in that size. */
bool pf_has_block(const pf_archive *in, pf_device_block block);

/* Fails if it has not. */
bool pf_restore_block(const pf_archive *in, pf_device *device, pf_device_block block,
                      pf_error *error);

#endif
