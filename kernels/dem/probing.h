/* The search for all contact points of a pair that is not convex. Each body's surface is divided
   into patches. A patch that may be near the other side gives its closest probe, and if that faces
   the other side, Newton descends from it. Both bodies are probed, because a small bump is covered
   finely only by its own probes. */
#ifndef PF_KERNELS_DEM_PROBING_H
#define PF_KERNELS_DEM_PROBING_H

#include "kernels/dem/slots.h"

/* No point of a surface is further from a probe than this, counting distance in radii and the
   difference of the normals times PF_PROBE_TURN. */
#define PF_PROBE_COVER 0.2
#define PF_PROBE_TURN 0.7

/* What follows from that cover: the least gap can lie this many radii below its closest probe's,
   and that probe faces the other side to within the angle of this cosine. */
#define PF_PROBE_ERROR 0.05
#define PF_PROBE_FACING 0.8

/* The other side as the probed body sees it. Points go from that body's shape to the other's, where
   a face is the plane z = 0. Lengths come back in the world's unit. */
typedef struct {
    const pf_posed *own, *other; /* `other` is NULL for a face */
    pf_mat turn;
    pf_vec shift;
    double stretch, unit;
} pf_view;

PF_FN pf_view pf_view_from(const pf_sides *sides, bool first) {
    const pf_posed *own = first ? &sides->first : &sides->second,
                   *other = first ? &sides->second : &sides->first;
    if (!other->body) {
        const pf_vec up = pf_apply_transposed(own->rotation, sides->face_normal);
        const pf_view view = {own,
                              NULL,
                              pf_rows(pf_zero(), pf_zero(), up),
                              pf_v(0, 0, sides->face_height),
                              own->body->size,
                              1};
        return view;
    }
    const double unit = other->body->size;
    const pf_vec shift =
        pf_apply_transposed(other->rotation, pf_sub(own->position, other->position));
    const pf_view view = {own,
                          other,
                          pf_multiply(pf_transpose(other->rotation), own->rotation),
                          pf_scale(1 / unit, shift),
                          own->body->size / unit,
                          unit};
    return view;
}

PF_FN pf_vec pf_seen(const pf_view *view, pf_vec point) {
    return pf_add_scaled(view->shift, view->stretch, pf_apply(view->turn, point));
}

/* A distance that is never too large. A step d from x brings no control point nearer than by the
   factor 1 - d / (the least distance), which bounds the growth of M. */
PF_FN double pf_clear_distance(const pf_posed *posed, pf_vec x) {
    double sum = 0, nearest = 0;
    for (int i = 0; i < posed->body->point_count; i++) {
        const pf_control_point *point = &posed->points[i];
        const pf_vec d = pf_sub(x, point->centre);
        const double inverse = 1 / (pf_dot(d, d) + pf_squared_distance_floor(point));
        sum += point->weight * inverse;
        nearest = pf_max(nearest, inverse);
    }
    return (1 - sqrt(sum)) / sqrt(nearest);
}

/* A gap that no part of the patch goes below. It tries no harder once it has shown `enough`. */
PF_FN double pf_patch_clearance(const pf_view *view, const pf_patch *patch, double enough) {
    const pf_vec centre = pf_seen(view, patch->centre);
    const double radius = patch->radius * view->own->body->size;
    if (!view->other) return centre.z - radius;
    const double rough = view->unit * pf_norm(centre) - view->other->body->radius - radius;
    if (rough > enough) return rough;
    return pf_max(rough, view->unit * pf_clear_distance(view->other, centre) - radius);
}

PF_FN const pf_probe *pf_closest_probe(const pf_view *view, const pf_probe *probes, int32_t count) {
    const pf_probe *closest = probes;
    double highest = -HUGE_VAL;
    for (const pf_probe *probe = probes; probe < probes + count; probe++) {
        const pf_vec x = pf_seen(view, probe->position);
        const double value =
            view->other ? pf_metaball_value(view->other->points, view->other->body->point_count, x)
                        : -x.z;
        if (value > highest) highest = value, closest = probe;
    }
    return closest;
}

/* A probe against the other side, in world axes. */
typedef struct {
    pf_vec position, normal, other_normal;
    double gap; /* to first order */
} pf_sounding;

PF_FN pf_sounding pf_sound(const pf_view *view, const pf_sides *sides, const pf_probe *probe) {
    const pf_posed *own = view->own;
    const pf_vec x = pf_seen(view, probe->position);
    pf_sounding sounding = {
        pf_add_scaled(own->position, own->body->size, pf_apply(own->rotation, probe->position)),
        pf_apply(own->rotation, probe->normal), sides->face_normal, x.z};
    if (!view->other) return sounding;
    const pf_level level =
        pf_metaball_level(view->other->points, view->other->body->point_count, x);
    sounding.other_normal = pf_apply(view->other->rotation, pf_unit(level.gradient));
    /* In a hollow the gradient is weak, and would put the surface too far off. */
    sounding.gap = view->unit * (level.value - 1) / pf_max(pf_norm(level.gradient), 0.5);
    return sounding;
}

typedef struct {
    pf_pair *pair;
    pf_sides sides;
    double size;
    double within;    /* points with a smaller gap get a slot */
    double clearance; /* about the least gap of all that got none */
    bool pressed;     /* the bodies touched before this search */
} pf_probing;

/* Stands in for a point that Newton cannot find, so that even a deep overlap pushes apart. */
PF_FN pf_proximity pf_rough_contact(const pf_probing *search, pf_sounding sounding, bool first) {
    pf_proximity near;
    const pf_vec outwards = pf_unit(pf_sub(sounding.normal, sounding.other_normal));
    near.normal =
        search->sides.second.body ? pf_scale(first ? -1 : 1, outwards) : search->sides.face_normal;
    near.gap = pf_max(sounding.gap, -0.5 * search->size);
    near.arm = sounding.position;
    near.seed_height = 0;
    pf_describe_curvatures(pf_tangents_across(near.normal), pf_round_curvature(1 / search->size),
                           pf_round_curvature(0), search->size, 0, &near);
    near.warm = false;
    return near;
}

PF_FN void pf_descend(const pf_world *world, pf_probing *search, pf_sounding sounding, bool first) {
    pf_pair *pair = search->pair;
    const double size = search->size, apart = 2 * PF_SAME_POINT * size;
    const pf_vec start = pf_add_scaled(
        sounding.position, search->sides.second.body ? 0.5 * sounding.gap : 0, sounding.normal);
    const pf_pair *known = pf_slot_near(pair, pair->slots, start, PF_PROBE_COVER * size);
    if (known && known->near.gap < sounding.gap + 1e-3 * size) return;
    pf_proximity near = pair->near;
    if (!pf_measure_from(&search->sides, start, world->grains.law.lubrication_range, &near)) {
        if (sounding.gap >= 0) return;
        pf_count_contact_failure(world, pair);
        near = pf_rough_contact(search, sounding, first);
    }
    if (near.gap >= search->within) {
        search->clearance = pf_min(search->clearance, near.gap);
    } else if (!pf_slot_near(pair, pair->slots, near.arm, apart)) {
        /* A point that splits off from another is born with an overlap. If that pressed at once,
           its energy would come from nowhere. */
        const bool split = search->pressed && near.warm;
        pf_fill_slot(world, pair, &near, split ? pf_clamp(-near.gap, 0, PF_MOST_INBORN * size) : 0);
    }
}

PF_COLD void pf_probe_side(const pf_world *world, pf_probing *search, bool first) {
    const pf_view view = pf_view_from(&search->sides, first);
    const pf_body *body = view.own->body;
    const pf_patch *patches = world->grains.patches + body->first_patch;
    for (const pf_patch *patch = patches; patch < patches + body->patch_count; patch++) {
        double gap = pf_patch_clearance(&view, patch, search->clearance);
        if (gap < pf_min(search->within + 0.1 * search->size, search->clearance)) {
            const pf_sounding sounding =
                pf_sound(&view, &search->sides,
                         pf_closest_probe(&view, world->grains.probes + patch->first_probe,
                                          patch->probe_count));
            gap = pf_max(gap, 0.8 * sounding.gap - PF_PROBE_ERROR * body->size);
            if (gap < search->within) {
                if (pf_dot(sounding.normal, sounding.other_normal) < -PF_PROBE_FACING ||
                    sounding.gap < -PF_PROBE_ERROR * search->size)
                    pf_descend(world, search, sounding, first);
                gap = search->within;
            }
        }
        search->clearance = pf_min(search->clearance, pf_max(gap, search->within));
    }
}

/* Adds each point whose gap is below `within` to the pair's slots, and drops those that were lost.
   Returns about the least gap that is left without a slot. */
PF_FN double pf_probe_pair(const pf_world *world, pf_pair *pair, double within) {
    pf_probing search = {
        pair, pf_sides_of(world, pair), pf_pair_size(&world->grains, pair), within, HUGE_VAL,
        false};
    for (pf_pair *slot = pair; slot < pair + pair->slots; slot++) {
        if (slot->awake && !slot->near.warm) pf_put_to_sleep(slot);
        search.pressed |= slot->awake && slot->near.gap < 0;
    }
    pf_probe_side(world, &search, true);
    if (pair->second >= 0) pf_probe_side(world, &search, false);
    return search.clearance;
}

#endif
