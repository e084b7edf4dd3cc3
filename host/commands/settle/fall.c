#include "host/commands/settle/fall.h"

#include "host/solver/model/drag_curve.h"

enum { BLOCKS = 6 };

/* Student's t for 95% with that many blocks. */
static const double student = 2.57;
static const double settled_error = 0.01;

/* Beats. A wake takes some dozens of diameters to lose its symmetry, and a path several periods to
   show its kind. Below this Reynolds number every wake is steady. */
static const double steady_reynolds = 60, steady_beats = 24, unsteady_beats = 60;

/* The speed at which the drag of these rows would equal the weight. Whatever was still gathering
   speed felt that much less. */
static double terminal_speed(const pf_fall *fall, const pf_drop *drop, int first, int last) {
    const double time = fall->time[last] - fall->time[first],
                 speed = (fall->depth[last] - fall->depth[first]) / time,
                 gain = fabs(fall->velocity[last].z) - fabs(fall->velocity[first].z);
    const double carried = 1 - pf_drop_inertia(drop) * gain / (time * pf_drop_weight(drop));
    return speed * pow(pf_max(carried, 0.01), -1 / pf_drag_exponent(pf_drop_reynolds(drop, speed)));
}

pf_mean_fall pf_average_fall(const pf_fall *fall, const pf_drop *drop) {
    const int last = fall->count - 1, block = (int)(0.6 * last / BLOCKS);
    pf_mean_fall mean = {.first = last - BLOCKS * block, .error = 1};
    if (block < 1) return mean;
    double speeds[BLOCKS], squares = 0, trend = 0;
    mean.speed = terminal_speed(fall, drop, mean.first, last);
    for (int i = 0; i < BLOCKS; i++) {
        const int first = mean.first + i * block;
        speeds[i] = terminal_speed(fall, drop, first, first + block) / mean.speed - 1;
        squares += speeds[i] * speeds[i];
        trend += (2 * i < BLOCKS ? -2.0 : 2.0) / BLOCKS * speeds[i];
    }
    /* Blocks that drift are not independent, and the drift is then the better measure. */
    mean.error = pf_max(student * sqrt(squares / (BLOCKS * (BLOCKS - 1))), fabs(trend));
    const double beats =
        pf_drop_reynolds(drop, mean.speed) < steady_reynolds ? steady_beats : unsteady_beats;
    mean.settled = mean.error <= settled_error && fall->time[last] >= beats * drop->beat;
    return mean;
}
