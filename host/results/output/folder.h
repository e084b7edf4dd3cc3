/* The folder that a run writes into. */
#ifndef PF_RESULTS_OUTPUT_FOLDER_H
#define PF_RESULTS_OUTPUT_FOLDER_H

#include "host/base/files.h"

#define PF_MEAN_FIELDS "mean.vtk"
#define PF_PROFILE "profile.csv"
#define PF_GROUP_PROFILES "profile_by_group.csv"
#define PF_CHECKPOINT "checkpoint.pfc"
#define PF_PREVIOUS_CHECKPOINT "checkpoint.previous.pfc"
#define PF_DAMAGED_CHECKPOINT "checkpoint.damaged.pfc"
#define PF_SETTLE_RESULT "settle.json"

/* Whether the folder holds a file with a name that a run writes. */
bool pf_folder_has_results(const char *folder);

/* Makes the folder, and keeps other runs out of it until pf_release_folder or the process ends. */
bool pf_claim_folder(const char *folder, int *lock, pf_error *error);
void pf_release_folder(int lock);

/* Makes the folder. Earlier results in it are an error or, with `overwrite`, are removed; no other
   file is touched. */
bool pf_prepare_folder(const char *folder, bool overwrite, pf_error *error);

/* Removes what sums up a run, which is out of date once it goes on, and half-written files. */
bool pf_reopen_folder(const char *folder, pf_error *error);

typedef bool pf_name_filter(const char *name, const void *context);
bool pf_remove_files(const char *folder, pf_name_filter *unwanted, const void *context,
                     pf_error *error);

/* The number in a name such as fluid_000012.vtk; -1 if the name is of another form. */
int pf_file_number(const char *name, const char *prefix, const char *suffix);

/* out/NAME for the case file NAME.json, or out/NAME-2 and so on while those hold results. */
pf_path pf_default_folder(const char *case_path);

/* The last of those that holds results, or else the first. */
pf_path pf_latest_folder(const char *case_path);

bool pf_write_text(const char *folder, const char *name, const char *text, pf_error *error);

#endif
