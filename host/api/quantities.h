/* The caller's arrays hold one quantity of a range of items: particles, cells, walls or contacts.
 */
#ifndef PF_API_QUANTITIES_H
#define PF_API_QUANTITIES_H

#include "host/api/handle.h"

/* Where a quantity lies in the record of an item. */
typedef struct {
    const char *name;
    size_t width, offset; /* in doubles, and in bytes */
    bool settable;
} pf_quantity_row;

/* Whether it is one of so many that this release has. */
bool pf_check_quantity(int quantity, size_t known, pf_error *error);

/* Whether `length` values are whole items of `width`, which from `first` on lie among `count`. */
bool pf_check_range(const void *values, size_t first, size_t length, size_t width, size_t count,
                    const char *items, pf_error *error);

/* Both return the values of the next item. */
double *pf_read_quantity(const pf_quantity_row *quantity, const void *record, double *values);
const double *pf_write_quantity(const pf_quantity_row *quantity, void *record,
                                const double *values);

#endif
