#include "host/base/numbers.h"
#include "host/results/output/vtk.h"

pf_snapshot_name pf_name_snapshot(const char *stem, int number) {
    pf_snapshot_name name;
    snprintf(name.text, sizeof name.text, "%s_%06d.vtk", stem, number);
    return name;
}

const char *pf_snapshot_stem(pf_snapshot_part part) {
    static const char *const stems[PF_SNAPSHOT_PARTS] = {"fluid", "particles", "walls",
                                                         "still_walls", "contacts"};
    return stems[part];
}

bool pf_write_vtk_series(const char *folder, pf_snapshot_part part, const pf_snapshot *snapshots,
                         int count, pf_error *error) {
    const char *stem = pf_snapshot_stem(part);
    char text[128];
    snprintf(text, sizeof text, "%s.vtk.series", stem);
    int first = 0;
    while (first < count && !(snapshots[first].parts >> part & 1)) first++;
    if (first == count) return pf_remove_file(folder, text, error);
    pf_path path;
    pf_new_file file;
    if (!pf_path_join(&path, folder, text, error) || !pf_new_file_open(&file, path.text, error))
        return false;
    fputs("{\n  \"file-series-version\": \"1.0\",\n  \"files\": [", file.stream);
    for (int i = first; i < count; i++) {
        if (!(snapshots[i].parts >> part & 1)) continue;
        pf_format(text, sizeof text, "%s\n    {\"name\": \"%s\", \"time\": %.15g}",
                  i > first ? "," : "", pf_name_snapshot(stem, i).text, snapshots[i].time);
        fputs(text, file.stream);
    }
    fputs("\n  ]\n}\n", file.stream);
    return pf_new_file_commit(&file, false, error);
}
