#include "host/results/output/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "host/case/walls.h"

/* In the order of removal, so that a folder is never taken for more than is left of it. */
typedef enum { VERDICT, CHECKPOINT, RECORD, CASE, FOREIGN } file_role;

static const struct {
    const char *pattern;
    file_role role;
} results[] = {
    {"summary.json", VERDICT},
    {"report.html", VERDICT},
    {"sweep_row.json", VERDICT},
    {PF_SETTLE_RESULT, VERDICT},
    {PF_CHECKPOINT, CHECKPOINT},
    {PF_PREVIOUS_CHECKPOINT, CHECKPOINT},
    {PF_DAMAGED_CHECKPOINT, CHECKPOINT},
    {"particles.csv", RECORD},
    {"fluid.csv", RECORD},
    {"walls.csv", RECORD},
    {"exits.csv", RECORD},
    {"probes.csv", RECORD},
    {"contacts.csv", RECORD},
    {"contacts.vtk.series", RECORD},
    {"contacts_[0-9]*[0-9].vtk", RECORD},
    {PF_MEAN_FIELDS, RECORD},
    {PF_PROFILE, RECORD},
    {PF_GROUP_PROFILES, RECORD},
    {"walls.vtk.series", RECORD},
    {"walls_[0-9]*[0-9].vtk", RECORD},
    {"still_walls.vtk.series", RECORD},
    {"still_walls_[0-9]*[0-9].vtk", RECORD},
    {"fluid.vtk.series", RECORD},
    {"particles.vtk.series", RECORD},
    {"fluid_[0-9]*[0-9].vtk", RECORD},
    {"particles_[0-9]*[0-9].vtk", RECORD},
    {"slice.png", RECORD},
    {"slice_[0-9]*[0-9].png", RECORD},
    {"case.json", CASE},
    {PF_STORED_MESHES, CASE},
};

static file_role role_of(const char *name) {
    for (size_t i = 0; i < sizeof results / sizeof *results; i++)
        if (fnmatch(results[i].pattern, name, 0) == 0) return results[i].role;
    return FOREIGN;
}

static bool has_role(const char *name, const void *role) {
    return role_of(name) == *(const file_role *)role;
}

static bool is_half_written(const char *name, const void *unused) {
    (void)unused;
    const char *suffix = strrchr(name, '.');
    char whole[256];
    if (!suffix || strcmp(suffix, ".part") != 0) return false;
    snprintf(whole, sizeof whole, "%.*s", (int)(suffix - name), name);
    return role_of(whole) != FOREIGN;
}

bool pf_folder_has_results(const char *folder) {
    DIR *listing = opendir(folder);
    if (!listing) return false;
    bool found = false;
    for (const struct dirent *entry; !found && (entry = readdir(listing));)
        found = role_of(entry->d_name) != FOREIGN;
    closedir(listing);
    return found;
}

bool pf_remove_files(const char *folder, pf_name_filter *unwanted, const void *context,
                     pf_error *error) {
    DIR *listing = opendir(folder);
    if (!listing) return pf_fail_write(error, folder, errno);
    bool ok = true;
    for (const struct dirent *entry; ok && (entry = readdir(listing));)
        if (unwanted(entry->d_name, context)) ok = pf_remove_file(folder, entry->d_name, error);
    closedir(listing);
    return ok;
}

static bool remove_up_to(const char *folder, file_role last, pf_error *error) {
    for (file_role role = VERDICT; role <= last; role++)
        if (!pf_remove_files(folder, has_role, &role, error)) return false;
    return pf_remove_files(folder, is_half_written, NULL, error);
}

bool pf_reopen_folder(const char *folder, pf_error *error) {
    return remove_up_to(folder, VERDICT, error);
}

static bool make_folder(const char *folder, pf_error *error) {
    if (!*folder) return pf_fail(error, PF_ERROR_INPUT, "the name of the output folder is empty");
    return pf_make_folders(folder, error);
}

bool pf_claim_folder(const char *folder, int *lock, pf_error *error) {
    *lock = -1;
    if (!make_folder(folder, error)) return false;
    *lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (*lock < 0) return pf_fail_write(error, folder, errno);
    /* A file system that has no locks is no reason not to run. */
    if (flock(*lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return true;
    return pf_fail(error, PF_ERROR_INPUT,
                   "another run is writing to %s. Stop it first, or choose another folder with -o",
                   folder);
}

void pf_release_folder(int lock) {
    if (lock >= 0) close(lock);
}

bool pf_prepare_folder(const char *folder, bool overwrite, pf_error *error) {
    if (!pf_folder_has_results(folder)) return make_folder(folder, error);
    if (overwrite) return remove_up_to(folder, CASE, error);
    return pf_fail(error, PF_ERROR_INPUT,
                   "%s already holds files that a run writes. Choose another folder with -o, go on "
                   "with that run with --resume, or replace it with --overwrite",
                   folder);
}

int pf_file_number(const char *name, const char *prefix, const char *suffix) {
    if (strncmp(name, prefix, strlen(prefix)) != 0) return -1;
    const char *number = name + strlen(prefix);
    const size_t digits = strspn(number, "0123456789");
    if (digits == 0 || digits > 9 || strcmp(number + digits, suffix) != 0) return -1;
    return (int)strtol(number, NULL, 10);
}

static pf_path numbered_folder(const char *case_path, int number) {
    const char *slash = strrchr(case_path, '/'), *name = slash ? slash + 1 : case_path,
               *dot = strrchr(name, '.');
    const int length = (int)(dot && dot != name ? (size_t)(dot - name) : strlen(name));
    pf_path folder;
    if (number > 1)
        snprintf(folder.text, sizeof folder.text, "out/%.*s-%d", length, name, number);
    else
        snprintf(folder.text, sizeof folder.text, "out/%.*s", length, name);
    return folder;
}

static int first_free_number(const char *case_path) {
    int number = 1;
    while (pf_folder_has_results(numbered_folder(case_path, number).text)) number++;
    return number;
}

pf_path pf_default_folder(const char *case_path) {
    return numbered_folder(case_path, first_free_number(case_path));
}

pf_path pf_latest_folder(const char *case_path) {
    return numbered_folder(case_path, first_free_number(case_path) - 1);
}

bool pf_write_text(const char *folder, const char *name, const char *text, pf_error *error) {
    pf_path path;
    if (!text) return pf_fail_memory(error);
    return pf_path_join(&path, folder, name, error) &&
           pf_write_file(path.text, text, strlen(text), error);
}
