#include "host/solver/sim/profile.h"

#include <stdlib.h>

#include "host/solver/sim/sampling.h"

/* Of a layer. In `grains`, the forces are those that particles pass across it. */
typedef struct {
    double cells[PF_LAYER_SUMS], grains[PF_GRAIN_SUMS];
} layer_sums;

static pf_mat symmetric(const double sums[6]) {
    return pf_rows(pf_v(sums[0], sums[5], sums[4]), pf_v(sums[5], sums[1], sums[3]),
                   pf_v(sums[4], sums[3], sums[2]));
}

/* a + s b */
static pf_mat plus(pf_mat a, double s, pf_mat b) {
    return pf_rows(pf_add_scaled(a.x, s, b.x), pf_add_scaled(a.y, s, b.y),
                   pf_add_scaled(a.z, s, b.z));
}

/* 1 / amount, or NaN if there is none. */
static double per(double amount) {
    return amount > 0 ? 1 / amount : NAN;
}

/* The flux of momentum less what the mean motion carries. */
static pf_mat fluctuation(pf_mat flux, pf_vec momentum, double mass) {
    return mass > 0 ? pf_add_outer(flux, pf_scale(-1 / mass, momentum), momentum) : flux;
}

/* The sum of force times arm. */
static pf_mat virial(const pf_averages *averages, const double *force, const double *moments) {
    const int axis = averages->plan.axis;
    pf_mat sum =
        pf_add_outer(pf_diagonal(0), pf_scale(averages->thickness, pf_from(force)), pf_axis(axis));
    for (int i = 0; i < 2; i++)
        sum = pf_add_outer(sum, pf_from(moments + 4 * i), pf_axis((axis + 1 + i) % 3));
    return sum;
}

static pf_mat grain_flux(const double *grains) {
    return plus(symmetric(grains + PF_GRAIN_FLUX), 1, symmetric(grains + PF_GRAIN_FINE_FLUX));
}

/* The particles in a layer have their centres in others too, where the mean velocity differs. So
   their scatter is taken about the straight line that fits velocity to height best. */
static double temperature_of(const double *grains) {
    const double each = per(grains[PF_GRAIN_MASS]), offset = each * grains[PF_GRAIN_OFFSET],
                 offset_squared = each * grains[PF_GRAIN_OFFSET_SQUARED],
                 spread = offset_squared - offset * offset;
    const pf_vec mean = pf_scale(each, pf_from(grains + PF_GRAIN_MOMENTUM)),
                 trend = pf_add_scaled(pf_scale(each, pf_from(grains + PF_GRAIN_OFFSET_MOMENTUM)),
                                       -offset, mean);
    const pf_mat flux = grain_flux(grains);
    double variance = each * (flux.x.x + flux.y.y + flux.z.z) - pf_dot(mean, mean);
    /* A smaller spread is rounding. */
    if (spread > 1e-5 * offset_squared) variance -= pf_dot(trend, trend) / spread;
    return variance < 0 ? 0 : variance / 3;
}

static pf_layer layer_of(const pf_sim *sim, const layer_sums *sums, int32_t index) {
    const pf_averages *averages = &sim->model.world.averages;
    const pf_units units = sim->model.units;
    const pf_vec size = sim->model.world.box.size;
    const double *cells = sums->cells, *grains = sums->grains, speed = pf_unit_speed(units),
                 by_space = averages->plan.layers /
                            (size.x * size.y * size.z * (double)pf_sim_samples(sim)),
                 by_fluid = per(cells[PF_LAYER_CELLS]), by_solid = per(grains[PF_GRAIN_VOLUME]),
                 to_stress = by_space * pf_unit_pressure(units),
                 thickness = averages->thickness * units.length;
    const pf_vec flow = pf_from(cells + PF_LAYER_VELOCITY),
                 grain_flow = pf_from(grains + PF_GRAIN_FLOW);
    const pf_mat flux = symmetric(cells + PF_LAYER_FLUX),
                 in_fluid = plus(symmetric(cells + PF_LAYER_VISCOUS), -cells[PF_LAYER_DENSITY] / 3,
                                 pf_diagonal(1)),
                 of_fluid = virial(averages, grains + PF_GRAIN_FLUID_FORCE,
                                   grains + PF_GRAIN_FLUID_MOMENT),
                 of_contacts = virial(averages, grains + PF_GRAIN_CONTACT_FORCE,
                                      grains + PF_GRAIN_CONTACT_MOMENT);
    pf_layer layer = {
        .position = (index + 0.5) * thickness,
        .solid_fraction = by_space * pf_max(grains[PF_GRAIN_VOLUME], 0),
        .fluid_fraction = by_space * cells[PF_LAYER_CELLS],
        .u = pf_scale(speed * by_fluid, flow),
        .v = pf_scale(speed * by_solid, grain_flow),
        .transport = pf_scale(speed * by_space * thickness, grain_flow),
        .pressure = pf_unit_pressure(units) / 3 * by_fluid * cells[PF_LAYER_DENSITY],
        .coordination = by_solid * grains[PF_GRAIN_CONTACTS],
        .temperature = speed * speed * temperature_of(grains),
        .reynolds =
            pf_mat_scale(speed * speed * by_fluid, fluctuation(flux, flow, cells[PF_LAYER_CELLS])),
        .long_axis = plus(pf_diagonal(1.0 / 3), by_solid, symmetric(grains + PF_GRAIN_LONG)),
        .short_axis = plus(pf_diagonal(1.0 / 3), by_solid, symmetric(grains + PF_GRAIN_SHORT)),
        .fluid_stress = pf_mat_scale(to_stress, plus(in_fluid, 1, of_fluid)),
        .contact_stress = pf_mat_scale(to_stress, of_contacts),
        .kinetic_stress =
            pf_mat_scale(-to_stress, fluctuation(plus(flux, 1, grain_flux(grains)),
                                                 pf_add(flow, pf_from(grains + PF_GRAIN_MOMENTUM)),
                                                 cells[PF_LAYER_CELLS] + grains[PF_GRAIN_MASS]))};
    layer.total_stress =
        plus(plus(layer.fluid_stress, 1, layer.contact_stress), 1, layer.kinetic_stress);
    return layer;
}

/* Adds a group's sums, from the top down. A layer passes on all the forces that act above it. The
   margins wrap round a periodic axis, and else are outside the box. */
static void add_group(const pf_sim *sim, const double *group, layer_sums *layers) {
    const pf_averages *averages = &sim->model.world.averages;
    const int32_t count = averages->plan.layers;
    double above[PF_GRAIN_SUMS] = {0};
    for (int32_t wide = pf_grain_layers(averages) - 1; wide >= 0; wide--) {
        const double *sums = group + (size_t)wide * PF_GRAIN_SUMS;
        int32_t layer = wide - averages->margin;
        if (pf_is_periodic(&sim->model.world.box, averages->plan.axis))
            layer = (layer % count + count) % count;
        for (int i = 0; i < PF_GRAIN_SUMS; i++) {
            const bool is_force =
                i - i % 4 == PF_GRAIN_CONTACT_FORCE || i - i % 4 == PF_GRAIN_FLUID_FORCE;
            if (layer >= 0 && layer < count)
                layers[layer].grains[i] += is_force ? above[i] : sums[i];
            above[i] += sums[i];
        }
    }
}

static bool fetch_sums(pf_sim *sim, layer_sums *sums, pf_error *error) {
    const pf_averages *averages = &sim->device.world.averages;
    const size_t count = averages->plan.layers,
                 group_size = (size_t)pf_grain_layers(averages) * PF_GRAIN_SUMS;
    double *values = calloc(group_size, sizeof *values);
    bool ok = values || pf_fail_memory(error);
    if (ok && averages->layer_sums) {
        ok = pf_download(&sim->device, values, averages->layer_sums, count * sizeof sums->cells,
                         error);
        for (size_t i = 0; i < count * PF_LAYER_SUMS; i++)
            sums[i / PF_LAYER_SUMS].cells[i % PF_LAYER_SUMS] = values[i];
    }
    for (int32_t group = 0; ok && group < averages->plan.groups; group++) {
        ok = pf_download(&sim->device, values, averages->grain_sums + group * group_size,
                         group_size * sizeof *values, error);
        add_group(sim, values, sums);
        add_group(sim, values, sums + (group + 1) * count);
    }
    free(values);
    return ok;
}

bool pf_sim_read_profiles(pf_sim *sim, pf_layer **layers, pf_error *error) {
    const pf_sampling *plan = &sim->model.world.averages.plan;
    const size_t count = ((size_t)plan->groups + 1) * plan->layers;
    layer_sums *sums = calloc(count, sizeof *sums);
    *layers = calloc(count, sizeof **layers);
    const bool ok = ((sums && *layers) || pf_fail_memory(error)) && fetch_sums(sim, sums, error);
    for (size_t i = 0; ok && i < count; i++)
        (*layers)[i] = layer_of(sim, &sums[i], (int32_t)(i % plan->layers));
    free(sums);
    return ok;
}
