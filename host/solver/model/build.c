#include "host/solver/model/build.h"

#include <stdlib.h>

#include "host/case/courses.h"
#include "host/solver/device/neighbours.h"
#include "host/solver/device/working_set.h"
#include "host/solver/model/averages.h"
#include "host/solver/model/bodies.h"
#include "host/solver/model/contact_defaults.h"
#include "host/solver/model/estimate.h"
#include "host/solver/model/fluid_step.h"
#include "host/solver/model/lattice.h"
#include "host/solver/model/pairings.h"
#include "host/solver/model/placement.h"
#include "host/solver/model/probes.h"
#include "host/solver/model/roster.h"
#include "host/solver/model/schedule.h"
#include "host/solver/model/time_step.h"
#include "host/solver/model/travel.h"
#include "host/solver/model/wall_case.h"
#include "host/solver/model/walls.h"
#include "host/solver/walls/assembly.h"
#include "kernels/cpu/memory.h"

static const double most_steps = 1e12;

static void set_units(pf_model *model) {
    const pf_case *spec = model->spec;
    const bool wet = spec->fluid.present;
    model->units =
        (pf_units){wet ? spec->domain.dx : 1, spec->time.dt, wet ? spec->fluid.density : 1};
    pf_box *box = &model->world.box;
    *box = model->apparatus.box;
    box->exits = pf_exit_faces(spec);
    for (int face = 0; face < PF_FACES; face++) {
        const pf_case_face *stated = &spec->domain.faces[face];
        box->face_velocities[face] =
            pf_scale(1 / pf_unit_speed(model->units),
                     pf_value_at(spec, stated->velocity_course, stated->velocity, 0));
    }
    if (wet)
        model->tau = 0.5 + 3 * spec->fluid.kinematic_viscosity * spec->time.dt /
                               (spec->domain.dx * spec->domain.dx);
}

static bool count_steps(pf_model *model, pf_error *error) {
    const pf_case_time *time = &model->spec->time;
    const double steps = pf_max(1, ceil(time->end / time->dt - 1e-6));
    if (steps > most_steps)
        return pf_fail(
            error, PF_ERROR_INPUT,
            "time.end: %.3g steps of %.3g s are over the limit of %g. Check the units of the case",
            steps, time->dt, most_steps);
    model->steps = (int64_t)steps;
    model->world.grains.substeps = (int32_t)round(time->dt / time->dem_dt);
    return true;
}

/* A thicker skin lists more idle pairs but is renewed less often, which pays where particles are
   sparse. In a fluid it must hold a step of the fastest particle that the lattice allows. */
static bool plan_neighbours(pf_model *model, pf_error *error) {
    pf_world *world = &model->world;
    int32_t count;
    pf_body *bodies = pf_typical_bodies(model, &count);
    if (!bodies) return pf_fail_memory(error);
    double smallest = INFINITY, largest = 0;
    for (int32_t id = 0; id < count; id++) {
        smallest = pf_min(smallest, bodies[id].size);
        largest = pf_max(largest, bodies[id].radius);
    }
    const double spacing =
        cbrt(model->scales.passage.open_share * world->box.size.x * world->box.size.y *
             world->box.size.z / (double)model->scales.particles);
    const double skin = pf_clamp(0.1 * spacing - largest, 0.5 * smallest, 2 * smallest);
    world->grains.neighbours.skin = world->lattice.cells ? pf_max(skin, 1.5) : skin;
    pf_plan_neighbours(world, bodies, count);
    pf_plan_working_set(world, bodies, count);
    free(bodies);
    return true;
}

/* Particles are placed on the host, with a list of pairs of their own, before any state is made. */
static bool check_room_to_place(const pf_model *model, pf_error *error) {
    const double count = (double)model->scales.first_particles, mebibyte = 1 << 20,
                 needed =
                     count * (sizeof(pf_body) + sizeof(pf_particle) + 4 * sizeof(pf_pair) + 128),
                 available = (double)pf_cpu_free_bytes();
    return needed <= available ||
           pf_fail(
               error, PF_ERROR_MEMORY,
               "%.0f particles need at least %.0f MiB of memory, and this process may take %.0f "
               "MiB. Use fewer, or raise the limit of the job",
               count, needed / mebibyte, available / mebibyte);
}

/* Leaked mass is returned over the steps to the next correction. It leaks at the links, so the more
   of those there are to a cell, the sooner that comes, and the less of a step's time it takes. */
static int correction_interval(const pf_model *model) {
    int interval = PF_LONGEST_REVIEW;
    while (model->corrects_mass && interval > PF_SHORTEST_REVIEW &&
           interval * model->link_count > 32 * (int64_t)model->world.lattice.cells)
        interval /= 2;
    return interval;
}

static void warn_if_hasty(const pf_model *model, pf_warnings *warnings) {
    const pf_case *spec = model->spec;
    const double suitable = pf_step_for_changes(spec, &model->scales, spec->domain.dx);
    if (spec->time.dt > 3 * suitable)
        pf_warn(warnings,
                "time.dt is too long for how fast the case's values change%s. Lower it to %g, or "
                "leave it out",
                spec->time.dt > 3 * model->scales.radian_time / PF_STEPS_IN_A_RADIAN
                    ? ""
                    : ": the lattice's sound is too slow to carry them through the box",
                pf_round_step_down(suitable));
}

static bool build(pf_model *model, pf_case *spec, pf_backend *backend, pf_warnings *warnings,
                  pf_error *error) {
    const bool wet = spec->fluid.present;
    if (!pf_build_apparatus(&model->apparatus, spec, warnings, error)) return false;
    model->scales = pf_estimate_scales(spec, model->apparatus.passage);
    model->expected_speed = model->scales.impact_speed;
    if (wet && !pf_choose_fluid_step(model, spec, warnings, error)) return false;
    if (!pf_choose_contact_steps(spec, &model->scales, warnings, error) ||
        !count_steps(model, error))
        return false;
    warn_if_hasty(model, warnings);
    set_units(model);
    pf_open_face_behind(model);
    pf_set_walls_going(model);
    model->world.grains.count = (int32_t)model->scales.particles;
    model->world.grains.law = pf_contact_law_of(spec, model->units);
    if (!pf_check_shapes(model, warnings, error) || (wet && !pf_build_lattice(model, error)))
        return false;
    if (model->scales.particles == 0) return true;
    if (!check_room_to_place(model, error) || !pf_build_pairings(model, error) ||
        !pf_build_points(model, error) || !pf_build_probes(model, error) ||
        !pf_place_particles(model, backend, warnings, error) ||
        !pf_plan_travel(model, warnings, error))
        return false;
    return plan_neighbours(model, error) && (!wet || pf_build_windows(model, error));
}

bool pf_model_build(pf_model *model, pf_case *spec, pf_backend *backend, pf_warnings *warnings,
                    pf_error *error) {
    *model = (pf_model){.spec = spec,
                        .chooses_collision = spec->fluid.collision == PF_COLLISION_AUTO,
                        .free_bytes = (double)backend->free_bytes(backend)};
    if (!build(model, spec, backend, warnings, error) || !pf_build_schedule(model, error) ||
        !pf_time_walls(model, error) || !pf_plan_averages(model, backend, warnings, error)) {
        pf_model_destroy(model);
        return false;
    }
    model->correction_interval = correction_interval(model);
    return true;
}

void pf_model_destroy(pf_model *model) {
    pf_apparatus_destroy(&model->apparatus);
    free(model->routing);
    free(model->shapes);
    free(model->points);
    free(model->patches);
    free(model->probes);
    free(model->pairings);
    pf_destroy_roster(model);
    pf_destroy_schedule(model);
    free(model->controls);
    pf_destroy_wall_case(model->wall_case);
    free(model->cuts);
    free(model->windows);
    *model = (pf_model){0};
}
