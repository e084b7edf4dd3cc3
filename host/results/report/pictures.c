/* The pictures that a run wrote itself. */
#include <stdlib.h>

#include "host/base/files.h"
#include "host/results/report/data.h"

enum { MOST_PICTURES = 60, MOST_PICTURE_BYTES = 64 << 20 };

typedef struct {
    char text[32];
} picture_name;

static picture_name name_of(int number) {
    picture_name name;
    snprintf(name.text, sizeof name.text, "slice_%06d.png", number);
    return name;
}

void pf_add_pictures(pf_json_writer *out, const char *folder, pf_warnings *warnings) {
    int count = 0;
    while (pf_file_exists(folder, name_of(count).text)) count++;
    const pf_selection chosen = pf_selection_of(count, MOST_PICTURES);
    pf_json_open(out, "pictures", '[', PF_JSON_LINES);
    for (int i = 0; i < chosen.count; i++) {
        pf_path path;
        pf_error cause;
        char *bytes = NULL;
        size_t size;
        if (pf_path_join(&path, folder, name_of(pf_selected(chosen, i)).text, &cause) &&
            pf_read_file(path.text, MOST_PICTURE_BYTES, &bytes, &size, &cause))
            pf_add_png(out, NULL, bytes, size);
        else
            pf_warn(warnings, "a picture is left out: %s", cause.message);
        free(bytes);
    }
    pf_json_close(out, ']');
}
