#include "host/base/numbers.h"
#include "host/results/output/vtk.h"

pf_snapshot_name pf_name_snapshot(const char *stem, int number) {
    pf_snapshot_name name;
    snprintf(name.text, sizeof name.text, "%s_%06d.vtk", stem, number);
    return name;
}

static bool has_file(const pf_snapshot *snapshot, bool fluid) {
    return !(fluid ? snapshot->lacks_fluid : snapshot->lacks_particles);
}

static bool write_series(const char *folder, bool fluid, const pf_snapshot *snapshots, int count,
                         pf_error *error) {
    const char *stem = fluid ? "fluid" : "particles";
    char text[128];
    snprintf(text, sizeof text, "%s.vtk.series", stem);
    int first = 0;
    while (first < count && !has_file(&snapshots[first], fluid)) first++;
    if (first == count) return pf_remove_file(folder, text, error);
    pf_path path;
    pf_new_file file;
    if (!pf_path_join(&path, folder, text, error) || !pf_new_file_open(&file, path.text, error))
        return false;
    fputs("{\n  \"file-series-version\": \"1.0\",\n  \"files\": [", file.stream);
    for (int i = first; i < count; i++) {
        if (!has_file(&snapshots[i], fluid)) continue;
        pf_format(text, sizeof text, "%s\n    {\"name\": \"%s\", \"time\": %.15g}",
                  i > first ? "," : "", pf_name_snapshot(stem, i).text, snapshots[i].time);
        fputs(text, file.stream);
    }
    fputs("\n  ]\n}\n", file.stream);
    return pf_new_file_commit(&file, false, error);
}

bool pf_write_vtk_series(const char *folder, const pf_snapshot *snapshots, int count,
                         pf_error *error) {
    return write_series(folder, true, snapshots, count, error) &&
           write_series(folder, false, snapshots, count, error);
}
