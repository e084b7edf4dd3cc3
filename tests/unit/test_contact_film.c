/* The lubrication coefficient against theory, and contact points followed between solutions. */
#include "kernels/dem/following.h"
#include "kernels/dem/loading.h"
#include "tests/unit/test_contact_support.h"

static const double reach = 0.01;

/* A sphere that the solver cannot tell from any other metaball. */
static test_shape disguised_ball(void) {
    return (test_shape){{{pf_zero(), 0.5}, {pf_zero(), 0.5}}, 2, true};
}

static test_shape egg(void) {
    const pf_control_point points[] = {{{0.45, 0, 0}, 0.5}, {{-0.45, 0, 0}, 0.5}};
    return shape_from(points, 2);
}

static void spheres_have_the_film_of_their_reduced_radius(void **state) {
    (void)state;
    const test_shape ball = disguised_ball();
    const pf_quat turn = turn_about(random_direction(), 1);
    for (int ratio = 1; ratio <= 9; ratio += 4) {
        const pf_body small = body_of(&ball, 2), large = body_of(&ball, 2 * ratio);
        const pf_posed a = pf_pose(ball.points, &small, turn, pf_zero()),
                       b = pf_pose(ball.points, &large, turn,
                                   pf_scale(2.005 + 2 * ratio, random_direction()));
        const double reduced = 2.0 * ratio / (1 + ratio);
        pf_proximity near = {0}, round = {0};
        assert_true(pf_measure_pair(&a, &b, reach, &near));
        pf_measure_spheres(small.size, large.size, b.position, &round);
        assert_relative(near.film, 6 * PF_PI * reduced * reduced, 1e-3);
        assert_relative(round.film, 6 * PF_PI * reduced * reduced, 1e-12);
    }
}

static void a_sphere_at_a_wall_has_the_film_of_its_radius(void **state) {
    (void)state;
    const test_shape ball = disguised_ball();
    pf_body body = body_of(&ball, 2);
    for (int rounded = 0; rounded < 2; rounded++) {
        body.sphero_radius = 0.5 * rounded;
        body.core_level = 1 - body.sphero_radius / 2;
        const pf_posed posed = pf_pose(ball.points, &body, pf_q(1, pf_zero()), pf_zero());
        pf_proximity near = {0};
        assert_true(pf_measure_to_plane(&posed, random_direction(), 2.005, reach, &near));
        assert_near(near.gap, 0.005, 1e-6);
        assert_relative(near.film, 6 * PF_PI * 4, 1e-3);
    }
}

/* How far the underside of a shape lies below its centre, at (x, y). */
static double depth_at(const test_shape *shape, double x, double y) {
    double low = 0, high = 3;
    for (int i = 0; i < 52; i++) {
        const double middle = 0.5 * (low + high);
        *(is_inside(shape, pf_v(x, y, middle)) ? &low : &high) = middle;
    }
    return low;
}

/* Solves Reynolds' equation div(h^3 grad p) = -12 for an egg that lies `gap` above a wall, or above
   an egg across it, by finite volumes on a stretched quarter plane. Returns force x gap. */
static double reynolds_film(const test_shape *shape, bool crossed, double gap) {
    enum { N = 32 };
    static double p[N + 1][N + 1], east[N][N], north[N][N];
    double edge[N + 1], middle[N + 1], force = 0;
    for (int i = 0; i <= N; i++) {
        edge[i] = sqrt(gap) * sinh(5.0 * i / N);
        middle[i] = sqrt(gap) * sinh(5.0 * (i + 0.5) / N);
    }
    const double top = depth_at(shape, 0, 0);
    for (int n = 0; n < 2 * N * N; n++) {
        const int i = n % N, j = n / N % N, up = n / (N * N);
        const double x = up ? middle[i] : edge[i + 1], y = up ? edge[j + 1] : middle[j];
        const double h =
            gap + top - depth_at(shape, x, y) + (crossed ? top - depth_at(shape, y, x) : 0);
        if (up)
            north[i][j] = h * h * h * (edge[i + 1] - edge[i]) / (middle[j + 1] - middle[j]);
        else
            east[i][j] = h * h * h * (edge[j + 1] - edge[j]) / (middle[i + 1] - middle[i]);
    }
    memset(p, 0, sizeof p);
    for (int sweep = 0; sweep < 600; sweep++) {
        force = 0;
        for (int n = 0; n < N * N; n++) {
            const int i = n % N, j = n / N;
            const double area = (edge[i + 1] - edge[i]) * (edge[j + 1] - edge[j]);
            double flow = 12 * area + east[i][j] * p[i + 1][j] + north[i][j] * p[i][j + 1],
                   conductance = east[i][j] + north[i][j];
            if (i) flow += east[i - 1][j] * p[i - 1][j], conductance += east[i - 1][j];
            if (j) flow += north[i][j - 1] * p[i][j - 1], conductance += north[i][j - 1];
            p[i][j] += 1.5 * (flow / conductance - p[i][j]);
            force += 4 * area * p[i][j];
        }
    }
    return force * gap;
}

static void eggs_have_the_film_that_reynolds_equation_gives(void **state) {
    (void)state;
    const test_shape shape = egg();
    const pf_body body = body_of(&shape, 1);
    const double gap = 1e-5, top = depth_at(&shape, 0, 0);
    const pf_posed above = pf_pose(shape.points, &body, pf_q(1, pf_zero()), pf_zero()),
                   below = pf_pose(shape.points, &body, turn_about(pf_axis(2), PF_PI / 2),
                                   pf_v(0, 0, -2 * top - gap));
    pf_proximity wall = {0}, crossed = {0};
    assert_true(pf_measure_to_plane(&above, pf_axis(2), top + gap, reach, &wall));
    assert_true(pf_measure_pair(&above, &below, reach, &crossed));
    assert_relative(wall.film, reynolds_film(&shape, false, gap), 0.02);
    assert_relative(crossed.film, reynolds_film(&shape, true, gap), 0.02);
    assert_below(2 * 6 * PF_PI, wall.film);
}

static pf_wide3 narrowed(pf_vec v) {
    return pf_splat3(pf_narrow(v));
}

static pf_wide_screw narrowed_screw(pf_vec linear, pf_vec angular) {
    return (pf_wide_screw){narrowed(linear), narrowed(angular)};
}

static pf_vec widened(pf_wide3 v) {
    return pf_v(v.x, v.y, v.z);
}

/* The load on the first of two bodies, per unit of ln(h_c / h) and of viscosity. */
static pf_screw load_of_film(pf_tensor2 first, pf_tensor2 second, pf_screw motion) {
    pf_films films = {0};
    pf_describe_shearing(&films, 0, pf_tensor2_add(first, second), second, 1, 1e-3, reach);
    pf_sheared_film film = {{narrowed(pf_axis(0)), narrowed(pf_axis(1))},
                            narrowed_screw(motion.linear, motion.angular),
                            0,
                            0,
                            2};
    const pf_wide_screw deep = pf_shearing_load(&films, 0, &film, 1);
    film.depth = 1;
    const pf_wide_screw shallow = pf_shearing_load(&films, 0, &film, 1);
    return pf_screw_of(pf_sub(widened(deep.linear), widened(shallow.linear)),
                       pf_sub(widened(deep.angular), widened(shallow.angular)));
}

static void the_wide_logarithm_is_good_to_single_precision(void **state) {
    (void)state;
    for (int i = -2000; i < 2000; i++) {
        const float x = (float)exp(0.007 * i);
        assert_near(pf_wide_log(x), log((double)x), 1e-6);
    }
}

/* Jeffrey and Onishi (1984), for radii a and k a. The second lies below the first. */
static void sliding_spheres_have_the_known_logarithms(void **state) {
    (void)state;
    const double a = 1e-4, ratios[] = {0.3, 1, 4, 1e9};
    for (int i = 0; i < 4; i++) {
        const double k = ratios[i];
        const pf_tensor2 first = pf_round_curvature(1 / a),
                         second = pf_round_curvature(1 / (k * a));
        const pf_screw slid = load_of_film(first, second, pf_screw_of(pf_axis(0), pf_zero())),
                       spun = load_of_film(first, second, pf_screw_of(pf_v(-a, 0, 0), pf_axis(1)));
        assert_relative(-slid.linear.x / (6 * PF_PI * a),
                        4 * k * (2 + k + 2 * k * k) / (15 * pow(1 + k, 3)), 1e-6);
        assert_relative((slid.angular.y - a * slid.linear.x) / (8 * PF_PI * a * a),
                        k * (4 + k) / (10 * pow(1 + k, 2)), 1e-6);
        assert_relative(spun.linear.x, slid.angular.y - a * slid.linear.x, 1e-6);
        assert_relative((a * spun.linear.x - spun.angular.y) / (8 * PF_PI * pow(a, 3)),
                        2 * k / (5 * (1 + k)), 1e-6);
    }
}

/* Reynolds' equation gives an ellipsoid that slides along x over a wall the drag
   2 pi sqrt(Rx Ry) (1 + 3 Ry / (3 Ry + 2 Rx)), which for a long roller is a cylinder's. */
static void an_ellipsoid_slides_by_its_two_curvatures_in_any_axes(void **state) {
    (void)state;
    const double rx = 1e-4, ry = 5e-4, c = 0.8, s = 0.6;
    const pf_tensor2 turned = {c * c / rx + s * s / ry, c * s * (1 / rx - 1 / ry),
                               s * s / rx + c * c / ry};
    const pf_vec along = pf_v(c, s, 0);
    const pf_screw load =
        load_of_film(turned, pf_round_curvature(0), pf_screw_of(along, pf_zero()));
    const double drag = 2 * PF_PI * sqrt(rx * ry) * (1 + 3 * ry / (3 * ry + 2 * rx));
    assert_below(pf_norm(pf_add_scaled(load.linear, drag, along)), 1e-6 * drag);
}

/* Well below Newton's own tolerance, and without the level sets, whose point lies aside by a part
   of the gap. */
static void solve(const pf_world *world, pf_pair *pair) {
    const pf_sides sides = pf_sides_of(world, pair);
    for (int i = 0; i < 3; i++) {
        pf_measure(world, pair);
        if (sides.second.body) pf_solve_separation(&sides.first, &sides.second, 0, &pair->near);
    }
}

static void move(pf_particle *particle, double h) {
    particle->position = pf_add_scaled(particle->position, h, particle->velocity);
    particle->orientation = pf_quat_multiply(
        turn_about(pf_unit(particle->spin), h * pf_norm(particle->spin)), particle->orientation);
}

static void a_followed_point_stays_with_the_solved_one(void **state) {
    (void)state;
    test_shape shape = egg();
    pf_body bodies[2] = {body_of(&shape, 1), body_of(&shape, 2)};
    pf_particle particles[2];
    pf_monitor monitor = {0};
    pf_contact_points points = {0};
    const pf_world world = {.grains = {.points = shape.points,
                                       .bodies = bodies,
                                       .particles = particles,
                                       .work = {.length_unit = 1, .points = &points}},
                            .monitor = &monitor};
    for (int trial = 0; trial < 200; trial++) {
        for (int i = 0; i < 2; i++)
            particles[i] = (pf_particle){.position = pf_v(0, 0, i ? -2 : 1),
                                         .orientation = turn_about(random_direction(), trial),
                                         .velocity = random_direction(),
                                         .spin = random_direction()};
        pf_pair pair = {.second = trial % 2 ? 1 : -5, .slots = 1};
        solve(&world, &pair);
        particles[0].position =
            pf_add_scaled(particles[0].position, -1e-4 - pair.near.gap, pair.near.normal);
        solve(&world, &pair);
        const pf_vec start = pair.near.arm;
        const double h = 1e-4;
        pf_side sides[2] = {0};
        for (int i = 0; i <= (pair.second >= 0); i++)
            sides[i].motion = narrowed_screw(particles[i].velocity, particles[i].spin);
        pf_load_point(&world, 0, &pair);
        points.size[0] = 1, points.stale[0] = 0;
        for (int step = 0; step < 7; step++) {
            move(&particles[0], h);
            move(&particles[1], h);
            const pf_vec branch = pf_sub(particles[1].position, particles[0].position);
            assert_true(points.stale[0] >= 0);
            const pf_point point =
                pf_follow_point(&points, 0, &sides[0], &sides[1], narrowed(branch), (float)h, 0);
            points.gap[0] = point.gap;
            pf_store3(&points.normal, 0, point.normal);
            pf_store3(&points.arm, 0, point.arm);
        }
        pf_proximity followed;
        pf_store_point(&world.grains.work, 0, &followed);
        solve(&world, &pair);
        assert_near(followed.gap, pair.near.gap, 5e-8);
        assert_below(pf_norm(pf_sub(followed.arm, pair.near.arm)),
                     0.05 * pf_norm(pf_sub(start, pair.near.arm)) + 1e-5);
        assert_below(pf_norm(pf_sub(followed.normal, pair.near.normal)), 5e-5);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spheres_have_the_film_of_their_reduced_radius),
        cmocka_unit_test(a_sphere_at_a_wall_has_the_film_of_its_radius),
        cmocka_unit_test(eggs_have_the_film_that_reynolds_equation_gives),
        cmocka_unit_test(the_wide_logarithm_is_good_to_single_precision),
        cmocka_unit_test(sliding_spheres_have_the_known_logarithms),
        cmocka_unit_test(an_ellipsoid_slides_by_its_two_curvatures_in_any_axes),
        cmocka_unit_test(a_followed_point_stays_with_the_solved_one)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
