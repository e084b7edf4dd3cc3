/* PNG files in memory. */
#ifndef PF_FORMATS_PNG_H
#define PF_FORMATS_PNG_H

#include <stdint.h>

#include "host/base/error.h"

typedef struct {
    uint8_t red, green, blue;
} pf_colour;

typedef struct {
    void *bytes; /* the caller frees them */
    size_t size;
} pf_png;

/* Pixels run from the top left. Each is a byte that picks one of `shades` or, if that is NULL, a
 * pf_colour. */
bool pf_png_encode(pf_png *png, const void *pixels, int width, int height, const pf_colour *shades,
                   int shade_count, pf_error *error);

#endif
