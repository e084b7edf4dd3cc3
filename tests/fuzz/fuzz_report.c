/* The input edits one file of a real sweep's folder: a byte picks the file, two the place, and the
   rest is written over what stands there. As text, it is also tried as a --vary. */
#include <ftw.h>
#include <unistd.h>

#include "host/results/report/report.h"
#include "tests/fuzz/fuzz_case.h"
#include "tests/support/tiny_sweep.h"

static char root[] = "/tmp/pebbleflow-fuzz-XXXXXX";

static int remove_entry(const char *path, const struct stat *found, int kind, struct FTW *walk) {
    (void)found, (void)kind, (void)walk;
    return remove(path);
}

static void remove_sweep(void) {
    nftw(root, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

static void try_values(const uint8_t *data, size_t size) {
    char *text = strndup((const char *)data, size);
    insist(text, "out of memory");
    pf_plan plan = {0};
    pf_error error;
    if (!pf_plan_extend(&plan, (const char *[]){text}, 1, false, &error))
        insist(error.status == PF_ERROR_INPUT, error.message);
    pf_plan_destroy(&plan);
    free(text);
}

static void try_report(int file, size_t place, const uint8_t *edit, size_t length) {
    pf_path folder, path, page;
    pf_error error;
    char *bytes = NULL;
    size_t size = 0;
    insist(pf_path_join(&folder, root, tiny_sweep_files[file].folder, &error) &&
               pf_path_join(&path, folder.text, tiny_sweep_files[file].name, &error) &&
               pf_path_join(&page, root, "page.html", &error) &&
               pf_read_file(path.text, 1 << 20, &bytes, &size, &error),
           error.message);
    FILE *stream = fopen(path.text, "r+b");
    insist(stream && fseek(stream, (long)(place % size), SEEK_SET) == 0, "cannot edit the file");
    fwrite(edit, 1, length, stream);
    fclose(stream);
    pf_warnings warnings = {0};
    if (!pf_write_report(folder.text, page.text, &warnings, &error))
        insist(error.status == PF_ERROR_INPUT, error.message);
    insist(pf_write_file(path.text, bytes, size, &error), error.message);
    free(bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static bool ready;
    pf_error error = {0};
    if (!ready) {
        ready = mkdtemp(root) && atexit(remove_sweep) == 0 && make_tiny_sweep(root, &error);
        insist(ready, error.message);
    }
    if (size < 3) return 0;
    try_values(data, size);
    try_report(data[0] % TINY_SWEEP_FILES, data[1] | data[2] << 8, data + 3, size - 3);
    return 0;
}
