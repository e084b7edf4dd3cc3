#include "host/commands/settle/path.h"

/* Sideways speeds, as shares of the vertical one, that are too small to count. */
static const double least_drift = 0.025, least_sway = 0.015;

/* The correlation at which a sway repeats itself. */
static const double regular = 0.6;

/* Of the variances along the sway's two axes. */
static const double least_roundness = 0.15;

static pf_vec sideways(pf_vec velocity) {
    return pf_v(velocity.x, velocity.y, 0);
}

static double correlation(const pf_vec *velocities, int count, pf_vec mean, int lag) {
    double shared = 0, own = 0;
    for (int i = 0; i + lag < count; i++) {
        const pf_vec a = sideways(pf_sub(velocities[i], mean)),
                     b = sideways(pf_sub(velocities[i + lag], mean));
        shared += pf_dot(a, b);
        own += 0.5 * (pf_dot(a, a) + pf_dot(b, b));
    }
    return shared / own;
}

static bool repeats(const pf_vec *velocities, int count, pf_vec mean) {
    bool has_turned = false;
    for (int lag = 1; lag <= count / 2; lag++) {
        const double likeness = correlation(velocities, count, mean, lag);
        if (has_turned && likeness > regular) return true;
        has_turned |= likeness < 0;
    }
    return false;
}

/* A wide spiral may not close twice within the record, but it keeps turning one way. */
static bool circles(const pf_vec *velocities, int count) {
    const int stride = count / 32 + 1;
    double turned = 0, either_way = 0, least = INFINITY, most = 0;
    for (int i = stride; i < count; i += stride) {
        const pf_vec a = sideways(velocities[i - stride]), b = sideways(velocities[i]);
        const double angle = atan2(pf_cross(a, b).z, pf_dot(a, b));
        turned += angle;
        either_way += fabs(angle);
        least = pf_min(least, pf_norm(b));
        most = pf_max(most, pf_norm(b));
    }
    return fabs(turned) > pf_max(PF_PI / 2, 0.9 * either_way) && least > 0.5 * most;
}

const char *pf_kind_of_path(const pf_vec *velocities, int count) {
    pf_vec mean = pf_zero();
    for (int i = 0; i < count; i++) mean = pf_add_scaled(mean, 1.0 / count, velocities[i]);
    double xx = 0, yy = 0, xy = 0;
    for (int i = 0; i < count; i++) {
        const pf_vec v = pf_scale(1 / mean.z, pf_sub(velocities[i], mean));
        xx += v.x * v.x / count, yy += v.y * v.y / count, xy += v.x * v.y / count;
    }
    const double drift = hypot(mean.x, mean.y) / fabs(mean.z), sway = sqrt(xx + yy),
                 split = hypot(xx - yy, 2 * xy);
    if (sway < least_sway) return drift < least_drift ? "vertical" : "oblique";
    if (circles(velocities, count)) return "spiral";
    if (drift > 2 * sway) return "oblique";
    if (!repeats(velocities, count, mean)) return "chaotic";
    return xx + yy - split > least_roundness * (xx + yy + split) ? "spiral" : "zigzag";
}
