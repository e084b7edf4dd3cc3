/* The runs of a sweep: a value for each varied key. A run's place in the list names its folder. */
#ifndef PF_RESULTS_SWEEP_FOLDER_PLAN_H
#define PF_RESULTS_SWEEP_FOLDER_PLAN_H

#include "host/base/files.h"
#include "host/results/sweep_folder/axis.h"

enum { PF_MAX_VARIED = 32 };

#define PF_MANIFEST_NAME "sweep_runs.json"
#define PF_CONVERGENCE_NAME "converge.json"

enum { PF_CONVERGENCE_FORMAT = 1 };

typedef struct {
    char *values[PF_MAX_VARIED];
    bool wanted; /* by the present command, not just by an earlier one */
} pf_planned_run;

/* Starts as all zeros. */
typedef struct {
    int key_count, run_count;
    char *paths[PF_MAX_VARIED];
    pf_planned_run *runs;
} pf_plan;

/* Adds every combination of the values of "PATH=V1,V2,..." texts, the last changing fastest; with
   `zip`, the first of each, then the second, and so on. Runs that the plan has keep their place. */
bool pf_plan_extend(pf_plan *plan, const char *const *varied, int count, bool zip, pf_error *error);
void pf_plan_destroy(pf_plan *plan);

/* As strcmp, for two values of a key. */
int pf_compare_values(const char *a, const char *b);

/* Whether both have the same keys, and the same runs as far as the shorter goes. */
bool pf_plans_agree(const pf_plan *a, const pf_plan *b);

/* The manifest keeps a folder's plan. Destroy the plan whether or not reading succeeds. */
bool pf_manifest_read(pf_plan *plan, const char *folder, pf_error *error);
bool pf_manifest_write(const pf_plan *plan, const char *folder, pf_error *error);

typedef struct {
    char text[240];
} pf_run_text;

/* As in "run_0007", and as in "fluid.density=960 particles.0.seed=3". */
pf_run_text pf_run_name(int run);
pf_run_text pf_run_values(const pf_plan *plan, int run);

#endif
