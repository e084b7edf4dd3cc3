/* The fluid's time step: chosen if absent, and checked either way. */
#include <stdlib.h>

#include "host/model/advice.h"
#include "host/model/stages.h"

/* Speeds in cells a step. The error of compressibility goes with their square. */
static const double regularised_speed = 0.1, brisk_speed = 0.12, doubtful_speed = 0.2,
                    hopeless_speed = 0.45;
static const double lowest_safe_tau = 0.51;

/* Between closed faces the density swings to both sides of its start, and at an outlet to one. */
static const double closed_density_change = 0.05, open_density_change = 0.03;

static double usual_speed(const pf_case *spec) {
    return spec->scheme == PF_SCHEME_PAPER ? 0.05 : 0.08;
}

/* BGK moves the walls as tau grows. TRT does not, but its transients lose accuracy. */
static double highest_usual_tau(const pf_case *spec) {
    return spec->scheme == PF_SCHEME_PAPER ? 0.8 : 1.25;
}

static double step_for_tau(const pf_case *spec, double dx, double tau) {
    return (tau - 0.5) * dx * dx / (3 * spec->fluid.kinematic_viscosity);
}

/* Pressure is density, at a third of (dx / dt)^2. */
static double density_change(const pf_model *model, double dx, double dt) {
    return 3 * model->scales.pressure * dt * dt / (model->spec->fluid.density * dx * dx);
}

static double allowed_density_change(const pf_model *model) {
    return model->scales.flow_length > 0 ? open_density_change : closed_density_change;
}

/* The flux falls short of the inlet's while the box fills up to its pressure drop. That dies away
   over 4 / pi^2 of the time that the inlet takes to bring in the change of density. */
static double step_for_filling(const pf_model *model, double dx) {
    const pf_scales *scales = &model->scales;
    const double fillings_in_a_run = 20, stored = 3 * scales->pressure_drop * scales->flow_length;
    return stored > 0 ? dx * sqrt(model->spec->time.end * model->spec->fluid.density *
                                  scales->inlet_speed / (fillings_in_a_run * 0.4 * stored))
                      : INFINITY;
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
                      : pf_clamp(1.25 * step_for_tau(spec, dx, lowest_safe_tau),
                                 usual_speed(spec) * crossing, brisk_speed * crossing);
    step = pf_min(step, step_for_tau(spec, dx, highest_usual_tau(spec)));
    step = pf_min(step, sqrt(allowed_density_change(model) / density_change(model, dx, 1)));
    step = pf_min(step, step_for_filling(model, dx));
    return pf_round_step_down(pf_min(step, spec->time.end));
}

double pf_widest_cell_for_tau(const pf_case *spec, const pf_scales *scales) {
    return 3 * spec->fluid.kinematic_viscosity * brisk_speed /
           (1.25 * (lowest_safe_tau - 0.5) * scales->flow_speed);
}

/* Where the solver chose TRT itself, a low tau comes from a short step, and does no harm. */
static void warn_if_unstable(const pf_model *model, double tau, pf_warnings *warnings) {
    const pf_case *spec = model->spec;
    const double dx = spec->domain.dx;
    if (spec->scheme == PF_SCHEME_PAPER && tau < lowest_safe_tau - 1e-9)
        pf_warn(warnings,
                "tau is %.6g, so close to 0.5 that the paper's scheme may diverge; the default "
                "scheme does not. %s",
                tau, pf_advise_grid(model, dx, INFINITY).text);
    else if (spec->scheme != PF_SCHEME_PAPER && spec->fluid.collision == PF_COLLISION_TRT &&
             !pf_is_trt_safe(spec, &model->scales, dx))
        pf_warn(warnings,
                "tau is %.6g and the grid does not resolve this flow, so with fluid.collision "
                "\"trt\" the run may be wrong or diverge; with \"auto\" it does not. %s",
                tau, pf_advise_grid(model, dx, INFINITY).text);
}

/* A weight may never come to bear on the fluid, so for that the run's own measure decides. */
static void warn_if_compressed(const pf_model *model, pf_warnings *warnings) {
    const double dx = model->spec->domain.dx, dt = model->spec->time.dt,
                 change = density_change(model, dx, dt);
    if (model->scales.pressure_drop <= 0) return;
    if (change * model->scales.pressure_drop / model->scales.pressure > PF_TOLERATED_DENSITY_STRAY)
        pf_warn(
            warnings,
            "time.dt: the pressure drop from the inlet may change the fluid's density by %.0f%%, "
            "and the flux will fall short while that builds up. %s",
            100 * change, pf_advise_grid(model, dx, INFINITY).text);
    else if (dt > 2.5 * step_for_filling(model, dx))
        pf_warn(
            warnings,
            "time.dt: the pressure will still be building up at time.end, so the flux will fall "
            "short of the inlet's. %s",
            pf_advise_grid(model, dx, INFINITY).text);
}

bool pf_choose_fluid_step(pf_model *model, pf_case *spec, pf_warnings *warnings, pf_error *error) {
    const pf_scales *scales = &model->scales;
    const double dx = spec->domain.dx;
    spec->fluid.collision = pf_collision_at(model, dx);
    model->expected_speed =
        spec->fluid.collision == PF_COLLISION_REGULARISED ? scales->bulk_speed : scales->flow_speed;
    model->scales.impact_speed = model->expected_speed;
    if (!pf_is_set(spec->time.dt)) spec->time.dt = pf_best_step(model, dx);
    const double dt = spec->time.dt, tau = 0.5 + dt / step_for_tau(spec, dx, 1.5);
    const double given = scales->given_speed * dt / dx, expected = model->expected_speed * dt / dx;
    /* An estimate may be high by a factor of two or so; a stated speed is certain. */
    if (given > hopeless_speed || expected > 2 * hopeless_speed)
        return pf_fail(error, PF_ERROR_INPUT,
                       "time.dt: the lattice speed would reach %.2g cells a step, and the method "
                       "fails near 0.5. %s",
                       expected, pf_advise_grid(model, dx, INFINITY).text);
    if (expected > doubtful_speed)
        pf_warn(warnings,
                "time.dt: the lattice speed may reach %.2g cells a step; above %g results are "
                "inaccurate. %s",
                expected, doubtful_speed, pf_advise_grid(model, dx, INFINITY).text);
    warn_if_unstable(model, tau, warnings);
    warn_if_compressed(model, warnings);
    if (tau > (spec->scheme == PF_SCHEME_PAPER ? 1.1 : 3))
        pf_warn(warnings, "time.dt: tau is %.3g, too high for accurate drag with this scheme. %s",
                tau, pf_advise_grid(model, dx, INFINITY).text);
    return true;
}
