/* What must hold for any case, tried on seeded random ones. */
#include <cJSON.h>

#include "host/base/buffer.h"
#include "tests/unit/test_case_support.h"

typedef struct {
    unsigned short state[3];
} generator;

static double uniform(generator *random, double low, double high) {
    return low + (high - low) * erand48(random->state);
}

static int below(generator *random, size_t count) {
    return (int)uniform(random, 0, (double)count);
}

/* Copies a pattern, with a random number from 0.5 to 1 for each ?. */
static void add_random(pf_buffer *out, generator *random, const char *pattern) {
    for (; *pattern; pattern++) {
        if (*pattern == '?')
            pf_buffer_format(out, "%.17f", uniform(random, 0.5, 1));
        else
            pf_buffer_format(out, "%c", *pattern == '\'' ? '"' : *pattern);
    }
}

static char *random_case(generator *random) {
    static const char *const parts[][3] = {
        {"{'domain': {'size': [1, 1, 2], 'dx': 0.125, 'boundaries': "},
        {"{}},", "{'x': 'periodic', 'z_max': {'velocity': [?, -?, -0.0]}}},",
         "{'y_max': {'type': 'inlet', 'velocity': [?, -?, 0]}, 'y': 'outlet'}},"},
        {"'fluid': {'density': ?e3, 'dynamic_viscosity': ?e-2, 'acceleration': [?, 0, -?]},",
         "'fluid': {'density': ?e3, 'kinematic_viscosity': ?e-6, "
         "'initial_velocity_gradient': [[?, ?, ?], [?, ?, ?], [?, ?, ?]]},"},
        {"'time': {'end': ?}, 'scheme': 'paper',", "'time': {'end': ?e1, 'dt': ?e-3},"},
        {"", "'contact': {'normal_damping': ?, 'friction': ?},",
         "'contact': {'restitution': ?, 'lubrication': false},"},
        {"'shapes': {'b': {'diameter': ?e-1, 'sphero_radius': ?e-3}, 'a': "},
        {"{'diameter': ?, 'volume': ?e-4}},", "{'points': [[?, ?, ?, ?e-3]]}},",
         "{'points': [[?e-2, 0, 0, ?e-3], [0, ?e-2, 0, ?e-3]], 'volume': ?e-4}},"},
        {"'particles': [{'shape': 'a', 'density': ?e4, 'position': [?, ?, ?], "
         "'orientation': [?, -?, ?, ?], 'velocity': [?, -0.0, ?e-300]},"},
        {"{'shape': 'b', 'density': ?e3, 'count': 7, 'scale': [?, ?e1]}]}",
         "{'shape': 'b', 'density': ?e3, 'count': 0, 'region': [[0, 0, 0], [?, ?, ?]]}]}"}};
    pf_buffer out = {0};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const size_t choices = 1 + (parts[i][1] != NULL) + (parts[i][2] != NULL);
        add_random(&out, random, parts[i][below(random, choices)]);
    }
    char *text = pf_buffer_finish(&out);
    require(text, "out of memory");
    return text;
}

static pf_case accept_text(const char *text) {
    return accept_bytes(text, strlen(text), NULL, NULL);
}

#define assert_same_bits(a, b, member) \
    assert_memory_equal(&(a).member, &(b).member, sizeof((a).member))

static void assert_identical(pf_case a, pf_case b) {
    assert_same_bits(a, b, domain);
    assert_same_bits(a, b, fluid);
    assert_same_bits(a, b, time);
    assert_same_bits(a, b, contact);
    assert_same_bits(a, b, output);
    assert_true(a.group_count == b.group_count && a.shape_count == b.shape_count);
    assert_memory_equal(a.groups, b.groups, a.group_count * sizeof *a.groups);
    for (int i = 0; i < a.shape_count; i++) {
        const pf_shape *first = &a.shapes[i].shape, *second = &b.shapes[i].shape;
        assert_same_bits(*first, *second, inertia);
        assert_memory_equal(first->points, second->points,
                            first->point_count * sizeof *first->points);
    }
    assert_same_case(a, b);
}

static void a_written_case_reads_back_to_the_bit(void **state) {
    (void)state;
    generator random = {{1, 2, 3}};
    for (int trial = 0; trial < 60; trial++) {
        char *text = random_case(&random);
        pf_case spec = accept_text(text);
        spec.time.dt = uniform(&random, 1e-5, 1e-3);
        spec.time.dem_dt = spec.time.dt / 7;
        spec.contact.collision_time = spec.time.dt * PF_PI;
        char *json = pf_case_to_json(&spec);
        require(json, "out of memory");
        assert_identical(spec, accept_text(json));
        free(json);
        free(text);
    }
}

/* Also fixes each number's digits, since cJSON's printing rounds. */
static void shuffle_keys(cJSON *node, generator *random) {
    for (cJSON *child = node->child; child; child = child->next) shuffle_keys(child, random);
    if (cJSON_IsNumber(node)) {
        node->type = cJSON_Raw;
        node->valuestring = strdup(pf_exact_number(node->valuedouble).text);
    }
    for (int left = cJSON_IsObject(node) ? cJSON_GetArraySize(node) : 0; left > 0; left--)
        cJSON_AddItemToArray(node, cJSON_DetachItemFromArray(node, below(random, left)));
}

static void the_order_of_keys_changes_nothing(void **state) {
    (void)state;
    generator random = {{4, 5, 6}};
    for (int trial = 0; trial < 40; trial++) {
        char *text = random_case(&random);
        cJSON *tree = cJSON_Parse(text);
        require(tree, "not JSON: %s", text);
        shuffle_keys(tree, &random);
        char *shuffled = cJSON_Print(tree);
        assert_identical(accept_text(text), accept_text(shuffled));
        cJSON_Delete(tree);
        free(shuffled);
        free(text);
    }
}

static void damage_gives_a_case_or_an_error_with_its_place(void **state) {
    (void)state;
    static const char bytes[] = "{}[]\",:/*\\-.e019 \n\xff";
    generator random = {{7, 8, 9}};
    for (int trial = 0; trial < 3000; trial++) {
        char text[sizeof base_case];
        memcpy(text, base_case, sizeof text);
        for (int hits = below(&random, 3); hits >= 0; hits--) {
            const char byte = bytes[below(&random, sizeof bytes)];
            text[below(&random, sizeof text - 1)] = byte;
        }
        pf_case spec;
        pf_error error;
        if (pf_case_parse(&spec, text, sizeof text - 1, NULL, &error)) {
            char *json = pf_case_to_json(&spec);
            require(json, "out of memory");
            assert_identical(spec, accept_text(json));
            free(json);
        } else {
            assert_int_equal(error.status, PF_ERROR_INPUT);
            assert_memory_equal(error.message, "case:", 5);
            assert_in_range(error.message[5], '1', '9');
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_written_case_reads_back_to_the_bit),
        cmocka_unit_test(the_order_of_keys_changes_nothing),
        cmocka_unit_test(damage_gives_a_case_or_an_error_with_its_place)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
