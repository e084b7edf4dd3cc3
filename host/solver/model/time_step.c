#include "host/solver/model/time_step.h"

#include <stdlib.h>

#include "host/solver/model/collision.h"

/* Speeds in cells a step. The error of compressibility goes with their square. */
static const double regularised_speed = 0.1, brisk_speed = 0.12;

/* Between closed faces the density swings to both sides of its start, and at an outlet to one. */
static const double closed_density_change = 0.05, open_density_change = 0.03;

static double usual_speed(const pf_case *spec) {
    return spec->scheme == PF_SCHEME_PAPER ? 0.05 : 0.08;
}

/* BGK moves the walls as tau grows. TRT does not, but its transients lose accuracy. */
static double highest_usual_tau(const pf_case *spec) {
    return spec->scheme == PF_SCHEME_PAPER ? 0.8 : 1.25;
}

double pf_step_for_tau(const pf_case *spec, double dx, double tau) {
    return (tau - 0.5) * dx * dx / (3 * spec->fluid.kinematic_viscosity);
}

double pf_density_change(const pf_model *model, double dx, double dt) {
    return 3 * model->scales.pressure * dt * dt / (model->spec->fluid.density * dx * dx);
}

static double allowed_density_change(const pf_model *model) {
    return model->scales.flow_length > 0 ? open_density_change : closed_density_change;
}

double pf_step_for_filling(const pf_model *model, double dx) {
    const pf_scales *scales = &model->scales;
    const double fillings_in_a_run = 20, stored = 3 * scales->pressure_drop * scales->flow_length;
    return stored > 0 ? dx * sqrt(model->spec->time.end * model->spec->fluid.density *
                                  scales->inlet_speed / (fillings_in_a_run * 0.4 * stored))
                      : INFINITY;
}

double pf_step_for_changes(const pf_case *spec, const pf_scales *scales, double dx) {
    const double following = scales->radian_time / PF_STEPS_IN_A_RADIAN;
    if (!spec->fluid.present) return following;
    return pf_min(following, scales->sound_time * dx / (sqrt(3) * pf_longest_side(&spec->domain)));
}

double pf_round_step_down(double step) {
    static const double mantissas[] = {8, 6.25, 5, 4, 3.125, 2.5, 2, 1.6, 1.25, 1};
    const int exponent = (int)floor(log10(step) + 1e-9);
    size_t i = 0;
    while (mantissas[i] > 1 && mantissas[i] * pow(10, exponent) > step * (1 + 1e-9)) i++;
    /* Dividing by an exact power of ten gives the double that the decimal would be read as. */
    return exponent < 0 ? mantissas[i] / pow(10, -exponent) : mantissas[i] * pow(10, exponent);
}

double pf_best_step(const pf_model *model, double dx) {
    const pf_case *spec = model->spec;
    const pf_scales *scales = &model->scales;
    const double crossing = dx / scales->flow_speed;
    /* For TRT a little more speed is a smaller evil than a tau that is too low. */
    double step = pf_collision_at(model, dx) == PF_COLLISION_REGULARISED
                      ? regularised_speed * dx / scales->bulk_speed
                      : pf_clamp(1.25 * pf_step_for_tau(spec, dx, PF_LOWEST_SAFE_TAU),
                                 usual_speed(spec) * crossing, brisk_speed * crossing);
    step = pf_min(step, pf_step_for_tau(spec, dx, highest_usual_tau(spec)));
    step = pf_min(step, sqrt(allowed_density_change(model) / pf_density_change(model, dx, 1)));
    step = pf_min(step, pf_step_for_filling(model, dx));
    step = pf_min(step, pf_step_for_changes(spec, scales, dx));
    return pf_round_step_down(pf_min(step, spec->time.end));
}

double pf_widest_cell_for_tau(const pf_case *spec, const pf_scales *scales) {
    return 3 * spec->fluid.kinematic_viscosity * brisk_speed /
           (1.25 * (PF_LOWEST_SAFE_TAU - 0.5) * scales->flow_speed);
}
