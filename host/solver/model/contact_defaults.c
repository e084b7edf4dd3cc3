#include "host/solver/model/contact_defaults.h"

#include "host/base/numbers.h"
#include "host/solver/model/hertz_scales.h"
#include "host/solver/model/ordeal.h"
#include "host/solver/model/pairings.h"
#include "host/solver/model/time_step.h"

static const double longest_wet_collision = 30;             /* fluid steps */
static const double too_few_steps = 10, unstable_steps = 2; /* in a collision */
enum { MOST_SUBSTEPS = 10000 };

static double steps_per_collision(const pf_case *spec) {
    return spec->fluid.present ? 16 : 32;
}

/* The longest collision that keeps overlaps within the given shares. */
static double collision_time_for(const pf_case *spec, const pf_scales *scales, double at_impact,
                                 double at_rest) {
    const double radius = scales->smallest_radius;
    const pf_ordeal worst = pf_ordeal_of(spec, scales);
    return PF_PI *
           pf_min(at_impact * radius / worst.speed, sqrt(0.5 * at_rest * radius / worst.squeeze));
}

/* The shortest time scale of any contact, as the length of a collision. */
static double quickest_collision(const pf_case_contact *contact, const pf_scales *scales) {
    const double mass = scales->lightest_mass / 2;
    double rate = pf_is_set(contact->normal_stiffness)
                      ? sqrt(contact->normal_stiffness / mass)
                      : PF_PI / (contact->collision_time * sqrt(scales->lightest_share));
    rate = pf_max(rate, pf_is_set(contact->normal_damping)
                            ? contact->normal_damping / mass
                            : 2 * rate * pf_damping_ratio(contact->restitution));
    /* Along the surface a sphere yields with 2/7 of its mass. */
    if (pf_is_set(contact->tangential_stiffness))
        rate = pf_max(rate, sqrt(3.5 * contact->tangential_stiffness / mass));
    if (pf_is_set(contact->tangential_damping))
        rate = pf_max(rate, 3.5 * contact->tangential_damping / mass);
    return PF_PI / rate;
}

static double stated_dem_step(const pf_case *spec) {
    return pf_is_set(spec->time.dem_dt) || spec->fluid.present ? spec->time.dem_dt : spec->time.dt;
}

static double usual_collision_time(const pf_case *spec, const pf_scales *scales) {
    const bool wet = spec->fluid.present;
    const double longest = wet ? longest_wet_collision * spec->time.dt : spec->time.end;
    return pf_round_step_down(
        pf_min(collision_time_for(spec, scales, wet ? PF_WET_IMPACT_OVERLAP : PF_DRY_IMPACT_OVERLAP,
                                  PF_RESTING_OVERLAP),
               longest));
}

static void choose_collision_time(pf_case *spec, const pf_scales *scales) {
    pf_case_contact *contact = &spec->contact;
    if (pf_is_set(contact->normal_stiffness) || pf_is_set(contact->collision_time)) return;
    contact->collision_time = usual_collision_time(spec, scales);
    /* A step of the user's own gets contacts that are soft enough for it. */
    const double restitution = pf_meeting_range_of(spec).least_restitution;
    const pf_case_contact usual = {.collision_time = 1,
                                   .normal_stiffness = PF_UNSET,
                                   .restitution = pf_is_set(restitution) ? restitution : 1,
                                   .normal_damping = PF_UNSET};
    if (pf_is_set(stated_dem_step(spec)))
        contact->collision_time =
            pf_max(contact->collision_time, steps_per_collision(spec) * stated_dem_step(spec) /
                                                quickest_collision(&usual, scales));
}

static void warn_if_soft(const pf_case *spec, const pf_scales *scales, pf_warnings *warnings) {
    const double usual = usual_collision_time(spec, scales),
                 limit =
                     collision_time_for(spec, scales, PF_TOO_DEEP_OVERLAP, PF_TOO_DEEP_OVERLAP / 2);
    const double growth = scales->largest_radius / scales->smallest_radius;
    const double mass = scales->lightest_mass / scales->lightest_share * growth * growth;
    if (pf_is_set(spec->contact.normal_stiffness)) {
        if (PF_PI * sqrt(mass / spec->contact.normal_stiffness) > limit)
            pf_warn(warnings,
                    "contact.normal_stiffness is too soft: particles may overlap by more than %g%% "
                    "of a radius. Raise it to %.2g N/m, or leave it out",
                    100 * PF_TOO_DEEP_OVERLAP, mass * pow(PF_PI / usual, 2));
    } else if (spec->contact.collision_time > limit) {
        pf_warn(warnings,
                "contacts that last %.2g s are too soft: particles may overlap by more than %g%% "
                "of a radius. Set contact.collision_time to %g and leave out time.%s",
                spec->contact.collision_time, 100 * PF_TOO_DEEP_OVERLAP, usual,
                spec->fluid.present ? "dem_dt" : "dt");
    }
}

void pf_warn_if_contacts_are_soft(const pf_case *spec, const pf_scales *scales,
                                  pf_warnings *warnings) {
    if (!scales->can_collide) return;
    if (spec->contact.model == PF_MODEL_HERTZ)
        pf_warn_if_hertz_is_soft(spec, scales, warnings);
    else
        warn_if_soft(spec, scales, warnings);
}

/* The length of the quickest collision; infinite if there can be none. */
static double settle_contacts(pf_case *spec, const pf_scales *scales, pf_warnings *warnings) {
    if (!scales->can_collide) return INFINITY;
    const bool hertz = spec->contact.model == PF_MODEL_HERTZ;
    if (!hertz) choose_collision_time(spec, scales);
    pf_warn_if_contacts_are_soft(spec, scales, warnings);
    if (hertz) return pf_quickest_hertz_collision(spec, scales);
    pf_case_contact most_damped = spec->contact;
    most_damped.restitution = pf_meeting_range_of(spec).least_restitution;
    return quickest_collision(&most_damped, scales);
}

static bool check_step(const pf_case *spec, double quickest, pf_warnings *warnings,
                       pf_error *error) {
    const double steps = quickest / spec->time.dem_dt;
    char text[PF_WARNING_LENGTH];
    if (!(steps < too_few_steps)) return true;
    pf_format(
        text, sizeof text,
        "time.%s is too coarse: a collision would last %.2g steps. Lower it to %g, or leave it out",
        spec->fluid.present ? "dem_dt" : "dt", steps,
        pf_round_step_down(quickest / steps_per_collision(spec)));
    if (spec->contact.model == PF_MODEL_HERTZ && steps < unstable_steps)
        return pf_fail(error, PF_ERROR_INPUT, "%s", text);
    pf_warn(warnings, "%s", text);
    return true;
}

bool pf_choose_contact_steps(pf_case *spec, const pf_scales *scales, pf_warnings *warnings,
                             pf_error *error) {
    pf_case_time *time = &spec->time;
    const double quickest = settle_contacts(spec, scales, warnings);
    const double fine = quickest / steps_per_collision(spec);
    /* Even with nothing to hit, a step may move a surface by only a little of its radius. */
    const double smooth = pf_min(0.01 * scales->smallest_radius / scales->impact_speed,
                                 pf_min(time->end / 200, pf_step_for_changes(spec, scales, 0)));
    if (!pf_is_set(time->dt))
        time->dt =
            pf_is_set(time->dem_dt) ? time->dem_dt : pf_round_step_down(pf_min(fine, smooth));
    const double wanted = pf_is_set(stated_dem_step(spec)) ? stated_dem_step(spec) : fine;
    const double substeps = pf_max(1, ceil(time->dt / wanted - 1e-6));
    if (substeps > MOST_SUBSTEPS)
        return pf_fail(error, PF_ERROR_INPUT,
                       "time.dem_dt: %.3g sub-steps a step are over the limit of %d. Lower "
                       "time.dt, or leave out time.dem_dt and %s",
                       substeps, MOST_SUBSTEPS,
                       spec->contact.model == PF_MODEL_HERTZ
                           ? "lower youngs_modulus"
                           : "the contact's stiffness and damping");
    time->dem_dt = time->dt / substeps;
    return check_step(spec, quickest, warnings, error);
}

static double or_derived(double value, double unit) {
    return pf_is_set(value) ? value / unit : -1;
}

pf_contact_law pf_contact_law_of(const pf_case *spec, pf_units units) {
    const pf_case_contact *contact = &spec->contact;
    const double damping = pf_unit_mass(units) / units.time, stiffness = damping / units.time;
    const bool lubricated = spec->fluid.present && contact->lubrication;
    return (pf_contact_law){
        .normal_stiffness = or_derived(contact->normal_stiffness, stiffness),
        .frequency_squared = pf_is_set(contact->collision_time)
                                 ? pow(PF_PI * units.time / contact->collision_time, 2)
                                 : 0,
        .normal_damping = or_derived(contact->normal_damping, damping),
        .damping_ratio =
            pf_is_set(contact->restitution) ? pf_damping_ratio(contact->restitution) : 0,
        .tangential_stiffness = or_derived(contact->tangential_stiffness, stiffness),
        .tangential_damping = pf_max(or_derived(contact->tangential_damping, damping), 0),
        .hertz = contact->model == PF_MODEL_HERTZ,
        .viscosity = lubricated ? spec->fluid.kinematic_viscosity * units.time /
                                      (units.length * units.length)
                                : 0,
        /* Cells: the gaps below which the lattice misses the film (Rettinger and Ruede 2022). */
        .lubrication_range = lubricated ? 2.0 / 3 : 0,
        .shearing_range = lubricated ? 0.5 : 0};
}
