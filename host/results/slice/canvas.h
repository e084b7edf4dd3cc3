/* A picture being drawn. Places are in pixels from its top left corner. */
#ifndef PF_RESULTS_SLICE_CANVAS_H
#define PF_RESULTS_SLICE_CANVAS_H

#include "host/results/slice/palette.h"

typedef struct {
    int width, height;
    pf_colour *pixels;
} pf_canvas;

/* `cover` is clamped to run from 0 to 1. Pixels outside the canvas are ignored. */
void pf_paint(pf_canvas *canvas, int x, int y, pf_colour colour, double cover);
void pf_fill(pf_canvas *canvas, int x, int y, int width, int height, pf_colour colour);

/* Smooth, with round ends. */
void pf_draw_line(pf_canvas *canvas, const double from[2], const double to[2], pf_colour colour);

/* On the baseline `y`. `align` is 0 to start at `x`, 0.5 to centre there and 1 to end there. */
void pf_draw_text(pf_canvas *canvas, double x, double y, double align, const char *text,
                  pf_colour colour);

#endif
