/* What the tests of the case reader share. */
#ifndef PF_TESTS_CASE_SUPPORT_H
#define PF_TESTS_CASE_SUPPORT_H

#include <ftw.h>

#include "host/base/files.h"
#include "host/base/numbers.h"
#include "host/case/case.h"
#include "host/case/load.h"
#include "host/case/to_json.h"
#include "tests/support/check.h"

#define DATA_FOLDER PF_SOURCE_DIR "/tests/data"

/* A list that ends with NULL. */
#define SETTINGS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* The small case that most tests change with settings. */
static const char base_case[] = "{\n"
                                "  \"domain\": {\"size\": [0.1, 0.1, 0.16], \"dx\": 0.001},\n"
                                "  \"fluid\": {\"density\": 960, \"kinematic_viscosity\": 6e-5},\n"
                                "  \"time\": {\"end\": 2},\n"
                                "  \"shapes\": {\"ball\": {\"diameter\": 0.015}},\n"
                                "  \"particles\": [{\"shape\": \"ball\", \"density\": 1120, "
                                "\"position\": [0.05, 0.05, 0.12]}]\n"
                                "}\n";

/* Holds the files that a test writes. Cases look for files there. */
static char scratch_folder[] = "/tmp/pebbleflow-test-XXXXXX";

static inline int make_scratch_folder(void **state) {
    (void)state;
    return mkdtemp(scratch_folder) ? 0 : -1;
}

static inline int remove_entry(const char *path, const struct stat *info, int kind,
                               struct FTW *walk) {
    (void)info, (void)kind, (void)walk;
    return remove(path);
}

static inline int remove_scratch_folder(void **state) {
    (void)state;
    return nftw(scratch_folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static inline pf_path write_scratch(const char *name, const char *bytes, size_t size) {
    pf_path path;
    pf_error error;
    require(pf_path_join(&path, scratch_folder, name, &error) &&
                pf_write_file(path.text, bytes, size, &error),
            "%s", error.message);
    return path;
}

static inline pf_case_options options_with(const char *const *settings, pf_warnings *warnings) {
    pf_case_options options = {
        .settings = settings, .folder = scratch_folder, .warnings = warnings};
    while (settings && settings[options.setting_count]) options.setting_count++;
    return options;
}

static inline pf_case accept_bytes(const char *bytes, size_t size, const char *const *settings,
                                   pf_warnings *warnings) {
    const pf_case_options options = options_with(settings, warnings);
    pf_case spec;
    pf_error error;
    require(pf_case_parse(&spec, bytes, size, &options, &error), "%s", error.message);
    return spec;
}

static inline pf_case accept_base(const char *const *settings) {
    return accept_bytes(base_case, strlen(base_case), settings, NULL);
}

static inline void assert_bytes_refused(const char *bytes, size_t size, const char *const *settings,
                                        const char *message) {
    const pf_case_options options = options_with(settings, NULL);
    pf_case spec;
    pf_error error;
    require(!pf_case_parse(&spec, bytes, size, &options, &error), "accepted; expected: %s",
            message);
    assert_int_equal(error.status, PF_ERROR_INPUT);
    assert_contains(error.message, message);
}

static inline void assert_refused(const char *const *settings, const char *message) {
    assert_bytes_refused(base_case, strlen(base_case), settings, message);
}

/* Destroys the case. The caller frees the text. */
static inline char *into_json(pf_case spec) {
    char *json = pf_case_to_json(&spec);
    require(json, "out of memory");
    pf_case_destroy(&spec);
    return json;
}

/* Destroys both. */
static inline void assert_same_case(pf_case a, pf_case b) {
    char *first = into_json(a), *second = into_json(b);
    assert_string_equal(first, second);
    free(first);
    free(second);
}

#define assert_exactly(value, expected) assert_near(value, expected, 0)

#define assert_vector(vector, ex, ey, ez) \
    do {                                  \
        assert_exactly((vector).x, ex);   \
        assert_exactly((vector).y, ey);   \
        assert_exactly((vector).z, ez);   \
    } while (0)

/* ASCII text as UTF-16 (width 2) or UTF-32 (4). Gives the size. */
static inline size_t widen(const char *text, size_t width, bool big_endian, bool mark, char *out) {
    const size_t count = strlen(text) + mark;
    for (size_t i = 0; i < count; i++) {
        const uint32_t code = mark && i == 0 ? 0xfeff : (unsigned char)text[i - mark];
        for (size_t byte = 0; byte < width; byte++)
            out[i * width + byte] = (char)(code >> 8 * (big_endian ? width - 1 - byte : byte));
    }
    return count * width;
}

#endif
