/* The input is the particle file of a fixed case. */
#include <sys/mman.h>
#include <unistd.h>

#include "tests/fuzz/fuzz_case.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const int file = memfd_create("particles", 0);
    insist(file >= 0 && write(file, data, size) == (ssize_t)size, "cannot write the table");
    char text[400];
    snprintf(text, sizeof text,
             "{\"domain\": {\"size\": [1, 1, 1], \"boundaries\": {\"x\": \"periodic\"}},"
             " \"time\": {\"end\": 1}, \"shapes\": {\"ball\": {\"diameter\": 0.1}}, \"particles\":"
             " [{\"shape\": \"ball\", \"density\": 900, \"file\": \"/proc/self/fd/%d\"}]}",
             file);
    try_case(text, strlen(text), (pf_case_options){0});
    close(file);
    return 0;
}
