/* Estimates of speeds and loads. They only set default steps and warnings, never a result. */
#include "host/solver/model/scales.h"

#include "host/case/courses.h"
#include "host/solver/model/resistance.h"

static double cube(double x) {
    return x * x * x;
}

static double box_volume(const pf_case *spec) {
    return spec->domain.size.x * spec->domain.size.y * spec->domain.size.z;
}

static bool is_periodic(const pf_case *spec, int axis) {
    return spec->domain.faces[2 * axis].type == PF_FACE_PERIODIC;
}

static bool has_wall(const pf_case *spec) {
    bool found = false;
    for (int face = 0; face < PF_FACES; face++)
        found |= spec->domain.faces[face].type == PF_FACE_WALL;
    return found;
}

/* The speed at which the drag on a sphere, by Schiller and Naumann, equals the force. */
static double speed_under(const pf_case_fluid *fluid, double radius, double force) {
    const double nu = fluid->kinematic_viscosity,
                 stokes = force / (6 * PF_PI * fluid->density * nu * radius);
    double speed = stokes;
    for (int i = 0; i < 40; i++) {
        const double reynolds = 2 * radius * speed / nu;
        speed = sqrt(speed * stokes / pf_drag_over_stokes(reynolds));
    }
    return speed;
}

/* Without drag: until a face or the end of the run stops it. */
static double falling_speed(const pf_case *spec, pf_vec acceleration) {
    double squared = 0;
    for (int axis = 0; axis < 3; axis++) {
        const double a = fabs(pf_at(acceleration, axis)),
                     by_time = a * a * spec->time.end * spec->time.end;
        squared += is_periodic(spec, axis) || spec->domain.follows
                       ? by_time
                       : pf_min(by_time, 2 * a * pf_at(spec->domain.size, axis));
    }
    return sqrt(squared);
}

static double stated_flow_speed(const pf_case *spec) {
    double speed = 0;
    for (int face = 0; face < PF_FACES; face++)
        speed = pf_max(speed, pf_norm(spec->domain.faces[face].velocity));
    for (int corner = 0; corner < 8 && spec->fluid.present; corner++) {
        const pf_vec size = spec->domain.size;
        const pf_vec from_centre =
            pf_v(((corner & 1) - 0.5) * size.x, ((corner >> 1 & 1) - 0.5) * size.y,
                 ((corner >> 2) - 0.5) * size.z);
        speed = pf_max(
            speed, pf_norm(pf_add(spec->fluid.initial_velocity,
                                  pf_apply(spec->fluid.initial_velocity_gradient, from_centre))));
    }
    return speed;
}

/* What the groups add up to, beyond what pf_scales keeps. */
typedef struct {
    double particle_speed, settling_speed;
    double fixed_count, fixed_radii, fixed_volume;
    double free_volume, free_weight, heaviest_pull; /* the pull is weight per spring mass */
    pf_vec net_weight, fixed_low, fixed_high;
} census;

static void count_fixed(const pf_case_particles *group, double radius, double volume, census *sum) {
    sum->fixed_count += group->count;
    sum->fixed_radii += group->count * radius;
    sum->fixed_volume += group->count * volume;
    const pf_vec low = group->random ? group->region[0] : group->position,
                 high = group->random ? group->region[1] : group->position;
    sum->fixed_low =
        pf_v(pf_min(sum->fixed_low.x, low.x - radius), pf_min(sum->fixed_low.y, low.y - radius),
             pf_min(sum->fixed_low.z, low.z - radius));
    sum->fixed_high =
        pf_v(pf_max(sum->fixed_high.x, high.x + radius), pf_max(sum->fixed_high.y, high.y + radius),
             pf_max(sum->fixed_high.z, high.z + radius));
}

static void count_group(const pf_case *spec, const pf_case_particles *group, pf_scales *scales,
                        census *sum) {
    const pf_shape *shape = &spec->shapes[group->shape].shape;
    const double radius = pf_shape_equivalent_radius(shape), small = group->scale[0],
                 large = group->scale[1];
    const double volume = shape->volume * (small + large) * (small * small + large * large) / 4;
    scales->particles += group->count;
    scales->solid_volume += group->count * volume;
    scales->smallest_radius = pf_min(scales->smallest_radius, small * radius);
    scales->largest_radius = pf_max(scales->largest_radius, large * radius);
    sum->particle_speed = pf_max(sum->particle_speed,
                                 pf_norm(group->velocity) + large * shape->bounding_radius *
                                                                pf_norm(group->angular_velocity));
    if (group->motion == PF_MOTION_PRESCRIBED) {
        count_fixed(group, 0.5 * (small + large) * radius, volume, sum);
        return;
    }
    const double spring_density = pf_spring_density(spec, group->density);
    const pf_vec weight = pf_weight_density(spec, group->density);
    scales->free_particles += group->count;
    scales->lightest_mass =
        pf_min(scales->lightest_mass, group->density * shape->volume * cube(small));
    scales->lightest_share = pf_min(scales->lightest_share, group->density / spring_density);
    sum->free_volume += group->count * volume;
    sum->heaviest_pull = pf_max(sum->heaviest_pull, pf_norm(weight) / spring_density);
    /* The driving moves the fluid too, so only gravity makes a particle slip through it. */
    const pf_vec sinking = pf_add_scaled(weight, spec->fluid.present ? -spec->fluid.density : 0,
                                         spec->fluid.acceleration);
    sum->free_weight += group->count * volume * pf_norm(sinking);
    sum->net_weight = pf_add_scaled(sum->net_weight, group->count * volume, sinking);
    double speed = falling_speed(spec, pf_scale(1 / spring_density, sinking));
    if (spec->fluid.present && speed > 0)
        speed = pf_min(speed, speed_under(&spec->fluid, large * radius,
                                          pf_norm(sinking) * shape->volume * cube(large)));
    sum->settling_speed = pf_max(sum->settling_speed, speed);
}

/* The part of a vector along the axes where no face stops the flow. */
static double unstopped(const pf_case *spec, pf_vec push) {
    double squared = 0;
    for (int axis = 0; axis < 3; axis++) {
        const bool open = spec->domain.faces[2 * axis].type == PF_FACE_OUTLET &&
                          spec->domain.faces[2 * axis + 1].type == PF_FACE_OUTLET;
        if (open || is_periodic(spec, axis)) squared += pf_at(push, axis) * pf_at(push, axis);
    }
    return sqrt(squared);
}

/* What pushes the whole mixture, and the speed that it would give that within the run. A driving
   only cancels the particles' weight if both stay as they are. */
static double net_acceleration(const pf_case *spec, const census *sum, double *speed) {
    const pf_vec driving = spec->fluid.acceleration,
                 weight = pf_scale(1 / (spec->fluid.density * box_volume(spec)), sum->net_weight);
    const int course = spec->fluid.acceleration_course;
    const double a = course || spec->gravity_course
                         ? unstopped(spec, driving) + unstopped(spec, weight)
                         : unstopped(spec, pf_add(driving, weight));
    *speed = a * spec->time.end;
    if (course)
        *speed =
            pf_min(*speed, pf_most_gained(spec, course) + unstopped(spec, weight) * spec->time.end);
    return a;
}

/* The flow that this drives, held back by walls, by fixed particles, or by nothing. */
static double driven_speed(const pf_case *spec, const pf_scales *scales, const census *sum,
                           bool turbulent) {
    double speed, clearing = 0;
    const double a = net_acceleration(spec, sum, &speed), nu = spec->fluid.kinematic_viscosity;
    if (a == 0) return 0;
    for (int axis = 0; axis < 3; axis++) {
        const double size = pf_at(spec->domain.size, axis);
        const int walls = (spec->domain.faces[2 * axis].type == PF_FACE_WALL) +
                          (spec->domain.faces[2 * axis + 1].type == PF_FACE_WALL);
        if (walls) speed = pf_min(speed, a * size * size / (walls == 2 ? 8 : 2) / nu);
        /* By the law of the wall, no channel runs at much over 25 times its friction speed. */
        if (walls && turbulent) speed = pf_min(speed, 25 * sqrt(a * size / walls));
        clearing =
            pf_max(clearing, size - (pf_at(sum->fixed_high, axis) - pf_at(sum->fixed_low, axis)));
    }
    if (sum->fixed_count == 0) return speed;
    /* Wen and Yu's crowding factor; the fastest pores run at about four times the mean. */
    const double porosity = pf_max(1 - sum->fixed_volume / box_volume(spec), 0.3);
    const double force =
        spec->fluid.density * a * box_volume(spec) / sum->fixed_count * pow(porosity, 4.65);
    const double through = speed_under(&spec->fluid, sum->fixed_radii / sum->fixed_count, force) *
                           (scales->particles > 1 ? 4 / porosity : 1.5);
    return pf_min(speed,
                  through + (scales->particles > 1 ? a * clearing * clearing / (2 * nu) : 0));
}

static double inlet_speed(const pf_case *spec) {
    double speed = 0;
    for (int face = 0; face < PF_FACES; face++)
        if (spec->domain.faces[face].type == PF_FACE_INLET)
            speed = pf_max(speed, pf_norm(spec->domain.faces[face].velocity));
    return speed;
}

static double face_area(const pf_case *spec, int face) {
    return box_volume(spec) / pf_at(spec->domain.size, face / 2);
}

/* The mean with which the inlets' flux leaves. */
static double outlet_speed(const pf_case *spec) {
    double flux = 0, area = 0;
    for (int face = 0; face < PF_FACES; face++) {
        const pf_case_face *side = &spec->domain.faces[face];
        if (side->type == PF_FACE_INLET)
            flux += fabs(pf_at(side->velocity, face / 2)) * face_area(spec, face);
        if (side->type == PF_FACE_OUTLET) area += face_area(spec, face);
    }
    return area > 0 ? flux / area : 0;
}

/* The area of the box across gravity. */
static double floor_area(const pf_case *spec) {
    const pf_vec down = pf_unit(spec->gravity), size = spec->domain.size;
    return box_volume(spec) /
           (fabs(down.x) * size.x + fabs(down.y) * size.y + fabs(down.z) * size.z);
}

/* Free particles may be pressed into a bed against a face, unless their weight holds them back. */
static double drop_from_inlet(const pf_case *spec, const census *sum, const pf_scales *scales,
                              int face) {
    const int axis = face / 2;
    const double velocity = pf_at(spec->domain.faces[face].velocity, axis), speed = fabs(velocity),
                 area = face_area(spec, face),
                 weight = -pf_at(sum->net_weight, axis) * copysign(1, velocity) / area;
    const double fixed = pf_bed_drop(&spec->fluid, speed, sum->fixed_count / area,
                                     sum->fixed_radii / pf_max(sum->fixed_count, 1),
                                     pf_at(pf_sub(sum->fixed_high, sum->fixed_low), axis));
    const double count = (double)scales->free_particles,
                 radius = cbrt(0.75 / PF_PI * sum->free_volume / pf_max(count, 1)),
                 packed = pf_bed_drop(&spec->fluid, speed, count / area, radius, 0);
    const bool borne = weight > 0 && speed < sum->settling_speed;
    return pf_duct_drop(spec, axis, speed) + fixed + (borne ? pf_min(packed, weight) : packed);
}

static void estimate_pressure(const pf_case *spec, const census *sum, pf_scales *scales) {
    double inlet_area = 0, driven = 0;
    for (int face = 0; face < PF_FACES; face++) {
        const pf_face_type type = spec->domain.faces[face].type;
        /* A flow that turns a corner has a second duct to pass. */
        if (type == PF_FACE_OUTLET && spec->domain.faces[face ^ 1].type != PF_FACE_INLET)
            scales->pressure_drop += pf_duct_drop(spec, face / 2, outlet_speed(spec));
        if (type != PF_FACE_INLET) continue;
        inlet_area += face_area(spec, face);
        scales->pressure_drop += drop_from_inlet(spec, sum, scales, face);
        const pf_case_face *inlet = &spec->domain.faces[face];
        driven += spec->fluid.density * pf_at(spec->domain.size, face / 2) *
                  pf_norm(inlet->velocity) / pf_changing_time(spec, inlet->velocity_course);
    }
    scales->flow_length = inlet_area > 0 ? box_volume(spec) / inlet_area : 0;
    /* The driving piles the fluid up against a face, or against a fixed bed. */
    for (int axis = 0; axis < 3; axis++) {
        const double size = pf_at(spec->domain.size, axis),
                     clear = pf_max(size - pf_at(pf_sub(sum->fixed_high, sum->fixed_low), axis), 0);
        driven += spec->fluid.density * fabs(pf_at(spec->fluid.acceleration, axis)) *
                  (!is_periodic(spec, axis) ? size
                   : sum->fixed_count > 1   ? clear
                                            : 0);
    }
    scales->pressure = driven + pf_max(scales->pressure_drop, sum->free_weight / floor_area(spec));
}

static void estimate_fluid(const pf_case *spec, const census *sum, pf_scales *scales) {
    /* Particles that draft each other fall faster than one alone. */
    const double crowding = pf_min(pow((double)scales->free_particles, 0.25), 2);
    const double stream = stated_flow_speed(spec) + driven_speed(spec, scales, sum, false);
    scales->inlet_speed = inlet_speed(spec);
    /* A duct's centre runs at twice the mean, and a bed's pores faster still. */
    const bool bed = pf_is_crowd(scales);
    const double pores = pf_max(scales->inlet_speed, outlet_speed(spec)) * (bed ? 5 : 2),
                 carried = pf_max(stream, pores);
    scales->stream_speed = has_wall(spec) ? carried : stream;
    /* In a crowd they hinder each other, by about Richardson and Zaki's factor. */
    const double hindered =
        sum->settling_speed * pow(pf_max(1 - sum->free_volume / box_volume(spec), 0.4), 2.5);
    if (scales->particles)
        scales->passing_speed =
            pf_max(pf_max(bed ? carried : stream, hindered), sum->particle_speed);
    scales->flow_speed =
        pf_max(hypot(carried, crowding * sum->settling_speed), sum->particle_speed);
    const double bulk = pf_max(stated_flow_speed(spec) + driven_speed(spec, scales, sum, true),
                               bed || has_wall(spec) ? pores : 0);
    scales->bulk_speed = pf_max(hypot(bulk, crowding * sum->settling_speed), sum->particle_speed);
    estimate_pressure(spec, sum, scales);
    /* Stokes drag in the carrying flow, per mass of the displaced fluid. */
    if (scales->particles)
        scales->squeeze += 4.5 * spec->fluid.kinematic_viscosity *
                           pf_max(carried, sum->particle_speed) /
                           (scales->smallest_radius * scales->smallest_radius);
}

static double settling_time(const pf_case *spec, const census *sum) {
    const pf_vec down = pf_unit(spec->gravity);
    double depth = 0;
    for (int axis = 0; axis < 3; axis++)
        if (!is_periodic(spec, axis) && !spec->domain.follows)
            depth += 0.5 * fabs(pf_at(down, axis)) * pf_at(spec->domain.size, axis);
    if (!(depth > 0 && sum->settling_speed > 0)) return INFINITY;
    return pf_max(depth / sum->settling_speed, sqrt(2 * depth / sum->heaviest_pull));
}

/* `crossings` is how often sound must cross the box while the value changes; 0 if it makes none. */
static void note_change(const pf_case *spec, int course, double crossings, pf_scales *scales) {
    const double time = pf_changing_time(spec, course);
    if (course && !spec->courses[course - 1].row_count)
        scales->radian_time = pf_min(scales->radian_time, time);
    if (crossings > 0) scales->sound_time = pf_min(scales->sound_time, time / crossings);
}

/* An inlet's flux is then the same all through the box, to 1%. Anything else that pushes on the
   fluid stays well below the box's first resonance. */
static void estimate_changes(const pf_case *spec, pf_scales *scales) {
    const pf_vec driving = spec->fluid.acceleration;
    scales->radian_time = scales->sound_time = INFINITY;
    note_change(spec, spec->gravity_course, 0, scales);
    note_change(spec, spec->fluid.acceleration_course,
                unstopped(spec, driving) < 0.999 * pf_norm(driving), scales);
    for (int face = 0; face < PF_FACES; face++)
        note_change(spec, spec->domain.faces[face].velocity_course,
                    spec->domain.faces[face].type == PF_FACE_INLET ? 7 : 0, scales);
    for (int i = 0; i < spec->group_count; i++) {
        note_change(spec, spec->groups[i].velocity_course, 1, scales);
        note_change(spec, spec->groups[i].angular_velocity_course, 0, scales);
    }
}

pf_scales pf_estimate_scales(const pf_case *spec) {
    pf_scales scales = {
        .smallest_radius = INFINITY, .lightest_mass = INFINITY, .lightest_share = 1};
    census sum = {.fixed_low = spec->domain.size};
    for (int i = 0; i < spec->group_count; i++)
        if (spec->groups[i].count > 0) count_group(spec, &spec->groups[i], &scales, &sum);
    const bool has_faces = !is_periodic(spec, 0) || !is_periodic(spec, 1) || !is_periodic(spec, 2);
    scales.can_collide = scales.free_particles > 0 && (scales.particles > 1 || has_faces);
    scales.given_speed = pf_max(stated_flow_speed(spec), sum.particle_speed);
    scales.impact_speed =
        hypot(scales.given_speed * (scales.particles > 1 ? 2 : 1), sum.settling_speed);
    /* The lowest grain of a bed at 60% solids carries its column. */
    if (scales.free_particles)
        scales.squeeze =
            sum.heaviest_pull *
            pf_max(1, sum.free_volume / (0.6 * floor_area(spec) * 2 * scales.smallest_radius));
    scales.settling_time = settling_time(spec, &sum);
    estimate_changes(spec, &scales);
    if (spec->fluid.present) estimate_fluid(spec, &sum, &scales);
    return scales;
}
