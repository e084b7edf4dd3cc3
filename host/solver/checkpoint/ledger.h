/* How far the output files have come. A checkpoint keeps this, so that a resumed run can cut them
   back to its own time. */
#ifndef PF_SOLVER_CHECKPOINT_LEDGER_H
#define PF_SOLVER_CHECKPOINT_LEDGER_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    PF_TABLE_PARTICLES,
    PF_TABLE_FLUID,
    PF_TABLE_WALLS,
    PF_TABLE_EXITS,
    PF_TABLE_PROBES,
    PF_TABLE_CONTACTS,
    PF_TABLE_COUNT
} pf_table_kind;

typedef struct {
    int64_t bytes; /* 0 if there is no file yet */
    int32_t seal;  /* a checksum of the last of those bytes, which shows if it has been edited */
} pf_table_mark;

typedef struct {
    int64_t rows_step, snapshot_step,
        contacts_step; /* of the last that were written; -1 for none */
    pf_table_mark tables[PF_TABLE_COUNT];
    int32_t snapshot_count, contacts_count;
} pf_ledger;

typedef enum {
    PF_FLUID_FILE,
    PF_PARTICLES_FILE,
    PF_WALLS_FILE,
    PF_STILL_WALLS_FILE,
    PF_CONTACTS_FILE, /* these have times and numbers of their own */
    PF_SNAPSHOT_PARTS
} pf_snapshot_part;

typedef struct {
    double time;
    int32_t parts; /* the files that it has, as bits; the user may delete some to make room */
} pf_snapshot;

typedef pf_snapshot pf_contact_snapshot;

#endif
