/* Colour scales. */
#ifndef PF_RESULTS_SLICE_PALETTE_H
#define PF_RESULTS_SLICE_PALETTE_H

#include "host/formats/png.h"

/* An odd number, so that zero has a shade of its own on a scale with a sign. */
enum { PF_SHADES = 255 };

typedef struct {
    pf_colour shades[PF_SHADES];
    bool has_sign;
} pf_palette;

/* Dark to light from 0 up; with a sign, blue through white to red. */
pf_palette pf_palette_of(bool has_sign);

/* The shade of a value on a scale that ends at `limit`. */
uint8_t pf_shade_of(const pf_palette *palette, double value, double limit);

/* The next round number from `largest` up; 1 for 0. */
double pf_round_limit(double largest);

pf_colour pf_blend(pf_colour from, pf_colour to, double share);

#endif
