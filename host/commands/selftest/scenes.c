/* The cases of the self-test. Nothing in them is symmetric, so no result hangs on a tie. Contacts
   and changes of solid nodes start at once, as only the first steps go kernel by kernel. */
#include <string.h>

#include "host/case/load.h"
#include "host/commands/selftest/selftest.h"
#include "host/solver/sim/applied.h"
#include "host/solver/sim/simulation.h"

#define JSON(...) #__VA_ARGS__

/* clang-format off */
#define SHAPES JSON( \
    "shapes": {"ball": {"diameter": 0.0046}, "pebble": {"points": [ \
        [0.0009, 0, 0, 2.3e-6], [-0.0008, 0.0004, 0, 2e-6], [-0.0003, -0.0007, 0.0002, 1.5e-6]]}, \
        "peanut": {"points": [[0.0022, 0, 0, 2.6e-6], [-0.0021, 0.0001, 0, 2.3e-6]]}})

static const char channel[] = "{" SHAPES "," JSON(
    "domain": {"size": [0.017, 0.012, 0.013], "dx": 0.001, "boundaries": {
        "x_min": {"type": "inlet", "velocity": [0.02, 0, 0]}, "x_max": "outlet", "y_min": "slip",
        "z_max": {"type": "wall", "velocity": [0.03, 0.01, 0]}}},
    "fluid": {"density": 1000, "kinematic_viscosity": 6e-5, "initial_velocity": [0.02, 0, 0]},
    "gravity": [0.1, -0.2, -1],
    "time": {"end": 1, "dt": 0.001, "dem_dt": 0.00034},
    "particles": [
        {"shape": "ball", "density": 3000, "position": [0.00613, 0.00241, 0.00236],
         "velocity": [0.03, -0.02, -0.04], "angular_velocity": [3, 5, -2]},
        {"shape": "pebble", "density": 2500, "position": [0.00871, 0.00523, 0.00568],
         "velocity": [-0.02, -0.03, -0.03], "angular_velocity": [-4, 2, 6]}]) "}";

static const char periodic[] = "{" SHAPES "," JSON(
    "domain": {"size": [0.013, 0.011, 0.012], "dx": 0.001,
               "boundaries": {"x": "periodic", "y": "periodic", "z": "periodic"}},
    "fluid": {"density": 1000, "kinematic_viscosity": 1e-4, "initial_velocity": [0.02, 0.01, -0.01],
              "acceleration": [0.05, 0.02, 0.03]},
    "time": {"end": 1, "dt": 0.001, "dem_dt": 0.0005},
    "particles": [
        {"shape": "pebble", "density": 3000, "position": [0.01193, 0.00082, 0.00517],
         "velocity": [0.04, -0.01, 0.02], "angular_velocity": [2, -7, 3]}]) "}";

/* Its box moves twice within the steps that go kernel by kernel. */
static const char travelling[] = "{" SHAPES "," JSON(
    "domain": {"size": [0.009, 0.01, 0.017], "dx": 0.001, "boundaries": {"x": "periodic"},
               "follow": 0},
    "fluid": {"density": 1000, "kinematic_viscosity": 1e-6},
    "gravity": [0, 0, -1],
    "time": {"end": 1, "dt": 0.001, "dem_dt": 0.0005},
    "particles": [
        {"shape": "pebble", "density": 30000, "scale": 0.8, "position": [0.00413, 0.00482, 0.00817],
         "velocity": [0.02, -0.01, -0.24], "angular_velocity": [2, -7, 3]}]) "}";

static const char dry[] = "{" SHAPES "," JSON(
    "domain": {"size": [0.019, 0.018, 0.02], "boundaries": {"x": "periodic", "y_max": "slip"}},
    "gravity": [1, -2, -9.81],
    "time": {"end": 1, "dt": 2e-5},
    "contact": {"collision_time": 6e-4},
    "particles": [
        {"shape": "peanut", "density": 2500, "count": 4, "seed": 2, "velocity": [0.2, -0.9, 0.8]},
        {"shape": "pebble", "density": 2500, "count": 10, "seed": 3, "velocity": [0.9, 0.5, -0.7],
         "angular_velocity": [90, -40, 70]},
        {"shape": "ball", "density": 2000, "count": 16, "seed": 4, "scale": [0.7, 1.1],
         "velocity": [-0.8, -0.6, 0.5]}]) "}";

/* The node at (6.5, 5.5, 6.5) mm has no fluid neighbour. */
static const char pocket[] = JSON({
    "domain": {"size": [0.014, 0.013, 0.015], "dx": 0.001},
    "fluid": {"density": 1000, "kinematic_viscosity": 1e-4},
    "time": {"end": 1, "dt": 0.001},
    "shapes": {"ball": {"diameter": 0.008}},
    "particles": [
        {"shape": "ball", "density": 1000, "position": [0.004152, 0.003146, 0.004157],
         "motion": "prescribed", "velocity": [0.002, 0.001, 0.002]},
        {"shape": "ball", "density": 1000, "position": [0.008843, 0.007851, 0.008848],
         "motion": "prescribed"}]
});

#define CHUTE "mesh_0000000000000000.stl"

/* A pipe, a paddle, a gate and a sheet. One particle comes, and one goes. */
static const char apparatus[] = "{" SHAPES "," JSON(
    "domain": {"size": [0.019, 0.012, 0.013], "dx": 0.001, "boundaries": {
        "x_min": {"type": "inlet", "velocity": [0.02, 0, 0]},
        "x_max": {"type": "outlet", "particles": "leave"}}},
    "fluid": {"density": 1000, "kinematic_viscosity": 6e-5, "initial_velocity": [0.02, 0, 0]},
    "time": {"end": 1, "dt": 0.001, "dem_dt": 0.0005},
    "walls": [
        {"cylinder": {"from": [0, 0.00603, 0.00641], "to": [0.019, 0.00611, 0.00652],
                      "radius": 0.00583}, "inside": true},
        {"box": [[0.00213, 0.00307, 0.00552], [0.00431, 0.00893, 0.00761]],
         "angular_velocity": [31, 2, -3], "velocity": [0.02, 0, 0]},
        {"sphere": {"centre": [0.01213, 0.00934, 0.00917], "radius": 0.00143}, "until": 0.003},
        {"scale": 0.001, "position": [0.00817, 0.00572, 0.00293], "mesh":) "\"" CHUTE "\"" JSON(}],
    "particles": [
        {"shape": "ball", "density": 9000, "position": [0.01893, 0.00579, 0.00291], "scale": 0.9,
         "velocity": [0.09, 0, -0.09]},
        {"shape": "pebble", "density": 9000, "position": [0.00871, 0.00583, 0.00527], "scale": 0.9,
         "velocity": [0.01, -0.01, -0.08], "angular_velocity": [-4, 2, 6]},
        {"shape": "ball", "density": 2500, "count": 1, "rate": 10, "start": 0.004, "scale": 0.7,
         "region": [[0.0135, 0.004, 0.006], [0.0145, 0.005, 0.007]]}]) "}";

#define DRY_WALLS "walls=[" JSON( \
    {"cone": {"from": [0.00213, 0.0091, 0.0103], "to": [0.00791, 0.0089, 0.0107], \
              "radii": [0.0021, 0.0007]}, "angular_velocity": [20, 90, -50]}, \
    {"scale": 0.0015, "position": [0.0121, 0.0087, 0.0073], "velocity": [0.1, 0, 0.3], "mesh":) \
    "\"" CHUTE "\"}]"

static const char settling[] = JSON({
    "domain": {"size": [0.101, 0.097, 0.13], "dx": 0.001},
    "fluid": {"density": 960, "kinematic_viscosity": 6e-5},
    "gravity": [0, 0, -9.81],
    "time": {"end": 1, "dt": 4e-4},
    "shapes": {"ball": {"diameter": 0.036}},
    "particles": [{"shape": "ball", "density": 1120, "position": [0.0503, 0.0471, 0.0902]}]
});

static const char suspension[] = "{" SHAPES "," JSON(
    "domain": {"size": [0.072, 0.064, 0.08], "dx": 0.001, "boundaries": {"x": "periodic"}},
    "fluid": {"density": 1000, "kinematic_viscosity": 1e-4},
    "gravity": [0.1, 0, -1],
    "time": {"end": 1, "dt": 0.001},
    "particles": [{"shape": "pebble", "density": 2000, "count": 150, "scale": [1.5, 2]}]) "}";

#define CHANGING_DRIVING "fluid.acceleration=" JSON({"table": [[0, 0, 0, 0], [0.007, 0.3, 0, 0.1]]})
#define CHANGING_LID "domain.boundaries.z_max.velocity=" JSON({"amplitude": [0.03, 0.01, 0], "frequency": 9})
#define CHANGING_BALL "particles.0=" JSON({"shape": "ball", "density": 3000, "motion": "prescribed", \
    "position": [0.00613, 0.00241, 0.00236], "velocity": {"amplitude": [0.03, 0, 0.02], "frequency": 7, "phase": 1}})
#define ONLY_BALLS "particles=[" JSON( \
    {"shape": "ball", "density": 2500, "count": 30, "seed": 3, "velocity": [0.9, 0.5, -0.7]}, \
    {"shape": "ball", "density": 2000, "count": 30, "scale": [0.7, 0.9], "velocity": [-0.8, -0.6, 0.5]}) "]"
#define PROFILE(axis) "output={\"average_from\": 0, \"average_every\": 1e-9, \"profile\": \"" axis "\"}"
/* clang-format on */

/* In a fluid, a node that changes sides a step apart on the two back ends sets the tolerance. */
const pf_test_scene pf_test_scenes[] = {
    {"channel", channel, {NULL}, 2e-3, .steps = 30},
    {"channel, fp16", channel, {"fluid.storage=fp16"}, 2e-2, .steps = 10},
    {"driven box", periodic, {NULL}, 2e-3, .steps = 130},
    {"driven box, paper", periodic, {"scheme=paper", PROFILE("x")}, 2e-3, .steps = 20},
    {"driven box, fp16", periodic, {"fluid.storage=fp16"}, 2e-2, .steps = 10},
    {"channel, water", channel, {"fluid.collision=regularised", PROFILE("z")}, 2e-3, .steps = 20},
    {"driven box, water", periodic, {"fluid.kinematic_viscosity=1e-6"}, 2e-3, .steps = 10},
    {"channel, changing",
     channel,
     {CHANGING_DRIVING, CHANGING_LID, CHANGING_BALL},
     2e-3,
     .steps = 10},
    {"channel, pushed",
     channel,
     {NULL},
     2e-3,
     .steps = 10,
     .load = {{3e-4, -2e-4, 1e-4}, {1e-7, 2e-7, -1e-7}}},
    {"pocket", pocket, {NULL}, 2e-3, .steps = 10},
    {"travelling box", travelling, {NULL}, 2e-3, .steps = 14},
    {"apparatus", apparatus, {NULL}, 2e-3, .steps = 20},
    {"apparatus, water", apparatus, {"fluid.collision=regularised"}, 2e-3, .steps = 10},
    {"dry apparatus", dry, {DRY_WALLS, "domain.boundaries.z_min=open"}, 1e-5, .steps = 100},
    {"dry pebbles", dry, {PROFILE("y"), "output.profile_by=shape"}, 1e-5, .steps = 200},
    {"dry spheres, pushed",
     dry,
     {ONLY_BALLS, PROFILE("x")},
     1e-5,
     .steps = 100,
     .load = {{3e-3, -2e-3, 1e-3}, {1e-6, 2e-6, -1e-6}}},
    {"dry pebbles, Hertz",
     dry,
     {"contact={\"model\": \"hertz\", \"youngs_modulus\": 1e6}", "contact.rolling_friction=0.1"},
     1e-5,
     .steps = 100},
    {"settling sphere", settling, {NULL}, 2e-3, .steps = 260, .large = true},
    {"suspension", suspension, {NULL}, 1e-2, .steps = 150, .large = true},
    {0}};

/* A bent sheet of four triangles. */
static bool make_chute(pf_mesh *mesh) {
    pf_vec corners[] = {{-2.6, -2.1, 0.6}, {2.7, -2.2, 0.5}, {2.5, 0.1, 0},
                        {-2.4, -0.1, 0.1}, {-2.5, 2.3, 0.7}, {2.6, 2.2, 0.4}};
    int triangles[][3] = {{0, 1, 2}, {0, 2, 3}, {3, 2, 5}, {3, 5, 4}};
    return pf_mesh_copy(&(pf_mesh){6, 4, corners, triangles}, mesh);
}

pf_sim *pf_test_scene_plan(const pf_test_scene *scene, const pf_backend_options *backend,
                           pf_error *error) {
    pf_case_options options = {.settings = scene->settings, .refuse_files = true};
    while (scene->settings[options.setting_count]) options.setting_count++;
    pf_case spec;
    if (!pf_case_parse(&spec, scene->json, strlen(scene->json), &options, error)) return NULL;
    for (pf_case_wall *wall = spec.walls; wall < spec.walls + spec.wall_count; wall++) {
        if (!wall->mesh || make_chute(&wall->triangles)) continue;
        pf_case_destroy(&spec);
        (void)pf_fail_memory(error);
        return NULL;
    }
    return pf_sim_plan(&spec, backend, NULL, error);
}

bool pf_test_scene_start(const pf_test_scene *scene, pf_sim *sim, pf_error *error) {
    return pf_sim_start(sim, error) && (pf_is_same(scene->load.linear, pf_zero()) ||
                                        pf_sim_apply_loads(sim, 0, 1, &scene->load, NULL, error));
}
