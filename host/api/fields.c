/* The fluid's fields, to and from the caller's arrays. */
#include "host/solver/sim/fields.h"

#include <stdlib.h>

#include "host/api/quantities.h"
#include "host/solver/model/controls.h"

/* The change of density that the fastest flow makes where it stagnates. */
static const double most_compression = 1.5 * PF_FASTEST_SET_SPEED * PF_FASTEST_SET_SPEED;

static bool is_velocity(pf_field_quantity quantity) {
    return quantity == PF_FIELD_VELOCITY || quantity == PF_FIELD_VELOCITY_ALONE;
}

static bool check_field(const pf_simulation *simulation, pf_field_quantity quantity, size_t first,
                        const float *values, size_t length, pf_error *error) {
    if (!PF_GIVEN(simulation, error) ||
        !pf_check_quantity(quantity, PF_FIELD_VELOCITY_ALONE + 1, error))
        return false;
    if (!simulation->sim->spec.fluid.present)
        return pf_fail(error, PF_ERROR_INPUT, "a case without `fluid` has no fields");
    return pf_check_range(values, first, length, is_velocity(quantity) ? 3 : 1,
                          simulation->sim->model.world.lattice.cells, "cells", error);
}

static bool get_solid(pf_sim *sim, int32_t first, int32_t count, float *values, pf_error *error) {
    uint8_t *flags = malloc((size_t)count + 1);
    if (!flags) return pf_fail_memory(error);
    const bool ok = pf_sim_read_fields(sim, first, count, NULL, NULL, flags, error);
    for (int32_t i = 0; ok && i < count; i++) values[i] = flags[i];
    free(flags);
    return ok;
}

static bool get_field(pf_sim *sim, pf_field_quantity quantity, int32_t first, float *values,
                      size_t length, pf_error *error) {
    if (is_velocity(quantity))
        return pf_sim_read_fields(sim, first, (int32_t)(length / 3), values, NULL, NULL, error);
    return quantity == PF_FIELD_SOLID
               ? get_solid(sim, first, (int32_t)length, values, error)
               : pf_sim_read_fields(sim, first, (int32_t)length, NULL, values, NULL, error);
}

pf_status pf_simulation_get_field(pf_simulation *simulation, pf_field_quantity quantity,
                                  size_t first, float *values, size_t length, pf_error *error) {
    pf_error found;
    const bool ok = check_field(simulation, quantity, first, values, length, &found) &&
                    get_field(simulation->sim, quantity, (int32_t)first, values, length, &found);
    return pf_hand_over(ok, &found, error);
}

static bool check_velocities(const pf_sim *sim, int32_t first, int32_t count, const float *u,
                             pf_error *error) {
    const double limit = PF_FASTEST_SET_SPEED * pf_unit_speed(sim->model.units);
    for (int32_t i = 0; i < count; i++, u += 3)
        if (!(pf_norm(pf_v(u[0], u[1], u[2])) <= limit))
            return pf_fail(error, PF_ERROR_INPUT,
                           "the velocity of cell %d is (%g, %g, %g) m/s, and time.dt allows %g m/s",
                           first + i, u[0], u[1], u[2], limit);
    return true;
}

static bool check_pressures(const pf_sim *sim, int32_t first, int32_t count, const float *pressure,
                            pf_error *error) {
    const double limit = most_compression * pf_sim_stiffness(sim);
    for (int32_t i = 0; i < count; i++)
        if (!(fabsf(pressure[i]) <= limit))
            return pf_fail(error, PF_ERROR_INPUT,
                           "the pressure of cell %d is %g Pa, and time.dt allows %g Pa to either "
                           "side of 0",
                           first + i, pressure[i], limit);
    return true;
}

static bool set_field(pf_simulation *simulation, pf_field_quantity quantity, int32_t first,
                      const float *values, size_t length, pf_error *error) {
    pf_sim *sim = simulation->sim;
    const bool velocity = is_velocity(quantity);
    const int32_t count = (int32_t)(velocity ? length / 3 : length);
    if (quantity == PF_FIELD_SOLID)
        return pf_fail(error, PF_ERROR_INPUT, "only the velocity and the pressure can be set");
    if (count == 0) return true;
    if (!(velocity ? check_velocities : check_pressures)(sim, first, count, values, error) ||
        !pf_keep_wall_loads(simulation, error))
        return false;
    return quantity == PF_FIELD_VELOCITY
               ? pf_sim_impose_flow(sim, first, count, values, error)
               : pf_sim_amend_flow(sim, first, count, velocity ? values : NULL,
                                   velocity ? NULL : values, error);
}

pf_status pf_simulation_set_field(pf_simulation *simulation, pf_field_quantity quantity,
                                  size_t first, const float *values, size_t length,
                                  pf_error *error) {
    pf_error found;
    const bool ok = check_field(simulation, quantity, first, values, length, &found) &&
                    set_field(simulation, quantity, (int32_t)first, values, length, &found);
    return pf_hand_over(ok, &found, error);
}
