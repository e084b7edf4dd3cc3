/* What became of one run. It is kept in the run's folder, so that any process can write the
   sweep's table without reading every run's tables again. */
#ifndef PF_RESULTS_SWEEP_FOLDER_ROW_H
#define PF_RESULTS_SWEEP_FOLDER_ROW_H

#include "host/results/history/measures.h"

#define PF_ROW_NAME "sweep_row.json"

typedef enum {
    PF_ROW_PENDING,
    PF_ROW_COMPLETED,
    PF_ROW_DIVERGED,
    PF_ROW_FAILED,
    PF_ROW_INTERRUPTED,
    PF_ROW_STATUSES
} pf_row_status;

/* Plain data, since ranks send it to each other. */
typedef struct {
    uint64_t fingerprint; /* of the case */
    pf_row_status status;
    int warning_count;
    pf_measures measures;
    double resumed_time; /* s; 0 unless it went on from a checkpoint. Not kept on disk */
    bool device_failed;  /* likewise; the process can then use the card no more */
    char message[400];
} pf_row;

const char *pf_row_status_name(pf_row_status status);

/* Running it again would give the same. */
static inline bool pf_is_finished(pf_row_status status) {
    return status == PF_ROW_COMPLETED || status == PF_ROW_DIVERGED;
}

/* Of the case with every default filled in. */
bool pf_fingerprint_case(const pf_case *spec, uint64_t *fingerprint, pf_error *error);

/* A row with no results. */
pf_row pf_bare_row(uint64_t fingerprint, pf_row_status status, const char *message);

/* From the summary and the tables in the run's folder. */
bool pf_row_measure(pf_row *row, const char *folder, const pf_case *spec, uint64_t fingerprint,
                    pf_error *error);

bool pf_row_write(const pf_row *row, const char *folder, pf_error *error);

/* A pending row if the file is missing or damaged. */
pf_row pf_row_read(const char *folder);

#endif
