#include "host/solver/model/fluid_step.h"

#include "host/solver/model/advice.h"
#include "host/solver/model/collision.h"
#include "host/solver/model/time_step.h"

/* Cells a step. */
static const double doubtful_speed = 0.2, hopeless_speed = 0.45;

/* Where the solver chose TRT itself, a low tau comes from a short step, and does no harm. */
static void warn_if_unstable(const pf_model *model, double tau, pf_warnings *warnings) {
    const pf_case *spec = model->spec;
    const double dx = spec->domain.dx;
    if (spec->scheme == PF_SCHEME_PAPER && tau < PF_LOWEST_SAFE_TAU - 1e-9)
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
                 change = pf_density_change(model, dx, dt);
    if (model->scales.pressure_drop <= 0) return;
    if (change * model->scales.pressure_drop / model->scales.pressure > PF_TOLERATED_DENSITY_STRAY)
        pf_warn(
            warnings,
            "time.dt: the pressure drop from the inlet may change the fluid's density by %.0f%%, "
            "and the flux will fall short while that builds up. %s",
            100 * change, pf_advise_grid(model, dx, INFINITY).text);
    else if (dt > 2.5 * pf_step_for_filling(model, dx))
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
    const double dt = spec->time.dt, tau = 0.5 + dt / pf_step_for_tau(spec, dx, 1.5);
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
