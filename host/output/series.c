#include "host/output/vtk.h"
#include "host/util/numbers.h"

bool pf_snapshot_path(pf_path *path, const char *folder, const char *stem, int number,
                      pf_error *error) {
    char name[64];
    snprintf(name, sizeof name, "%s_%06d.vtk", stem, number);
    return pf_path_join(path, folder, name, error);
}

bool pf_write_vtk_series(const char *folder, const char *stem, const double *times, int count,
                         pf_error *error) {
    char text[96];
    snprintf(text, sizeof text, "%s.vtk.series", stem);
    pf_path path;
    pf_new_file file;
    if (!pf_path_join(&path, folder, text, error) || !pf_new_file_open(&file, path.text, error))
        return false;
    fputs("{\n  \"file-series-version\": \"1.0\",\n  \"files\": [", file.stream);
    for (int i = 0; i < count; i++) {
        pf_format(text, sizeof text, "%s\n    {\"name\": \"%s_%06d.vtk\", \"time\": %.15g}",
                  i ? "," : "", stem, i, times[i]);
        fputs(text, file.stream);
    }
    fputs("\n  ]\n}\n", file.stream);
    return pf_new_file_commit(&file, false, error);
}
