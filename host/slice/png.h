/* PNG files in memory. */
#ifndef PF_SLICE_PNG_H
#define PF_SLICE_PNG_H

#include "host/slice/palette.h"
#include "host/util/error.h"

typedef struct {
    void *bytes; /* the caller frees them */
    size_t size;
} pf_png;

/* Pixels run from the top left. With a palette each is a shade; without, a pf_colour. */
bool pf_png_encode(pf_png *png, const void *pixels, int width, int height,
                   const pf_palette *palette, pf_error *error);

#endif
