#include "host/commands/settle/result.h"

#include <stdlib.h>

#include "host/commands/settle/path.h"
#include "host/commands/settle/width.h"
#include "host/formats/json_writer.h"
#include "host/results/output/folder.h"
#include "host/solver/model/accuracy.h"

pf_settling pf_settling_of(const pf_fall *fall, const pf_drop *drop) {
    const pf_grain *grain = drop->grain;
    pf_settling found = {.mean = pf_average_fall(fall, drop)};
    const pf_confined_fall confined = {found.mean.speed, pf_drop_weight(drop) / drop->fluid_density,
                                       pf_broadside_diameter(grain), drop->width, drop->viscosity};
    const pf_width_allowance width = pf_allow_for_width(&confined);
    found.speed = found.mean.speed + width.gain;
    found.reynolds = pf_drop_reynolds(drop, found.speed);
    found.drag_coefficient = confined.drag / (PF_PI / 8 * pow(found.speed * grain->diameter, 2));
    found.path = pf_kind_of_path(fall->velocity + found.mean.first, fall->count - found.mean.first);
    /* The validation's errors are those of spheres. A grain counts as one between its own diameter
       and its thickness. */
    const pf_accuracy accuracy = pf_expected_accuracy(
        found.reynolds, drop->cells * sqrt(grain->extents.z / grain->diameter));
    found.validated = accuracy.validated;
    found.grid_error = accuracy.speed * found.speed;
    found.width_error = width.error;
    found.mean_error = found.mean.error * found.speed;
    found.fit_error = (1 - grain->overlap) * found.speed;
    found.speed_error =
        found.grid_error + hypot(found.fit_error, hypot(found.width_error, found.mean_error));
    return found;
}

bool pf_write_settling(const char *folder, const pf_settling *found, const pf_fall *fall,
                       const pf_drop *drop, pf_error *error) {
    pf_json_writer out = {0};
    pf_json_open(&out, NULL, '{', PF_JSON_LINES);
    pf_json_number(&out, "speed", found->speed);
    pf_json_number(&out, "speed_error", found->speed_error);
    pf_json_number(&out, "reynolds", found->reynolds);
    pf_json_number(&out, "drag_coefficient", found->drag_coefficient);
    pf_json_string(&out, "path", found->path);
    pf_json_string(&out, "direction", drop->density > drop->fluid_density ? "down" : "up");
    pf_json_literal(&out, "converged", found->mean.settled ? "true" : "false");
    pf_json_number(&out, "speed_in_box", found->mean.speed);
    pf_json_number(&out, "sphere_speed", drop->sphere_speed);
    pf_json_open(&out, "errors", '{', PF_JSON_LINES);
    pf_json_number(&out, "grid", found->grid_error);
    pf_json_number(&out, "width", found->width_error);
    pf_json_number(&out, "mean", found->mean_error);
    pf_json_number(&out, "fit", found->fit_error);
    pf_json_close(&out, '}');
    pf_json_number(&out, "averaged_from", fall->time[found->mean.first]);
    pf_json_number(&out, "averaged_to", fall->time[fall->count - 1]);
    pf_json_number(&out, "diameter", drop->grain->diameter);
    pf_json_vector(&out, "extents", drop->grain->extents);
    pf_json_number(&out, "shape_factor", pf_shape_factor(drop->grain));
    pf_json_number(&out, "cells", drop->cells);
    pf_json_close(&out, '}');
    char *text = pf_json_finish(&out);
    const bool ok = pf_write_text(folder, PF_SETTLE_RESULT, text, error);
    free(text);
    return ok;
}
