/* The JSON that the script of a report draws from. Each function adds members to an open object. */
#ifndef PF_RESULTS_REPORT_DATA_H
#define PF_RESULTS_REPORT_DATA_H

#include "host/case/options.h"
#include "host/formats/json_writer.h"
#include "host/results/history/measures.h"

bool pf_add_run(pf_json_writer *out, const char *folder, pf_warnings *warnings, pf_error *error);
bool pf_add_sweep(pf_json_writer *out, const char *folder, pf_warnings *warnings, pf_error *error);

/* The slice that can be played: from the VTK files or, without them, the run's own pictures. */
void pf_add_frames(pf_json_writer *out, const char *folder, pf_case *spec, pf_warnings *warnings);
void pf_add_pictures(pf_json_writer *out, const char *folder, pf_warnings *warnings);

/* FOLDER/case.json. With a cache, as for the many runs of a sweep, generated pebbles are spheres.
 */
bool pf_load_run_case(pf_case *spec, const char *folder, pf_shape_cache *shapes, pf_error *error);

/* With no more than its first few particle entries. */
void pf_add_case(pf_json_writer *out, const pf_case *spec);
void pf_add_measures(pf_json_writer *out, const pf_measures *measures);

/* To seven digits; null if it is not finite. */
void pf_add_number(pf_json_writer *out, const char *key, double value);
void pf_add_vector(pf_json_writer *out, const char *key, pf_vec vector);
void pf_add_tree(pf_json_writer *out, const char *key, const cJSON *tree);

/* In base64; the picture as an address. */
void pf_add_bytes(pf_json_writer *out, const char *key, const void *bytes, size_t size);
void pf_add_png(pf_json_writer *out, const char *key, const void *bytes, size_t size);

/* Items spread evenly over a list, with its first and its last. */
typedef struct {
    int count, total;
} pf_selection;

static inline pf_selection pf_selection_of(int total, int most) {
    return (pf_selection){total < most ? total : most, total};
}

static inline int pf_selected(pf_selection selection, int i) {
    return i ? (int)((int64_t)i * (selection.total - 1) / (selection.count - 1)) : 0;
}

/* A list of one double from each selected record. `first` is that of the first record. */
void pf_add_column(pf_json_writer *out, const char *key, const void *first, size_t stride,
                   pf_selection rows);

#endif
