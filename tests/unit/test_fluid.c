/* The bulk fluid against exact answers, and the 16-bit numbers that it may be stored in. */
#include <stdlib.h>
#include <string.h>

#include "host/base/numbers.h"
#include "host/solver/sim/fields.h"
#include "host/solver/sim/step.h"
#include "host/solver/sim/totals.h"
#include "kernels/fluid/slots.h"
#include "tests/support/check.h"
#include "tests/support/cpu_sim.h"

/* A periodic box in lattice units. */
static pf_sim *periodic_box(const int size[3], double tau, const char *scheme) {
    char json[512];
    pf_format(json, sizeof json,
              "{\"domain\": {\"size\": [%d, %d, %d], \"dx\": 1, \"boundaries\": {\"x\": "
              "\"periodic\", \"y\": \"periodic\", \"z\": \"periodic\"}}, \"scheme\": \"%s\", "
              "\"fluid\": {\"density\": 1, \"kinematic_viscosity\": %.17g}, "
              "\"time\": {\"end\": 1e6, \"dt\": 1}}",
              size[0], size[1], size[2], scheme, (tau - 0.5) / 3);
    return cpu_sim_of(json);
}

/* The error in the viscosity that the decay of a wave along the diagonal of x and y shows. */
static double viscosity_error(int n, const char *scheme) {
    const double tau = 0.8, nu = (tau - 0.5) / 3, k = 2 * PF_PI / n;
    const int size[3] = {n, n, 1}, steps = n * n / 16;
    pf_sim *sim = periodic_box(size, tau, scheme);
    float *u = calloc(3 * (size_t)n * n, sizeof *u);
    require(u, "out of memory");
    for (int cell = 0; cell < n * n; cell++) {
        const int diagonal = cell % n + cell / n;
        u[3 * cell] = (float)(0.01 * cos(k * diagonal));
        u[3 * cell + 1] = -u[3 * cell];
    }
    pf_error error;
    require(pf_sim_impose_flow(sim, 0, sim->model.world.lattice.cells, u, &error), "%s",
            error.message);
    double amplitudes[2];
    for (int i = 0; i < 2; i++) {
        require(pf_sim_advance(sim, steps, &error), "%s", error.message);
        require(pf_sim_read_fields(sim, 0, 1, u, NULL, NULL, &error), "%s", error.message);
        amplitudes[i] = u[0];
    }
    free(u);
    pf_sim_destroy(sim);
    return log(amplitudes[0] / amplitudes[1]) / (2 * k * k * steps * nu) - 1;
}

static void shear_wave_decays_at_second_order(void **state) {
    (void)state;
    const char *const schemes[] = {"default", "paper"};
    for (int i = 0; i < 2; i++) {
        const double coarse = viscosity_error(24, schemes[i]),
                     fine = viscosity_error(48, schemes[i]);
        assert_below(fabs(fine), 5e-3);
        assert_near(log2(coarse / fine), 2, 0.2);
    }
}

static void a_stirred_box_keeps_its_mass_and_momentum(void **state) {
    (void)state;
    enum { CELLS = 19 * 7 * 6 };
    const int size[3] = {19, 7, 6};
    static float u[3 * CELLS];
    for (int i = 0; i < 3 * CELLS; i++) u[i] = (float)(0.02 + 0.04 * sin((double)i * i));
    pf_sim *sim = periodic_box(size, 0.56, "default");
    pf_error error;
    pf_flow_state before, after;
    require(pf_sim_impose_flow(sim, 0, sim->model.world.lattice.cells, u, &error) &&
                pf_sim_measure_flow(sim, &before, &error),
            "%s", error.message);
    require(pf_sim_advance(sim, 1001, &error) && pf_sim_measure_flow(sim, &after, &error), "%s",
            error.message);
    assert_below(fabs(after.mass_drift), 1e-7);
    assert_below(pf_norm(pf_sub(after.mean_velocity, before.mean_velocity)), 1e-7);
    assert_below(after.max_speed, 0.7 * before.max_speed);
    pf_sim_destroy(sim);
}

static void halves_are_those_of_ieee_754(void **state) {
    (void)state;
    for (uint32_t half = 0; half < 0x7C00; half++) {
        const int exponent = (int)(half >> 10);
        const double value = exponent ? ldexp(1024 + half % 1024, exponent - 25) : ldexp(half, -24);
        assert_true(pf_half_to_float((uint16_t)(half | 0x8000)) == -value);
        assert_int_equal(pf_float_to_half((float)(value * (1 + 0x1p-12))), half);
    }
    assert_int_equal(pf_float_to_half(1e9F), 0x7BFF);
    assert_true(isnan(pf_half_to_float(pf_float_to_half(NAN))));
    /* The NaN of a card. */
    uint16_t stored;
    const pf_slot_array slot = {&stored, true};
    pf_write(slot, 0, pf_bits_float(0x7FFFFFFFU), 0x1234);
    assert_true(isnan(pf_read(slot, 0)));
}

static void random_rounding_keeps_the_mean(void **state) {
    (void)state;
    enum { DRAWS = 40000 };
    const float value = -0.0123401F;
    uint16_t stored;
    const pf_slot_array slot = {&stored, true};
    double sum = 0;
    for (int step = 0; step < DRAWS; step++) {
        pf_write(slot, 0, value, pf_dither(7, step) >> step % PF_Q);
        sum += pf_read(slot, 0);
    }
    /* The last place is 2^-17, and the mean of so many draws scatters by 0.003 of it. */
    assert_near(sum / DRAWS, value, 0.01 * 0x1p-17);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(shear_wave_decays_at_second_order),
                                       cmocka_unit_test(a_stirred_box_keeps_its_mass_and_momentum),
                                       cmocka_unit_test(halves_are_those_of_ieee_754),
                                       cmocka_unit_test(random_rounding_keeps_the_mean)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
