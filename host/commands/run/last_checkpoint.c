#include "host/commands/run/last_checkpoint.h"

#include "host/results/output/folder.h"

static bool open_sound(pf_archive *in, const char *folder, const char *name, pf_error *error) {
    pf_path path;
    pf_archive_close(in);
    return pf_path_join(&path, folder, name, error) && pf_archive_open(in, path.text, error) &&
           pf_archive_verify(in, error);
}

bool pf_open_last_checkpoint(pf_archive *in, const char *folder, pf_error *damage,
                             pf_error *error) {
    const bool has_newest = pf_file_exists(folder, PF_CHECKPOINT),
               has_previous = pf_file_exists(folder, PF_PREVIOUS_CHECKPOINT);
    if (!has_newest && !has_previous)
        return pf_fail(error, PF_ERROR_INPUT,
                       "%s has no " PF_CHECKPOINT ". Name the folder of a single run whose "
                       "output.checkpoint_every is not 0, or a checkpoint's file",
                       folder);
    if (has_newest) {
        if (open_sound(in, folder, PF_CHECKPOINT, error)) return true;
        if (in->too_new) return false;
        *damage = *error;
    }
    if (has_previous && open_sound(in, folder, PF_PREVIOUS_CHECKPOINT, error)) return true;
    if (in->too_new) return false;
    if (has_newest) *error = *damage;
    pf_error_append(error, "No other checkpoint there is sound");
    return false;
}
