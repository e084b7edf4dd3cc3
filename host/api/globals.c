/* Gravity and the driving, to and from the caller's arrays. */
#include "host/api/quantities.h"
#include "host/solver/sim/control.h"

static const int controls[] = {
    [PF_GLOBAL_GRAVITY] = PF_GRAVITY_COURSE, [PF_GLOBAL_FLUID_ACCELERATION] = PF_DRIVING_COURSE};

static bool check(const pf_simulation *simulation, pf_global_quantity quantity,
                  const double *values, size_t length, pf_error *error) {
    return PF_GIVEN(simulation, error) &&
           pf_check_quantity(quantity, sizeof controls / sizeof *controls, error) &&
           PF_GIVEN(values, error) &&
           (length == 3 || pf_fail(error, PF_ERROR_INPUT, "the length is %zu, not 3", length));
}

pf_status pf_simulation_get_global(pf_simulation *simulation, pf_global_quantity quantity,
                                   double *values, size_t length, pf_error *error) {
    pf_error found;
    const bool ok = check(simulation, quantity, values, length, &found);
    if (ok) pf_to(values, pf_sim_control(simulation->sim, controls[quantity]));
    return pf_hand_over(ok, &found, error);
}

pf_status pf_simulation_set_global(pf_simulation *simulation, pf_global_quantity quantity,
                                   const double *values, size_t length, pf_error *error) {
    pf_error found;
    const bool ok = check(simulation, quantity, values, length, &found) &&
                    pf_sim_set_controls(simulation->sim,
                                        &(pf_control_change){controls[quantity], pf_from(values)},
                                        1, &simulation->warnings, &found);
    return pf_hand_over(ok, &found, error);
}
