/* A lattice of 2.1e9 cells and 3.1e10 populations, of which only the far corner takes any memory.
   The kernels are those of a CUDA thread. */
#include <sys/mman.h>

#include "host/case/load.h"
#include "host/solver/sim/simulation.h"
#include "kernels/fluid/cell.h"
#include "tests/support/check.h"

enum { SIDE = 1280, CORNER = 3 };

static const char huge_case[] =
    "{\"domain\": {\"size\": [1280, 1280, 1280], \"dx\": 1}, \"time\": {\"end\": 9, \"dt\": 1}, "
    "\"fluid\": {\"density\": 1000, \"kinematic_viscosity\": 0.1, "
    "\"initial_velocity\": [0.01, 0.02, 0.03]}}";

static void in_corner(const pf_world *world, bool step) {
    for (int i = 0; i < CORNER * CORNER * CORNER; i++) {
        const pf_node node =
            pf_node_at(&world->lattice, SIDE - 1 - i % CORNER, SIDE - 1 - i / CORNER % CORNER,
                       SIDE - 1 - i / (CORNER * CORNER));
        if (step)
            pf_step_cell(world, node.cell, 0, (pf_step_kind){0});
        else
            pf_start_flow(world, node.cell, 0);
    }
}

static void populations_beyond_two_to_the_31_stream(void **state) {
    (void)state;
    pf_case spec;
    pf_error error;
    const pf_backend_options cpu = {.wish = PF_WANT_CPU};
    assert_true(pf_case_parse(&spec, huge_case, strlen(huge_case), NULL, &error));
    pf_sim *sim = pf_sim_plan(&spec, &cpu, NULL, &error);
    require(sim, "%s", error.message);
    const size_t bytes = sim->model.population_count * sizeof(float);
    assert_true(bytes > 60 * (size_t)SIDE * SIDE * SIDE);
    float *populations = mmap(NULL, bytes, PROT_READ | PROT_WRITE,
                              MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    assert_true(populations != MAP_FAILED);
    pf_monitor monitor = pf_fresh_monitor();
    pf_world world = sim->model.world;
    world.monitor = &monitor;
    world.lattice.populations = populations;
    world.lattice.routing = sim->model.routing;
    in_corner(&world, false);
    in_corner(&world, true);

    /* A uniform flow stays in equilibrium. Link 13 is (-1, -1, 1), so e.u is 0, and link 7 is
       (1, 1, 1). The last cell's link 7 ends on the wall and comes back. */
    const double u_u = 0.0014, sideways = -1.5 * u_u / 72,
                 onwards = (3 * 0.06 + 4.5 * 0.06 * 0.06 - 1.5 * u_u) / 72;
    const pf_node middle = pf_node_at(&world.lattice, SIDE - 2, SIDE - 2, SIDE - 2),
                  last = pf_node_of(&world.lattice, world.lattice.cells - 1);
    const int64_t place = world.lattice.slot[1][13] + middle.cell;
    assert_true(place > INT64_C(1) << 34);
    assert_near(populations[place], sideways, 1e-9);
    assert_near(pf_arriving(&world.lattice, middle, 8, 1), onwards, 1e-8);
    assert_near(pf_arriving(&world.lattice, last, 7, 1), onwards, 1e-8);
    munmap(populations, bytes);
    pf_sim_destroy(sim);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(populations_beyond_two_to_the_31_stream)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
