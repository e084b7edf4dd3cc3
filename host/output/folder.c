#include "host/output/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <string.h>
#include <unistd.h>

static bool is_result(const char *name) {
    static const char *const patterns[] = {"case.json",
                                           "summary.json",
                                           "particles.csv",
                                           "fluid.csv",
                                           "walls.csv",
                                           "slice.png",
                                           "slice_[0-9]*[0-9].png",
                                           "report.html",
                                           "sweep_row.json",
                                           "fluid.vtk.series",
                                           "particles.vtk.series",
                                           "fluid_[0-9]*[0-9].vtk",
                                           "particles_[0-9]*[0-9].vtk"};
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++)
        if (fnmatch(patterns[i], name, 0) == 0) return true;
    return false;
}

bool pf_folder_has_results(const char *folder) {
    DIR *listing = opendir(folder);
    if (!listing) return false;
    bool found = false;
    for (const struct dirent *entry; !found && (entry = readdir(listing));)
        found = is_result(entry->d_name);
    closedir(listing);
    return found;
}

static bool remove_results(const char *folder, pf_error *error) {
    DIR *listing = opendir(folder);
    if (!listing) return pf_fail_write(error, folder, errno);
    bool ok = true;
    for (const struct dirent *entry; ok && (entry = readdir(listing));)
        if (is_result(entry->d_name) && unlinkat(dirfd(listing), entry->d_name, 0) != 0)
            ok = pf_fail(error, PF_ERROR_IO, "cannot remove %s/%s: %s", folder, entry->d_name,
                         strerror(errno));
    closedir(listing);
    return ok;
}

bool pf_prepare_folder(const char *folder, bool overwrite, pf_error *error) {
    if (!*folder) return pf_fail(error, PF_ERROR_INPUT, "the name of the output folder is empty");
    if (!pf_folder_has_results(folder)) return pf_make_folders(folder, error);
    if (overwrite) return remove_results(folder, error);
    return pf_fail(error, PF_ERROR_INPUT,
                   "%s already holds files that a run writes. Choose another folder with -o, or "
                   "replace them with --overwrite",
                   folder);
}

pf_path pf_default_folder(const char *case_path) {
    const char *slash = strrchr(case_path, '/'), *name = slash ? slash + 1 : case_path,
               *dot = strrchr(name, '.');
    const int length = (int)(dot && dot != name ? (size_t)(dot - name) : strlen(name));
    pf_path folder;
    snprintf(folder.text, sizeof folder.text, "out/%.*s", length, name);
    for (int number = 2; pf_folder_has_results(folder.text); number++)
        snprintf(folder.text, sizeof folder.text, "out/%.*s-%d", length, name, number);
    return folder;
}

bool pf_write_text(const char *folder, const char *name, const char *text, pf_error *error) {
    pf_path path;
    if (!text) return pf_fail_memory(error);
    return pf_path_join(&path, folder, name, error) &&
           pf_write_file(path.text, text, strlen(text), error);
}
