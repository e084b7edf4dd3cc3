/* The table of what a checkpoint holds, beside its case and the populations. */
#ifndef PF_SOLVER_CHECKPOINT_SAVED_STATE_H
#define PF_SOLVER_CHECKPOINT_SAVED_STATE_H

#include "host/formats/records.h"
#include "host/solver/checkpoint/device_blocks.h"
#include "host/solver/checkpoint/ledger.h"
#include "host/solver/sim/state.h"

/* Each struct NAME here has a pf_record NAME_record. */
#define PF_SAVED_STRUCTS(X) \
    X(pf_monitor)           \
    X(pf_particle)          \
    X(pf_pair)              \
    X(pf_placement)         \
    X(pf_turned_point)      \
    X(pf_swept)             \
    X(pf_wall_state)        \
    X(pf_identity)          \
    X(pf_exit)              \
    X(pf_feed)              \
    X(pf_control)           \
    X(pf_screw)             \
    X(pf_sampling)          \
    X(pf_contact_snapshot)  \
    X(pf_ledger)            \
    X(pf_snapshot)

#define PF_DECLARE_RECORD(type) extern const pf_record type##_record;
PF_SAVED_STRUCTS(PF_DECLARE_RECORD)
#undef PF_DECLARE_RECORD

/* The block that holds the skin with which the pairs were listed. */
#define PF_SKIN_BLOCK "neighbours.skin"

/* What the steady walls' links have last returned, and the momentum that walls have swept up. */
pf_device_block pf_returned_block(const pf_walls *walls);
pf_device_block pf_wall_swept_block(const pf_walls *walls);

typedef struct {
    char text[32];
} pf_block_name;

/* The block of the populations that arrive along link k, named after their velocity. */
pf_block_name pf_population_block(int k);

#endif
