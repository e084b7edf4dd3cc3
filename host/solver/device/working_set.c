#include "host/solver/device/working_set.h"

#include "kernels/dem/scheduled.h"

/* A share of the smallest radius. More keeps more pairs awake, and less wakes them more often. In a
   fluid that is cheap beside the step. Only then are new points sought on walls and on shapes with
   hollows.
 */
static double wake_travel(const pf_world *world, bool convex) {
    const bool probes_walls = world->walls.count && !world->grains.round;
    return !convex ? 0.005 : world->lattice.cells || probes_walls ? 0.025 : 0.11;
}

static double power_of_two_near(double value) {
    return ldexp(1, ilogb(value));
}

void pf_plan_working_set(pf_world *world, const pf_body *bodies, int32_t count) {
    pf_grains *grains = &world->grains;
    const pf_contact_law *law = &grains->law;
    double smallest = INFINITY, lightest = INFINITY;
    bool convex = true;
    grains->round = true;
    for (const pf_body *body = bodies; body < bodies + count; body++) {
        smallest = pf_min(smallest, body->size);
        lightest = pf_min(lightest, body->mass);
        convex &= body->convex;
        grains->round &= body->point_count == 1;
    }
    grains->wake_travel = wake_travel(world, convex) * smallest;
    grains->work.length_unit = world->lattice.cells ? 1 : power_of_two_near(smallest);
    grains->work.mass_unit = world->lattice.cells ? 1 : power_of_two_near(lightest);
    const double mass = grains->work.mass_unit;
    grains->narrow_law =
        (pf_narrow_law){.substep = 1 / (float)grains->substeps,
                        .normal_damping = (float)(law->normal_damping / mass),
                        .damping_ratio = (float)law->damping_ratio,
                        .tangential_stiffness = (float)(law->tangential_stiffness / mass),
                        .tangential_damping = (float)(law->tangential_damping / mass),
                        .lubrication_range = (float)law->lubrication_range,
                        .shearing_range = (float)law->shearing_range,
                        .hertz = law->hertz};
}

static bool has_dry_spheres(const pf_world *world) {
    return world->grains.round && !world->lattice.cells;
}

static void show_faces(pf_device *device) {
    const pf_world *world = &device->world;
    const pf_working_set *work = &world->grains.work;
    pf_quad views[PF_FACES][PF_VIEW_QUADS] = {{{0}}};
    for (int face = 0; face < PF_FACES; face++)
        views[face][1] = pf_face_view(world, face, world->box.face_velocities[face]);
    if (work->motions)
        pf_upload(device, work->motions + PF_VIEW_QUADS * work->first_face, views, sizeof views);
}

static void allocate_views(pf_device *device) {
    const pf_world *world = &device->world;
    pf_working_set *work = &device->world.grains.work;
    const size_t of_walls = world->walls.count ? world->grains.neighbours.capacity : 0,
                 quads = PF_VIEW_QUADS * ((size_t)work->first_face + PF_FACES + of_walls);
    PF_NEW_ARRAY(device, work->motions, quads, NULL);
    if (!has_dry_spheres(world)) PF_NEW_ARRAY(device, work->turnings, quads, NULL);
    show_faces(device);
}

static void allocate_contacts(pf_device *device) {
    pf_grains *grains = &device->world.grains;
    pf_working_set *work = &grains->work;
    const size_t capacity = grains->neighbours.capacity, rows = capacity / PF_ROW + 1;
    /* Two for each contact, the spare ones of faces, and one for the lanes behind the last. */
    const size_t quads = PF_LOAD_QUADS * (3 * capacity + 1);
    device->contact_capacity = grains->neighbours.capacity;
    PF_NEW_ARRAY(device, work->contacts, rows, NULL);
    PF_NEW_ARRAY(device, work->pairs, capacity, NULL);
    PF_NEW_ARRAY(device, work->loads, quads, NULL);
    if (!has_dry_spheres(&device->world)) PF_NEW_ARRAY(device, work->points, rows, NULL);
    if (grains->law.varied) PF_NEW_ARRAY(device, work->materials, rows, NULL);
    if (device->world.averages.plan.groups)
        PF_NEW_ARRAY(device, work->arms, quads / PF_LOAD_QUADS, NULL);
    if (!grains->round) PF_NEW_ARRAY(device, work->due, capacity, NULL);
    if (grains->law.lubrication_range <= 0) return;
    PF_NEW_ARRAY(device, work->films, rows, NULL);
    PF_NEW_ARRAY(device, work->film_loads, quads, NULL);
}

void pf_allocate_working_set(pf_device *device) {
    const pf_grains *grains = &device->world.grains;
    pf_working_set *work = &device->world.grains.work;
    const size_t rows = ((size_t)grains->count + PF_ROW - 1) / PF_ROW;
    work->first_face = (int32_t)rows * PF_ROW;
    PF_NEW_ARRAY(device, work->movers, rows, NULL);
    allocate_views(device);
    if (device->world.walls.count) PF_NEW_ARRAY(device, work->wall_contacts, grains->count, NULL);
    if (device->world.lattice.cells) PF_NEW_ARRAY(device, work->responses, rows, NULL);
    PF_NEW_ARRAY(device, work->contact_starts, (size_t)grains->count + 1, NULL);
    PF_NEW_ARRAY(device, work->load_starts, (size_t)grains->count + 1, NULL);
    allocate_contacts(device);
}

static void free_contacts(pf_device *device) {
    const pf_working_set *work = &device->world.grains.work;
    PF_FREE_ARRAYS(device, work->contacts, work->pairs, work->loads, work->points, work->due,
                   work->films, work->film_loads, work->materials, work->arms);
}

void pf_free_working_set(pf_device *device) {
    const pf_working_set *work = &device->world.grains.work;
    free_contacts(device);
    PF_FREE_ARRAYS(device, work->movers, work->motions, work->turnings, work->wall_contacts,
                   work->responses, work->contact_starts, work->load_starts);
}

bool pf_fit_working_set(pf_device *device, pf_error *error) {
    const pf_working_set *work = &device->world.grains.work;
    if (device->contact_capacity == device->world.grains.neighbours.capacity) return true;
    device->backend->forget(device->backend);
    free_contacts(device);
    allocate_contacts(device);
    if (device->world.walls.count) {
        PF_FREE_ARRAYS(device, work->motions, work->turnings);
        allocate_views(device);
        if (!pf_device_wait(device, error)) return false;
        pf_launch(device, pf_kernel_follow_courses, device->world.schedule.count, 0);
    }
    return pf_device_wait(device, error);
}

void pf_queue_loading(pf_device *device, int occasion) {
    const pf_grains *grains = &device->world.grains;
    if (occasion != PF_AS_WOKEN)
        pf_launch(device, pf_kernel_wake_pairs, grains->neighbours.capacity, occasion);
    pf_launch(device, pf_kernel_count_contacts, grains->count, occasion);
    pf_launch(device, pf_kernel_place_contacts, 1, occasion);
    pf_launch(device, pf_kernel_load_grains, grains->count, occasion);
}
