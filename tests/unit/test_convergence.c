/* Limits, orders and errors of sequences whose answers are known. */
#include "host/commands/converge/estimate.h"
#include "host/results/sweep_folder/statistics.h"
#include "tests/support/check.h"

static const double widths[] = {1.0 / 8, 1.0 / 11, 1.0 / 16, 1.0 / 23, 1.0 / 32};

static pf_estimate estimate_of(const double *values, int count, double body) {
    pf_value_found found[5];
    for (int i = 0; i < count; i++)
        found[i] = (pf_value_found){.value = values[i], .size = fabs(values[i])};
    return pf_estimate_limit(widths, found, count, body);
}

static pf_estimate estimate_of_power(double factor, double order, int count) {
    double values[5];
    for (int i = 0; i < count; i++) values[i] = 3 + factor * pow(widths[i], order);
    return estimate_of(values, count, INFINITY);
}

static void a_power_of_the_width_gives_its_order_and_its_limit(void **state) {
    (void)state;
    const double orders[] = {0.6, 1, 2, 3.5};
    for (int count = 3; count <= 5; count++)
        for (int i = 0; i < 4; i++) {
            const pf_estimate found = estimate_of_power(-40, orders[i], count);
            const double finest_error = 40 * pow(widths[count - 1], orders[i]);
            assert_int_equal(found.verdict, PF_MONOTONE);
            assert_near(found.order, orders[i], 1e-9);
            assert_near(found.value, 3, 1e-8);
            if (orders[i] <= 2)
                assert_relative(found.grid_error, (count > 3 ? 1.25 : 3) * finest_error, 0.002);
            else
                assert_below(3 * finest_error, found.grid_error);
        }
}

static void what_has_no_limit_gets_none(void **state) {
    (void)state;
    const pf_estimate found[] = {estimate_of_power(1, -1, 4), estimate_of_power(1, 0.3, 4),
                                 estimate_of((double[]){3, 3.1, 2.9, 3.2}, 4, INFINITY),
                                 estimate_of((double[]){3, 3.1, 2.9, 3.2}, 4, 1),
                                 estimate_of_power(1, 2, 2)};
    const pf_verdict verdicts[] = {PF_DIVERGING, PF_TOO_SLOW, PF_OSCILLATING, PF_OSCILLATING,
                                   PF_TOO_FEW_LEVELS};
    for (int i = 0; i < 5; i++) {
        assert_int_equal(found[i].verdict, verdicts[i]);
        assert_true(isnan(found[i].value) && isnan(found[i].grid_error));
    }
}

static void changes_too_small_to_show_an_order_give_the_finest_value(void **state) {
    (void)state;
    const double scattered[] = {3.001, 3, 3.003};
    assert_int_equal(estimate_of(scattered, 3, INFINITY).verdict, PF_OSCILLATING);
    assert_int_equal(estimate_of((double[]){3, 3.1, 3.3}, 3, 0.3).verdict, PF_DIVERGING);
    const pf_estimate found = estimate_of(scattered, 3, 1),
                      same = estimate_of((double[]){0, 0, 0}, 3, INFINITY);
    assert_true(found.verdict == PF_SCATTERED && found.value == 3.003 && isnan(found.order));
    assert_relative(found.grid_error, 3 * 0.003, 0.01);
    assert_true(same.verdict == PF_UNCHANGED && same.value == 0 && same.grid_error == 0);
}

/* Each grid's error is of second order, with a part of random sign that is as large as the rest. */
static void the_error_holds_noisy_limits_19_times_in_20(void **state) {
    (void)state;
    unsigned seed = 1;
    for (int count = 3; count <= 4; count++) {
        int given = 0, held = 0;
        for (int trial = 0; trial < 1000; trial++) {
            double values[5];
            for (int i = 0; i < count; i++)
                values[i] = 1 + pow(widths[i], 2) * (2.0 * rand_r(&seed) / RAND_MAX);
            const pf_estimate found = estimate_of(values, count, 1);
            given += pf_has_converged(found.verdict);
            held += fabs(found.value - 1) <= found.grid_error;
        }
        assert_below(750, given);
        assert_below(0.95 * given, held);
    }
}

static pf_unrest unrest_of(double decay, double slope, double pace, double *mean) {
    pf_series series = {0};
    pf_error error;
    for (int i = 0; i <= 1000; i++) {
        const double time = i / 1000.0,
                     value = 1 - exp(-decay * time) + slope * time + 0.01 * sin(pace * time);
        require(pf_series_add(&series, (pf_point){time, value, 1}, &error), "%s", error.message);
    }
    *mean = pf_series_mean(&series, 0.8, 1).value;
    const pf_unrest unrest = pf_unrest_of(&series, 0.8, 1, *mean);
    pf_series_destroy(&series);
    return unrest;
}

static void what_is_left_of_a_transient_is_found(void **state) {
    (void)state;
    double mean;
    for (int decay = 2; decay <= 14; decay += 4) {
        const pf_unrest unrest = unrest_of(decay, 0, 0, &mean);
        assert_relative(1 - mean, (exp(-0.8 * decay) - exp(-decay)) / (0.2 * decay), 1e-4);
        assert_relative(unrest.drift, 1 - mean, 1e-3);
    }
    assert_below(0.01, unrest_of(100, 0.01, 0, &mean).drift);
    /* A ripple that beats against the blocks passes for a trend, which only adds to the error. */
    for (int pace = 100; pace < 500; pace += 35) {
        const pf_unrest rippled = unrest_of(100, 0, pace, &mean);
        assert_below(fabs(mean - 1), rippled.drift + rippled.scatter);
        assert_below(rippled.drift + rippled.scatter, 0.03);
    }
}

/* The factors are those of any table of Student's distribution. */
static void means_have_students_interval(void **state) {
    (void)state;
    const double factors[][2] = {{2, 12.706}, {3, 4.303},  {4, 3.182},
                                 {11, 2.228}, {30, 2.045}, {1001, 1.962}};
    for (size_t i = 0; i < sizeof factors / sizeof *factors; i++) {
        const double count = factors[i][0];
        pf_samples samples = {0};
        for (int k = 1; k <= count; k++) pf_add_sample(&samples, 1e6 + k);
        const pf_mean found = pf_mean_of(samples);
        assert_near(found.mean, 1e6 + (count + 1) / 2, 1e-7);
        assert_relative(found.standard_error, sqrt((count + 1) / 12), 1e-9);
        assert_near(found.confidence / found.standard_error, factors[i][1], 5e-4);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_power_of_the_width_gives_its_order_and_its_limit),
        cmocka_unit_test(what_has_no_limit_gets_none),
        cmocka_unit_test(changes_too_small_to_show_an_order_give_the_finest_value),
        cmocka_unit_test(the_error_holds_noisy_limits_19_times_in_20),
        cmocka_unit_test(what_is_left_of_a_transient_is_found),
        cmocka_unit_test(means_have_students_interval)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
