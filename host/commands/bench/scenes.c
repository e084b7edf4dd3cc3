#include "host/commands/bench/scenes.h"

#include <stdlib.h>
#include <string.h>

#include "host/case/load.h"
#include "host/solver/sim/simulation.h"

#define JSON(...) #__VA_ARGS__

/* clang-format off */
static const char fluid[] = JSON({
    "domain": {"size": [0.256, 0.256, 0.256], "dx": 0.001},
    "fluid": {"density": 1000, "kinematic_viscosity": 1e-4, "initial_velocity": [0.02, 0.01, 0.03]},
    "time": {"end": 10, "dt": 5e-4}
});

static const char ten_cate[] = JSON({
    "domain": {"size": [0.1, 0.1, 0.16], "dx": 0.001},
    "fluid": {"density": 960, "dynamic_viscosity": 0.058},
    "gravity": [0, 0, -9.81],
    "time": {"end": 1.3},
    "shapes": {"ball": {"diameter": 0.015}},
    "particles": [{"shape": "ball", "density": 1120, "position": [0.05, 0.05, 0.1275]}]
});

/* 20 cells across, at Re 560, in a box that travels with it. It starts at its terminal speed. */
static const char water_grain[] = JSON({
    "domain": {"size": [0.0096, 0.0096, 0.016], "dx": 1e-4, "follow": 0,
               "boundaries": {"x": "periodic", "y": "periodic"}},
    "fluid": {"density": 998.2, "dynamic_viscosity": 1.002e-3},
    "gravity": [0, 0, -9.81],
    "time": {"end": 10},
    "shapes": {"grain": {"diameter": 0.002}},
    "particles": [{"shape": "grain", "density": 2650, "position": [0.00482, 0.00484, 0.007],
                   "velocity": [0, 0, -0.28]}]
});

/* The grains sink while a pressure gradient carries their weight, so they keep moving. */
static const char suspension[] = JSON({
    "domain": {"size": [0.128, 0.128, 0.128], "dx": 0.001,
               "boundaries": {"x": "periodic", "y": "periodic", "z": "periodic"}},
    "fluid": {"density": 1000, "kinematic_viscosity": 1e-4, "acceleration": [0, 0, 2.00185]},
    "gravity": [0, 0, -10],
    "time": {"end": 10, "dt": 4e-4, "dem_dt": 4e-5},
    "shapes": {"grain": {"volume": 9.0478e-7, "points": [
        [0.0022, 0.0022, 0, 1.27e-5], [-0.0022, 0.0022, 0, 1.27e-5],
        [0.0022, -0.0022, 0, 1.27e-5], [-0.0022, -0.0022, 0, 1.27e-5]]}},
    "particles": [{"shape": "grain", "density": 2000, "count": 464, "seed": 1}]
});

/* The current is too weak to move a grain. */
static const char bed[] = JSON({
    "domain": {"size": [0.128, 0.128, 0.128], "dx": 0.001,
               "boundaries": {"x": "periodic", "y": "periodic",
                              "z_max": {"type": "wall", "velocity": [0.02, 0, 0]}}},
    "fluid": {"density": 1000, "kinematic_viscosity": 2e-4},
    "gravity": [0, 0, -10],
    "time": {"end": 10, "dt": 5e-4},
    "contact": {"restitution": 0.3},
    "shapes": {"grain": {"diameter": 0.012}}
});

/* A spiral over an ellipsoid. Heavy points blend into a convex grain, and light ones leave bumps
   and hollows, as the fit of a scan does. */
#define EXPANDED(...) JSON(__VA_ARGS__)
#define FORTY_POINTS(K) "shapes.grain.points=" EXPANDED([ \
    [2, 4, 12, K], [-7, -3, 11, K], [9, -3, 10, K], [-6, 10, 10, K], [-2, -12, 9, K], \
    [11, 8, 9, K], [-15, 2, 8, K], [10, -12, 8, K], [0, 16, 7, K], [-12, -12, 6, K], \
    [18, 1, 6, K], [-14, 11, 5, K], [3, -18, 4, K], [10, 16, 4, K], [-19, -5, 3, K], \
    [17, -9, 3, K], [-6, 19, 2, K], [-8, -18, 2, K], [18, 8, 1, K], [-19, 6, 0, K], \
    [10, -18, 0, K], [5, 19, -1, K], [-16, -11, -2, K], [19, -3, -2, K], [-12, 15, -3, K], \
    [-1, -19, -3, K], [14, 13, -4, K], [-19, 0, -4, K], [14, -12, -5, K], [-2, 17, -6, K], \
    [-10, -14, -6, K], [16, 3, -7, K], [-13, 8, -8, K], [4, -14, -8, K], [6, 12, -9, K], \
    [-12, -5, -9, K], [11, -4, -10, K], [-4, 9, -10, K], [-2, -7, -11, K], [4, 2, -12, K]])
/* clang-format on */

/* Square layers, each in the hollows of the one below, up to half the box. The lowest is fixed. */
static void stack_bed(pf_buffer *setting) {
    enum { SIDE = 9, LAYERS = 9 };
    const double spacing = 0.128 / SIDE, diameter = 0.012,
                 rise = sqrt(diameter * diameter - 0.5 * spacing * spacing);
    for (int i = 0; i < SIDE * SIDE * LAYERS; i++) {
        const int x = i % SIDE, y = i / SIDE % SIDE, layer = i / (SIDE * SIDE);
        const double shift = 0.25 + 0.5 * (layer % 2);
        pf_buffer_format(setting,
                         "%s{\"shape\": \"grain\", \"density\": 2500, \"motion\": \"%s\", "
                         "\"position\": [%.9g, %.9g, %.9g]}",
                         i ? ", " : "particles=[", layer ? "free" : "prescribed",
                         (x + shift) * spacing, (y + shift) * spacing,
                         0.5 * diameter + layer * rise);
    }
    pf_buffer_add(setting, "]");
}

#define PERIODIC "domain.boundaries={\"x\": \"periodic\", \"y\": \"periodic\", \"z\": \"periodic\"}"
#define AWKWARD "domain.size=[0.101, 0.067, 0.13]"

const pf_scene pf_scenes[] = {
    {"fluid", "fluid alone, 256^3, periodic", fluid, {PERIODIC}, .warm_up_steps = 2},
    {"fluid-walls", "fluid alone, 256^3, walls", fluid, {NULL}, .warm_up_steps = 2},
    {"fluid-fp16",
     "fluid alone, 256^3, periodic, 16-bit storage",
     fluid,
     {PERIODIC, "fluid.storage=fp16"},
     .warm_up_steps = 2,
     .compared_with = "fluid"},
    {"fluid-regularised",
     "fluid alone, 256^3, periodic, regularised collision",
     fluid,
     {PERIODIC, "fluid.collision=regularised"},
     .warm_up_steps = 2,
     .compared_with = "fluid"},
    {"awkward",
     "fluid alone, 101 x 67 x 130, periodic",
     fluid,
     {AWKWARD, PERIODIC},
     .warm_up_steps = 10},
    {"awkward-walls", "fluid alone, 101 x 67 x 130, walls", fluid, {AWKWARD}, .warm_up_steps = 10},
    {"ten-cate", "settling sphere, dx = 1 mm", ten_cate, {NULL}, .warm_up_steps = 150},
    {"ten-cate-paper",
     "the same, paper scheme",
     ten_cate,
     {"scheme=paper", "time.dt=2e-4", "time.dem_dt=2e-6"},
     .warm_up_steps = 150},
    {"ten-cate-small",
     "settling sphere, dx = 2 mm",
     ten_cate,
     {"domain.dx=0.002"},
     .warm_up_steps = 20},
    {"water-grain",
     "2 mm of quartz in water, in a travelling box",
     water_grain,
     {NULL},
     .warm_up_steps = 150},
    {"suspension",
     "128^3, 20% four-point grains 12 cells across",
     suspension,
     {NULL},
     .warm_up_steps = 200},
    {"suspension-40",
     "the same with 40-point grains",
     suspension,
     {FORTY_POINTS(14)},
     .warm_up_steps = 200,
     .compared_with = "suspension"},
    {"suspension-regularised",
     "the four-point grains with the regularised collision and its wall model",
     suspension,
     {"fluid.collision=regularised"},
     .warm_up_steps = 200,
     .compared_with = "suspension"},
    {"bed",
     "128^3, half filled by 729 resting spheres 12 cells across, under a current",
     bed,
     {NULL},
     .write_setting = stack_bed,
     .warm_up_steps = 400},
    {"suspension-rough",
     "the suspension with 40-point grains that are not convex",
     suspension,
     {FORTY_POINTS(10)},
     .warm_up_steps = 200,
     .compared_with = "suspension",
     .on_request = true},
    {"suspension-x10",
     "ten times the grains in ten times the box",
     suspension,
     {"domain.size=[0.256, 0.256, 0.32]", "particles.0.count=4640"},
     .warm_up_steps = 200,
     .compared_with = "suspension",
     .on_request = true},
    {0}};

pf_sim *pf_scene_create(const pf_scene *scene, const pf_backend_options *backend, pf_error *error) {
    const char *settings[PF_SCENE_SETTINGS + 1];
    pf_case_options options = {.settings = settings};
    for (int i = 0; i < PF_SCENE_SETTINGS && scene->settings[i]; i++)
        settings[options.setting_count++] = scene->settings[i];
    char *written = NULL;
    if (scene->write_setting) {
        pf_buffer buffer = {0};
        scene->write_setting(&buffer);
        settings[options.setting_count++] = written = pf_buffer_finish(&buffer);
    }
    pf_case spec;
    const bool ok = (written || !scene->write_setting || pf_fail_memory(error)) &&
                    pf_case_parse(&spec, scene->json, strlen(scene->json), &options, error);
    free(written);
    return ok ? pf_sim_create(&spec, backend, NULL, error) : NULL;
}
