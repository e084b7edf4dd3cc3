#include "host/formats/png.h"

#include <png.h>
#include <stdlib.h>

_Static_assert(sizeof(pf_colour) == 3, "libpng takes packed colours");

bool pf_png_encode(pf_png *png, const void *pixels, int width, int height, const pf_colour *shades,
                   int shade_count, pf_error *error) {
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = width,
                       .height = height,
                       .format = shades ? PNG_FORMAT_RGB_COLORMAP : PNG_FORMAT_RGB,
                       .colormap_entries = shade_count};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    *png = (pf_png){malloc(size), 0};
    if (!png->bytes) return pf_fail_memory(error);
    if (!png_image_write_to_memory(&image, png->bytes, &size, 0, pixels, 0, shades))
        return pf_fail(error, PF_ERROR_IO, "cannot make a PNG picture: %s", image.message);
    png->size = size;
    return true;
}
