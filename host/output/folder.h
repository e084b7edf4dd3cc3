/* The folder that a run writes into. */
#ifndef PF_OUTPUT_FOLDER_H
#define PF_OUTPUT_FOLDER_H

#include "host/util/files.h"

/* Whether the folder holds a file with a name that a run writes. */
bool pf_folder_has_results(const char *folder);

/* Makes the folder. Earlier results in it are an error or, with `overwrite`, are removed; no other
   file is touched. */
bool pf_prepare_folder(const char *folder, bool overwrite, pf_error *error);

/* out/NAME for the case file NAME.json, or out/NAME-2 and so on while those hold results. */
pf_path pf_default_folder(const char *case_path);

bool pf_write_text(const char *folder, const char *name, const char *text, pf_error *error);

#endif
