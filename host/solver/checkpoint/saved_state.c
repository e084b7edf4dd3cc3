/* Every member of a saved struct needs a row here; tests/unit/test_checkpoint.c sees to that.
   The names are the file format. A member may be renamed or moved, but one whose meaning or units
   change takes a new name, and an ESSENTIAL one keeps its name, type and meaning for good. */
#include "host/solver/checkpoint/saved_state.h"

#include "kernels/fluid/d3q15.h"

/* clang-format off */
#define TYPE_OF(value) _Generic((value),                                                    \
    bool: "b1", int32_t: "i4", int32_t *: "i4", int64_t: "i8", int64_t *: "i8",             \
    float: "f4", float *: "f4", pf_float3: "f4", pf_float3 *: "f4",                         \
    double: "f8", double *: "f8", pf_vec: "f8", pf_vec *: "f8", pf_quat: "f8", pf_mat: "f8", \
    pf_screw: "f8", pf_tensor2: "f8")
/* clang-format on */

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define MEMBER(member) (((STRUCT *)0)->member)
#define ROW(keeping, name, member, repeats, stride)                                              \
    {                                                                                            \
        name, TYPE_OF(MEMBER(member)), offsetof(STRUCT, member), sizeof MEMBER(member), keeping, \
            repeats, stride                                                                      \
    }
#define ESSENTIAL(name, member) ROW(PF_ESSENTIAL, name, member, 1, 0)
#define SAVED(name, member) ROW(PF_SAVED, name, member, 1, 0)
#define LATER(name, member) ROW(PF_LATER, name, member, 1, 0)
#define NOT_SAVED(member) ROW(PF_NOT_SAVED, #member, member, 1, 0)
/* A member of every element of an array of structs. */
#define SAVED_EACH(name, array, member)                                                  \
    ROW(PF_SAVED, name, array[0].member, sizeof MEMBER(array) / sizeof MEMBER(array[0]), \
        sizeof MEMBER(array[0]))
/* NOLINTEND(bugprone-macro-parentheses) */

#define STRUCT pf_monitor
static const pf_member_layout pf_monitor_members[] = {
    ESSENTIAL("step", step),
    SAVED("contact_failures", contact_failures),
    SAVED("fluid.density_shift", density_shift),
    SAVED("fluid.top_speed_squared", top_speed_squared),
    SAVED("fluid.top_cell", top_cell),
    LATER("particles.departed", departed),
    LATER("box.travelled", travelled),
    LATER("fluid.density_stray", density_stray),
    LATER("outlets.knows_outflow", knows_outflow),
    LATER("outlets.outflow", outflow),
    LATER("outlets.density", outlet_density),
    LATER("inlets.extra_inflows", extra_inflows),
    NOT_SAVED(face_tallies),
    NOT_SAVED(halted),
    NOT_SAVED(wants_neighbours),
    NOT_SAVED(wants_waking),
    NOT_SAVED(contacts),
    NOT_SAVED(faults),
    {0},
};
#undef STRUCT

#define STRUCT pf_particle
static const pf_member_layout pf_particle_members[] = {
    ESSENTIAL("particle.position", position),
    ESSENTIAL("particle.orientation", orientation),
    ESSENTIAL("particle.velocity", velocity),
    ESSENTIAL("particle.spin", spin),
    SAVED("particle.angular_momentum", angular_momentum),
    SAVED("particle.inverse_inertia", inverse_inertia),
    SAVED("particle.contact", contact),
    SAVED("particle.lubrication", lubrication),
    SAVED("particle.hydrodynamic", hydrodynamic),
    LATER("particle.last_links", last_links),
    LATER("particle.skin_flux", skin_flux),
    SAVED("particle.listed_at", listed_at),
    SAVED("particle.woken_at", woken_at),
    SAVED("particle.allowance", allowance),
    SAVED("particle.surface_speed", surface_speed),
    SAVED("particle.travel", travel),
    SAVED("particle.unplaced_travel", unplaced_travel),
    SAVED("particle.awake_contacts", awake_contacts),
    {0},
};
#undef STRUCT

/* What a file lacks of a pair is zero, as in one that has just been listed. */
#define STRUCT pf_pair
static const pf_member_layout pf_pair_members[] = {
    ESSENTIAL("pair.first", first),
    ESSENTIAL("pair.second", second),
    ESSENTIAL("pair.image", image),
    ESSENTIAL("pair.slots", slots),
    SAVED("pair.crowded", crowded),
    SAVED("pair.awake", awake),
    SAVED("pair.slack", slack),
    SAVED("pair.stale", stale),
    SAVED("pair.gap", near.gap),
    SAVED("pair.normal", near.normal),
    SAVED("pair.arm", near.arm),
    SAVED("pair.film", near.film),
    SAVED("pair.seed_height", near.seed_height),
    SAVED("pair.tangent", near.tangent),
    SAVED("pair.second_curvature", near.second_curvature),
    SAVED("pair.radii", near.radii),
    SAVED("pair.warm", near.warm),
    LATER("pair.wall", near.wall),
    LATER("pair.torque", torque),
    SAVED("pair.inborn", inborn),
    SAVED("pair.spring", spring),
    LATER("pair.winding", winding),
    LATER("pair.contact_force", force),
    SAVED("pair.lubrication", lubrication),
    LATER("pair.initial_overlap", initial_overlap),
    LATER("pair.shearing", shearing),
    {0},
};
#undef STRUCT

/* The solid flags and the link lists follow from the placements and the turned points. Those lag
   a resting particle by a little, which is the only reason to save them. */
#define STRUCT pf_placement
static const pf_member_layout pf_placement_members[] = {
    SAVED("placement.origin", origin),
    SAVED("placement.centre", centre),
    SAVED("placement.velocity", velocity),
    SAVED("placement.spin", spin),
    SAVED("placement.changed", changed),
    SAVED("placement.at_face", at_face),
    SAVED("placement.shares_nodes", shares_nodes),
    SAVED("placement.still", still),
    NOT_SAVED(keeps_fractions),
    {0},
};
#undef STRUCT

#define STRUCT pf_turned_point
static const pf_member_layout pf_turned_point_members[] = {
    SAVED("turned_point.x", x),
    SAVED("turned_point.y", y),
    SAVED("turned_point.z", z),
    SAVED("turned_point.weight", weight),
    {0},
};
#undef STRUCT

/* Only under the wall model. */
#define STRUCT pf_swept
static const pf_member_layout pf_swept_members[] = {
    SAVED("swept.linear", linear),
    SAVED("swept.angular", angular),
    {0},
};
#undef STRUCT

#define STRUCT pf_wall_state
static const pf_member_layout pf_wall_state_members[] = {
    ESSENTIAL("wall.centre", centre),
    ESSENTIAL("wall.orientation", orientation),
    SAVED("wall.swept_load", swept),
    NOT_SAVED(motion),
    NOT_SAVED(present),
    {0},
};
#undef STRUCT

/* These three only where particles come and go. */
#define STRUCT pf_identity
static const pf_member_layout pf_identity_members[] = {
    ESSENTIAL("particle.id", label),
    ESSENTIAL("particle.scale", scale),
    {0},
};
#undef STRUCT

#define STRUCT pf_exit
static const pf_member_layout pf_exit_members[] = {
    ESSENTIAL("particle.exit_step", step),
    ESSENTIAL("particle.exit_face", face),
    {0},
};
#undef STRUCT

#define STRUCT pf_feed
static const pf_member_layout pf_feed_members[] = {
    ESSENTIAL("feed.placed", placed),
    SAVED("feed.first_wait", first_wait),
    {0},
};
#undef STRUCT

/* These two only in format 2, and in SI. */
#define STRUCT pf_control
static const pf_member_layout pf_control_members[] = {
    ESSENTIAL("control.value", value),
    ESSENTIAL("control.is_set", is_set),
    ESSENTIAL("control.step", step),
    ESSENTIAL("control.before", before),
    ESSENTIAL("control.extent", extent),
    ESSENTIAL("control.veers", veers),
    {0},
};
#undef STRUCT

#define STRUCT pf_screw
static const pf_member_layout pf_screw_members[] = {
    ESSENTIAL("applied.force", linear),
    ESSENTIAL("applied.torque", angular),
    {0},
};
#undef STRUCT

/* Only once a sample has been taken. */
#define STRUCT pf_sampling
static const pf_member_layout pf_sampling_members[] = {
    SAVED("averages.first_step", first_step),
    SAVED("averages.interval", interval),
    SAVED("averages.first_cell", cells.first),
    SAVED("averages.cell_count", cells.count),
    SAVED("averages.stride", cells.stride),
    SAVED("averages.axis", axis),
    SAVED("averages.layers", layers),
    SAVED("averages.groups", groups),
    SAVED("averages.by_shape", by_shape),
    SAVED("averages.by_material", by_material),
    {0},
};
#undef STRUCT

#define STRUCT pf_ledger
static const pf_member_layout pf_ledger_members[] = {
    SAVED("output.rows_step", rows_step),
    SAVED("output.snapshot_step", snapshot_step),
    SAVED("output.particles_csv.bytes", tables[PF_TABLE_PARTICLES].bytes),
    SAVED("output.particles_csv.seal", tables[PF_TABLE_PARTICLES].seal),
    SAVED("output.fluid_csv.bytes", tables[PF_TABLE_FLUID].bytes),
    SAVED("output.fluid_csv.seal", tables[PF_TABLE_FLUID].seal),
    SAVED("output.walls_csv.bytes", tables[PF_TABLE_WALLS].bytes),
    SAVED("output.walls_csv.seal", tables[PF_TABLE_WALLS].seal),
    LATER("output.exits_csv.bytes", tables[PF_TABLE_EXITS].bytes),
    LATER("output.exits_csv.seal", tables[PF_TABLE_EXITS].seal),
    LATER("output.probes_csv.bytes", tables[PF_TABLE_PROBES].bytes),
    LATER("output.probes_csv.seal", tables[PF_TABLE_PROBES].seal),
    LATER("output.contacts_csv.bytes", tables[PF_TABLE_CONTACTS].bytes),
    LATER("output.contacts_csv.seal", tables[PF_TABLE_CONTACTS].seal),
    LATER("output.contacts_step", contacts_step),
    SAVED("output.snapshot_count", snapshot_count),
    LATER("output.contacts_count", contacts_count),
    {0},
};
#undef STRUCT

#define STRUCT pf_snapshot
static const pf_member_layout pf_snapshot_members[] = {
    ESSENTIAL("output.snapshot_time", time),
    NOT_SAVED(parts),
    {0},
};
#undef STRUCT

#define STRUCT pf_contact_snapshot
static const pf_member_layout pf_contact_snapshot_members[] = {
    ESSENTIAL("output.contacts_time", time),
    NOT_SAVED(parts),
    {0},
};
#undef STRUCT

#define DEFINE_RECORD(type) const pf_record type##_record = {sizeof(type), type##_members};
PF_SAVED_STRUCTS(DEFINE_RECORD)

pf_block_name pf_population_block(int k) {
    pf_block_name name;
    snprintf(name.text, sizeof name.text, "fluid.population(%d,%d,%d)", -pf_component(k, 0),
             -pf_component(k, 1), -pf_component(k, 2));
    return name;
}

pf_device_block pf_returned_block(const pf_walls *walls) {
    return (pf_device_block){"wall_links.returned", "f4", 1, (size_t)walls->row_count * PF_ROW,
                             walls->returned};
}

pf_device_block pf_wall_swept_block(const pf_walls *walls) {
    return (pf_device_block){"wall.swept", "i8", 1, 6 * (size_t)walls->count, walls->swept};
}
