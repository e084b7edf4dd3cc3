#include "host/results/slice/palette.h"

#include <math.h>
#include <stddef.h>

enum { STOPS = 7 };

/* Lightness changes steadily along each arm, so both read in grey and without red-green vision. */
static const pf_colour rising[STOPS] = {{12, 22, 52},   {26, 66, 128},   {24, 116, 164},
                                        {44, 164, 170}, {120, 204, 160}, {208, 230, 150},
                                        {255, 250, 210}};
static const pf_colour diverging[STOPS] = {{20, 52, 120},   {52, 116, 184},  {146, 190, 222},
                                           {247, 246, 242}, {242, 176, 136}, {206, 92, 66},
                                           {128, 22, 40}};

static uint8_t mix(uint8_t from, uint8_t to, double share) {
    return (uint8_t)lround(from + share * (to - from));
}

pf_colour pf_blend(pf_colour from, pf_colour to, double share) {
    return (pf_colour){mix(from.red, to.red, share), mix(from.green, to.green, share),
                       mix(from.blue, to.blue, share)};
}

pf_palette pf_palette_of(bool has_sign) {
    const pf_colour *stops = has_sign ? diverging : rising;
    pf_palette palette = {.has_sign = has_sign};
    for (int shade = 0; shade < PF_SHADES; shade++) {
        const double place = shade * (STOPS - 1.0) / (PF_SHADES - 1);
        const int stop = (int)fmin(place, STOPS - 2);
        palette.shades[shade] = pf_blend(stops[stop], stops[stop + 1], place - stop);
    }
    return palette;
}

uint8_t pf_shade_of(const pf_palette *palette, double value, double limit) {
    const double share = palette->has_sign ? 0.5 + 0.5 * value / limit : value / limit;
    return (uint8_t)lround(fmin(fmax(share, 0), 1) * (PF_SHADES - 1));
}

double pf_round_limit(double largest) {
    static const double mantissas[] = {1, 1.5, 2, 3, 4, 5, 6, 8};
    if (!(largest > 0) || !isfinite(largest)) return 1;
    const double decade = pow(10, floor(log10(largest)));
    for (size_t i = 0; i < sizeof mantissas / sizeof *mantissas; i++)
        if (mantissas[i] * decade >= largest) return mantissas[i] * decade;
    return 10 * decade;
}
