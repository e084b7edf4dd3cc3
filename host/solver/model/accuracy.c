#include "host/solver/model/accuracy.h"

#include "host/solver/model/drag_curve.h"

enum { GRIDS = 4, BANDS = 5 };

static const int grids[GRIDS] = {8, 12, 16, 20};

/* The worst error of a sphere's settling speed in docs/validation.md, over the speed found and
   rounded. Where it has no such row, that of the next coarser grid stands. */
static const struct {
    double top_reynolds, errors[GRIDS];
} bands[BANDS] = {{35, {0.03, 0.03, 0.03, 0.03}},
                  {80, {0.05, 0.04, 0.04, 0.04}},
                  {400, {0.14, 0.05, 0.04, 0.04}},
                  {8000, {0.23, 0.10, 0.10, 0.08}},
                  {40000, {0.23, 0.12, 0.12, 0.12}}};

pf_accuracy pf_expected_accuracy(double reynolds, double cells) {
    int band = 0, grid = 0;
    while (band + 1 < BANDS && reynolds > bands[band].top_reynolds) band++;
    /* A grid that is a rounding short of a column counts as that column. */
    while (grid + 1 < GRIDS && cells > 0.97 * grids[grid + 1]) grid++;
    const double *errors = bands[band].errors, coarseness = pf_max(grids[0] / cells, 1);
    pf_accuracy accuracy = {.speed = errors[grid] * coarseness * coarseness,
                            .validated =
                                reynolds <= bands[band].top_reynolds && cells > 0.9 * grids[0]};
    accuracy.drag = accuracy.speed * pf_drag_exponent(reynolds);
    for (int finer = GRIDS - 1; finer >= grid; finer--)
        if (errors[finer] <= 1.3 * errors[GRIDS - 1] && errors[finer] < 0.75 * accuracy.speed)
            accuracy.better_cells = grids[finer];
    return accuracy;
}
