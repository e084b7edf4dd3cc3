/* The search of the solid bits for the pressure under a contact, against a walk cell by cell. */
#include "host/base/numbers.h"
#include "kernels/fluid/covered_density.h"
#include "tests/support/check.h"
#include "tests/support/cpu_sim.h"

static const char box[] =
    "{\"domain\": {\"size\": [75, 9, 37], \"dx\": 1, \"boundaries\": {%s}},"
    " \"time\": {\"end\": 1, \"dt\": 1}, \"fluid\": {\"density\": 1, \"kinematic_viscosity\": 0.1},"
    " \"shapes\": {\"ball\": {\"diameter\": 4}},"
    " \"particles\": [{\"shape\": \"ball\", \"density\": 2, \"position\": [9, 4.5, 9]}]}";

typedef struct {
    int distance; /* 0 if there is no fluid that way */
    double density;
} rim;

static rim walk(const pf_world *world, pf_node from, int axis, int step) {
    const pf_lattice *lattice = &world->lattice;
    const int size = lattice->size[axis];
    int32_t at[3] = {from.x, from.y, from.z};
    for (int distance = 1; distance < size; distance++) {
        at[axis] += step;
        if ((at[axis] < 0 || at[axis] == size) && !pf_is_periodic(&world->box, axis)) break;
        at[axis] = (at[axis] + size) % size;
        const int32_t cell = pf_node_at(lattice, at[0], at[1], at[2]).cell;
        if (!pf_is_covered(lattice, cell)) return (rim){distance, pf_rest_density(lattice, cell)};
    }
    return (rim){0, 0};
}

static double walked_density(const pf_world *world, pf_node node) {
    rim rims[6], nearest = {0, 0};
    for (int i = 0; i < 6; i++) {
        rims[i] = walk(world, node, i / 2, i % 2 ? -1 : 1);
        if (rims[i].distance && (!nearest.distance || rims[i].distance < nearest.distance))
            nearest = rims[i];
    }
    for (int reach = 1; reach <= nearest.distance + PF_RIM_SEARCH; reach++) {
        double sum = 0, count = 0;
        for (const rim *up = rims, *down = rims + 1; up < rims + 6; up += 2, down += 2) {
            if (!up->distance || !down->distance || up->distance > reach || down->distance > reach)
                continue;
            sum += up->density +
                   (down->density - up->density) * up->distance / (up->distance + down->distance);
            count++;
        }
        if (count > 0) return sum / count;
    }
    return nearest.density;
}

/* One cell in about `rarity` stays fluid, and each has a density of its own. */
static void scatter_solids(const pf_lattice *lattice, uint32_t rarity) {
    for (int32_t cell = 0; cell < lattice->cells; cell++) {
        const uint32_t random = pf_dither(cell, rarity);
        if (pf_is_covered(lattice, cell) != (random % rarity != 0))
            pf_flip_solid_bit(lattice, cell, 0);
        pf_write(pf_slots(lattice, 0, 0), cell, 1e-6F * (float)(random >> 20), 0);
    }
}

static void the_search_finds_what_a_walk_finds(void **state) {
    (void)state;
    const char *const boundaries[] = {"", "\"x\": \"periodic\"",
                                      "\"y\": \"periodic\", \"z\": \"periodic\""};
    for (int i = 0; i < 3; i++) {
        char json[sizeof box + 64];
        pf_format(json, sizeof json, box, boundaries[i]);
        pf_sim *sim = cpu_sim_of(json);
        const pf_world *world = &sim->device.world;
        for (uint32_t rarity = 3; rarity < 400; rarity *= 5) {
            scatter_solids(&world->lattice, rarity);
            for (int32_t cell = 0; cell < world->lattice.cells; cell++) {
                const pf_node node = pf_node_of(&world->lattice, cell);
                if (pf_is_covered(&world->lattice, cell))
                    assert_near(pf_density_under(world, node.x, node.y, node.z),
                                walked_density(world, node), 1e-8);
            }
        }
        pf_sim_destroy(sim);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_search_finds_what_a_walk_finds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
