/* The input is a case, then any settings, each after a line break and a '!'. */
#include "tests/fuzz/fuzz_case.h"

enum { MOST_SETTINGS = 8 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = calloc(size + 1, 1);
    insist(text, "out of memory");
    memcpy(text, data, size);
    const char *settings[MOST_SETTINGS];
    pf_case_options options = {.settings = settings, .refuse_files = true};
    for (char *at = text; options.setting_count < MOST_SETTINGS && (at = strstr(at, "\n!"));) {
        if (options.setting_count == 0) size = (size_t)(at - text);
        *at = '\0';
        at += 2;
        settings[options.setting_count++] = at;
    }
    try_case(text, size, options);
    free(text);
    return 0;
}
