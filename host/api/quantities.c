#include "host/api/quantities.h"

#include <string.h>

bool pf_check_quantity(int quantity, size_t known, pf_error *error) {
    return (size_t)quantity < known ||
           pf_fail(error, PF_ERROR_INPUT, "pebbleflow " PF_VERSION " has no quantity %d", quantity);
}

bool pf_check_range(const void *values, size_t first, size_t length, size_t width, size_t count,
                    const char *items, pf_error *error) {
    if (length % width)
        return pf_fail(error, PF_ERROR_INPUT, "the length, %zu, is not a multiple of %zu", length,
                       width);
    if (first > count || length / width > count - first)
        return pf_fail(error, PF_ERROR_INPUT,
                       "there are %zu %s, too few for %zu from number %zu on", count, items,
                       length / width, first);
    return length == 0 || PF_GIVEN(values, error);
}

double *pf_read_quantity(const pf_quantity_row *quantity, const void *record, double *values) {
    memcpy(values, (const char *)record + quantity->offset, quantity->width * sizeof *values);
    return values + quantity->width;
}

const double *pf_write_quantity(const pf_quantity_row *quantity, void *record,
                                const double *values) {
    memcpy((char *)record + quantity->offset, values, quantity->width * sizeof *values);
    return values + quantity->width;
}
