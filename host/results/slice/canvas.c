#include "host/results/slice/canvas.h"

#include <math.h>

static const double line_width = 1.25;

void pf_paint(pf_canvas *canvas, int x, int y, pf_colour colour, double cover) {
    if (x < 0 || y < 0 || x >= canvas->width || y >= canvas->height || !(cover > 0)) return;
    pf_colour *pixel = &canvas->pixels[y * canvas->width + x];
    *pixel = cover < 1 ? pf_blend(*pixel, colour, cover) : colour;
}

void pf_fill(pf_canvas *canvas, int x, int y, int width, int height, pf_colour colour) {
    for (int j = y; j < y + height; j++)
        for (int i = x; i < x + width; i++) pf_paint(canvas, i, j, colour, 1);
}

void pf_draw_line(pf_canvas *canvas, const double from[2], const double to[2], pf_colour colour) {
    const double run = to[0] - from[0], rise = to[1] - from[1];
    for (int y = (int)fmin(from[1], to[1]) - 2; y <= (int)fmax(from[1], to[1]) + 2; y++)
        for (int x = (int)fmin(from[0], to[0]) - 2; x <= (int)fmax(from[0], to[0]) + 2; x++) {
            const double right = x + 0.5 - from[0], down = y + 0.5 - from[1];
            const double along = (right * run + down * rise) / (run * run + rise * rise + 1e-12),
                         nearest = fmin(fmax(along, 0), 1);
            const double distance = hypot(right - nearest * run, down - nearest * rise);
            pf_paint(canvas, x, y, colour, 0.5 + line_width / 2 - distance);
        }
}
