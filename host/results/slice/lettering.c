/* The few characters of a picture's labels, as strokes: a compute node may have no fonts. */
#include <stddef.h>
#include <string.h>

#include "host/results/slice/canvas.h"

static const double grid_pixels = 1.5, baseline = 2, spacing = 2;

/* Each stroke is a run of points, a digit for x and one for y. Small letters stand from 2 to 7. */
static const struct {
    char character;
    int width;
    const char *strokes;
} glyphs[] = {{'0', 4, "123243483919080312"},
              {'1', 4, "172922 1232"},
              {'2', 4, "08193948460242"},
              {'3', 4, "08193948473626 364543321203"},
              {'4', 4, "32390444"},
              {'5', 4, "490906364543321203"},
              {'6', 4, "3929070312324345361605"},
              {'7', 4, "094912"},
              {'8', 4, "16070819394847361605031232434536"},
              {'9', 4, "1222444839190806153546"},
              {'.', 0, "0202"},
              {'-', 3, "0535"},
              {'+', 4, "0545 2327"},
              {'=', 4, "0444 0646"},
              {'/', 3, "0139"},
              {',', 1, "1201"},
              {'P', 4, "02093948463505"},
              {'a', 4, "17374642 45150403123243"},
              {'c', 4, "4637170603123243"},
              {'d', 4, "4942 4637170603123243"},
              {'e', 4, "054546371706031232"},
              {'i', 0, "0207 0909"},
              {'m', 6, "0207 0617273632 3647576662"},
              {'o', 4, "123243463717060312"},
              {'p', 4, "0007 0617374643321203"},
              {'r', 3, "0207 052737"},
              {'s', 4, "4637170615344332120303"},
              {'t', 3, "19132232 0737"},
              {'u', 4, "0703123243 4742"},
              {'v', 4, "072247"},
              {'x', 4, "0247 0742"},
              {'y', 4, "0722 471000"},
              {'z', 4, "07470242"},
              {' ', 2, ""}};

/* Any other character is a space. */
static size_t glyph_of(char character) {
    size_t i = 0;
    while (glyphs[i].character != character && glyphs[i].character != ' ') i++;
    return i;
}

static double advance_of(char character) {
    return (glyphs[glyph_of(character)].width + spacing) * grid_pixels;
}

static void draw_glyph(pf_canvas *canvas, double x, double y, const char *at, pf_colour colour) {
    for (; strlen(at) >= 4; at += at[4] == ' ' ? 5 : 2) {
        double ends[2][2];
        for (int end = 0; end < 2; end++) {
            ends[end][0] = x + (at[2 * end] - '0') * grid_pixels;
            ends[end][1] = y - (at[2 * end + 1] - '0' - baseline) * grid_pixels;
        }
        pf_draw_line(canvas, ends[0], ends[1], colour);
    }
}

void pf_draw_text(pf_canvas *canvas, double x, double y, double align, const char *text,
                  pf_colour colour) {
    double width = -spacing * grid_pixels;
    for (const char *at = text; *at; at++) width += advance_of(*at);
    x -= align * width;
    for (const char *at = text; *at; x += advance_of(*at++))
        draw_glyph(canvas, x, y, glyphs[glyph_of(*at)].strokes, colour);
}
