#include "host/solver/model/resistance.h"

static const double packed_solids = 0.6;

double pf_drag_over_stokes(double reynolds) {
    return pf_max(1 + 0.15 * pow(reynolds, 0.687), 0.44 * reynolds / 24);
}

static bool has_friction(const pf_case *spec, int face) {
    const pf_face_type type = spec->domain.faces[face].type;
    return type == PF_FACE_WALL || type == PF_FACE_INLET;
}

/* Each pair of faces counts as a plane channel, which is 16% short for a square duct. Near the
   inlet the layers are thinner, and add up to about the dynamic pressure. */
double pf_duct_drop(const pf_case *spec, int axis, double speed) {
    const double nu = spec->fluid.kinematic_viscosity, length = pf_at(spec->domain.size, axis);
    double developed = 0;
    for (int across = 0; across < 3; across++) {
        const int walls = has_friction(spec, 2 * across) + has_friction(spec, 2 * across + 1);
        const double width = pf_at(spec->domain.size, across);
        if (across != axis) developed += 3 * walls * walls * nu * speed * length / (width * width);
    }
    const double entrance = pf_min(0.5 * speed * speed, speed * sqrt(developed));
    return spec->fluid.density * (1.2 * developed + entrance);
}

/* Wen and Yu's crowding factor on the drag of each. */
double pf_bed_drop(const pf_case_fluid *fluid, double speed, double per_area, double radius,
                   double depth) {
    if (per_area <= 0) return 0;
    const double nu = fluid->kinematic_viscosity,
                 solids = per_area * 4 * PF_PI / 3 * pow(radius, 3) / pf_max(depth, 2 * radius);
    return per_area * 6 * PF_PI * fluid->density * nu * radius * speed *
           pf_drag_over_stokes(2 * radius * speed / nu) *
           pow(1 - pf_min(solids, packed_solids), -4.65);
}

double pf_speed_under(const pf_case_fluid *fluid, double radius, double force) {
    const double nu = fluid->kinematic_viscosity,
                 stokes = force / (6 * PF_PI * fluid->density * nu * radius);
    double speed = stokes;
    for (int i = 0; i < 40; i++) {
        const double reynolds = 2 * radius * speed / nu;
        speed = sqrt(speed * stokes / pf_drag_over_stokes(reynolds));
    }
    return speed;
}
