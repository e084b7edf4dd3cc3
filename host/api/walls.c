/* The faces and the walls, to and from the caller's arrays. */
#include <stdlib.h>

#include "host/api/quantities.h"
#include "host/solver/sim/control.h"
#include "host/solver/sim/particles.h"
#include "host/solver/sim/totals.h"
#include "kernels/dem/surface_loads.h"

typedef struct {
    pf_screw motion;
    pf_surface_load load;
    pf_stance stance;
} surface;

#define AT(member) offsetof(surface, member)

static const pf_quantity_row quantities[] = {
    [PF_WALL_VELOCITY] = {"velocity", 3, AT(motion.linear), true},
    [PF_WALL_ANGULAR_VELOCITY] = {"angular velocity", 3, AT(motion.angular), true},
    [PF_WALL_FORCE] = {"force", 3, AT(load.fluid.linear), false},
    [PF_WALL_TORQUE] = {"torque", 3, AT(load.fluid.angular), false},
    [PF_WALL_CONTACT_FORCE] = {"contact force", 3, AT(load.contact.linear), false},
    [PF_WALL_CONTACT_TORQUE] = {"contact torque", 3, AT(load.contact.angular), false},
    [PF_WALL_CENTRE] = {"centre", 3, AT(stance.position), false},
    [PF_WALL_ORIENTATION] = {"orientation", 4, AT(stance.orientation), false}};

static surface face_at(const pf_sim *sim, int face) {
    const pf_vec middle = pf_middle_of_face(&sim->model.world.box, face);
    surface found = {.motion.linear = pf_sim_control(sim, PF_FACE_COURSES + face),
                     .stance = {pf_add_scaled(pf_sim_origin(sim), sim->model.units.length, middle),
                                pf_q(1, pf_zero())}};
    if (pf_has_faces(&sim->spec, face / 2)) found.load = sim->loads[face];
    return found;
}

static surface wall_at(const pf_sim *sim, int wall) {
    const pf_wall_state *state = &sim->walls[wall];
    return (surface){pf_screw_of(pf_sim_control(sim, pf_wall_control(wall, false)),
                                 pf_sim_control(sim, pf_wall_control(wall, true))),
                     sim->loads[PF_FACES + wall],
                     {pf_scale(sim->model.units.length, state->centre), state->orientation}};
}

static bool check(const pf_simulation *simulation, pf_wall_quantity quantity, size_t first,
                  const double *values, size_t length, pf_error *error) {
    return PF_GIVEN(simulation, error) &&
           pf_check_quantity(quantity, sizeof quantities / sizeof *quantities, error) &&
           pf_check_range(values, first, length, quantities[quantity].width,
                          (size_t)PF_FACES + simulation->sim->spec.wall_count, "faces and walls",
                          error);
}

static bool fetch(pf_simulation *simulation, pf_wall_quantity quantity, pf_error *error) {
    if (quantities[quantity].settable) return true;
    if (quantity == PF_WALL_CENTRE || quantity == PF_WALL_ORIENTATION)
        return pf_sim_fetch_particles(simulation->sim, error);
    return pf_keep_wall_loads(simulation, error) &&
           (simulation->has_loads ||
            pf_fail(error, PF_ERROR_INPUT,
                    "a checkpoint does not hold the loads on these walls. Take a step first"));
}

pf_status pf_simulation_get_walls(pf_simulation *simulation, pf_wall_quantity quantity,
                                  size_t first, double *values, size_t length, pf_error *error) {
    pf_error found;
    const bool ok = check(simulation, quantity, first, values, length, &found) &&
                    fetch(simulation, quantity, &found);
    for (size_t i = 0; ok && i < length / quantities[quantity].width; i++) {
        const int n = (int)(first + i);
        const surface one =
            n < PF_FACES ? face_at(simulation->sim, n) : wall_at(simulation->sim, n - PF_FACES);
        values = pf_read_quantity(&quantities[quantity], &one, values);
    }
    return pf_hand_over(ok, &found, error);
}

static bool set_walls(pf_simulation *simulation, pf_wall_quantity quantity, int first,
                      const double *values, size_t length, pf_error *error) {
    const bool spin = quantity == PF_WALL_ANGULAR_VELOCITY;
    if (!quantities[quantity].settable)
        return pf_fail(error, PF_ERROR_INPUT, "a wall's %s cannot be set, only its velocities",
                       quantities[quantity].name);
    pf_control_change *changes = calloc(length / 3 + 1, sizeof *changes);
    bool ok = changes || pf_fail_memory(error);
    int count = 0;
    for (int n = first; ok && n < first + (int)(length / 3); n++, values += 3) {
        if (n >= PF_FACES || !spin)
            changes[count++] = (pf_control_change){
                n < PF_FACES ? PF_FACE_COURSES + n : pf_wall_control(n - PF_FACES, spin),
                pf_from(values)};
        else if (!pf_is_same(pf_from(values), pf_zero()))
            ok = pf_fail(error, PF_ERROR_INPUT,
                         "%s is a face of the box, and cannot turn. Add a cylinder to \"walls\"",
                         pf_face_name(n));
    }
    simulation->has_touches = false;
    ok = ok && pf_keep_wall_loads(simulation, error) &&
         pf_sim_set_controls(simulation->sim, changes, count, &simulation->warnings, error);
    free(changes);
    return ok;
}

pf_status pf_simulation_set_walls(pf_simulation *simulation, pf_wall_quantity quantity,
                                  size_t first, const double *values, size_t length,
                                  pf_error *error) {
    pf_error found;
    const bool ok = check(simulation, quantity, first, values, length, &found) &&
                    set_walls(simulation, quantity, (int)first, values, length, &found);
    return pf_hand_over(ok, &found, error);
}
