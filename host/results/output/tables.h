/* The tables that grow as a run goes on. */
#ifndef PF_RESULTS_OUTPUT_TABLES_H
#define PF_RESULTS_OUTPUT_TABLES_H

#include "host/base/files.h"
#include "host/solver/checkpoint/ledger.h"
#include "host/solver/sim/contacts.h"

typedef struct {
    FILE *stream; /* NULL if the case has no use for the table */
    pf_path path;
    int64_t whole_bytes; /* up to the end of the last time that was written in full */
} pf_table;

typedef struct {
    pf_table tables[PF_TABLE_COUNT];
    bool lacks_torques; /* walls.csv does */
} pf_tables;

const char *pf_table_name(pf_table_kind kind);
bool pf_writes_table(const pf_sim *sim, pf_table_kind kind);

/* Whether this release can go on with the file. */
bool pf_has_known_header(const char *path, pf_table_kind kind);

/* Goes on at the end of each file, or starts it with its header. Call pf_tables_close whether or
   not it succeeds. */
bool pf_tables_open(pf_tables *tables, const char *folder, const pf_sim *sim, pf_error *error);

/* Adds the rows of the present time. If that fails, the files keep whole times only. */
bool pf_tables_append(pf_tables *tables, pf_sim *sim, pf_error *error);

bool pf_tables_append_contacts(pf_tables *tables, const pf_sim *sim, const pf_touch *touches,
                               int32_t count, pf_error *error);

/* Adds the particles that have left since the last call. */
bool pf_tables_append_exits(pf_tables *tables, pf_sim *sim, pf_error *error);
void pf_tables_close(pf_tables *tables);

#endif
