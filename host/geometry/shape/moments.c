#include "host/geometry/shape/moments.h"

/* For f homogeneous of degree k, div(f x) = (k + 3) f. */
void pf_moments_add(pf_moments *moments, pf_vec position, pf_vec area) {
    const double flux = pf_dot(position, area);
    moments->area += pf_norm(area);
    moments->volume += flux / 3;
    moments->first = pf_add_scaled(moments->first, flux / 4, position);
    moments->second = pf_add_outer(moments->second, pf_scale(flux / 5, position), position);
}

pf_vec pf_moments_centre(const pf_moments *moments) {
    return pf_scale(1 / moments->volume, moments->first);
}

pf_mat pf_moments_inertia(const pf_moments *moments) {
    const pf_mat s =
        pf_add_outer(moments->second, pf_scale(-1, moments->first), pf_moments_centre(moments));
    return pf_rows(pf_v(s.y.y + s.z.z, -s.x.y, -s.x.z), pf_v(-s.x.y, s.x.x + s.z.z, -s.y.z),
                   pf_v(-s.x.z, -s.y.z, s.x.x + s.y.y));
}

static double component(pf_mat tensor, pf_vec a, pf_vec b) {
    return pf_dot(a, pf_apply(tensor, b));
}

/* One rotation of Jacobi's method. Rounding noise does not turn axes of equal moment. */
static void decouple(pf_mat tensor, pf_vec *a, pf_vec *b) {
    const double aa = component(tensor, *a, *a), bb = component(tensor, *b, *b);
    const double ab = component(tensor, *a, *b);
    if (fabs(ab) <= 1e-13 * (fabs(aa) + fabs(bb))) return;
    const double angle = aa == bb ? PF_PI / 4 : atan(2 * ab / (aa - bb)) / 2;
    const pf_vec turned = pf_add_scaled(pf_scale(cos(angle), *a), sin(angle), *b);
    *b = pf_add_scaled(pf_scale(cos(angle), *b), -sin(angle), *a);
    *a = turned;
}

static void order(double values[3], pf_vec axes[3], int i) {
    if (values[i] <= values[i + 1]) return;
    const double value = values[i];
    const pf_vec axis = axes[i];
    values[i] = values[i + 1];
    axes[i] = axes[i + 1];
    values[i + 1] = value;
    axes[i + 1] = axis;
}

void pf_principal_axes(pf_mat tensor, pf_vec *values, pf_mat *axes) {
    enum { SWEEPS = 8 }; /* convergence is quadratic */
    pf_vec axis[3] = {pf_axis(0), pf_axis(1), pf_axis(2)};
    for (int n = 0; n < 3 * SWEEPS; n++) decouple(tensor, &axis[n % 3], &axis[(n + 1) % 3]);
    double value[3];
    for (int i = 0; i < 3; i++) value[i] = component(tensor, axis[i], axis[i]);
    for (int n = 0; n < 3; n++) order(value, axis, n % 2);
    *values = pf_from(value);
    *axes = pf_rows(axis[0], axis[1], pf_cross(axis[0], axis[1]));
}
