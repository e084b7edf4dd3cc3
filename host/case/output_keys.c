/* The keys of `output`. */
#include "host/case/key_rows.h"
#include "host/case/keys.h"

static const char *const normals[] = {"auto", "x", "y", "z", NULL};
static const char *const slice_fields[] = {"speed", "pressure", "vorticity", NULL};

static const pf_key slice_keys[] = {
    {KEY(pf_case_slice, normal, CHOICE), .choices = normals,
     .help = "The axis across the plane; `auto` takes the shortest along which nothing is driven"},
    {NOT_NEGATIVE(pf_case_slice, position), .needs = "normal", .unit = "m",
     .absent = "that of particle 0 if placed by hand, else mid-box",
     .help = "Of the plane, along its normal"},
    {KEY(pf_case_slice, field, CHOICE), .choices = slice_fields, .help = "What the colours show"},
    {POSITIVE(pf_case_slice, limit), .absent = "from the flow", .unit = "as `field`",
     .help = "The end of the colour scale"},
    {END}};
static const pf_section slice_section = {"`output.slice`", slice_keys, false};

static const char *const profile_axes[] = {"none", "x", "y", "z", NULL};
static const char *const groupings[] = {"none", "shape", "material", NULL};
static const pf_range strides = {1, 1000000, "from 1 to a million"};
static const pf_range layer_counts = {1, PF_MAX_PROFILE_LAYERS, "from 1 to 10,000"};

static bool has_stride(const void *record) {
    return ((const pf_case_output *)record)->stride > 1;
}

static bool has_contacts(const void *record) {
    return ((const pf_case_output *)record)->contacts_every > 0;
}

static bool has_profile(const void *record) {
    return ((const pf_case_output *)record)->profile != PF_PROFILE_NONE;
}

static bool has_groups(const void *record) {
    return has_profile(record) && ((const pf_case_output *)record)->profile_by != PF_BY_NOTHING;
}

static bool has_layers(const void *record) {
    return has_profile(record) && ((const pf_case_output *)record)->profile_layers > 0;
}

static const pf_key output_keys[] = {
    {NOT_NEGATIVE(pf_case_output, particles_every),
     .absent = "`time.end` / 200; longer above 1,000 particles", .unit = "s",
     .help = "Between rows of particles.csv, fluid.csv and walls.csv; 0 turns them off"},
    {NOT_NEGATIVE(pf_case_output, fields_every),
     .absent = "`time.end` / 10; longer above 5,000 particles", .unit = "s",
     .help = "Between VTK files; 0 turns it off"},
    {NOT_NEGATIVE(pf_case_output, checkpoint_every), .unit = "s",
     .absent = "every 10 minutes of wall time",
     .help = "Between checkpoints; one more is written at the end. With 0, only a run that is "
             "stopped writes one"},
    {NOT_NEGATIVE(pf_case_output, slices_every), .unit = "s",
     .help = "Between PNG pictures of a slice; 0 turns it off"},
    {KEY(pf_case_output, slice, SECTION), .section = &slice_section,
     .help = "What those pictures and the report show"},
    {KEY(pf_case_output, region, MATRIX), .rows = 2, .columns = 3, .absent = "the box", .unit = "m",
     .help = "Two corners. The fluid's VTK files hold the cells whose centres lie between them"},
    {KEY(pf_case_output, stride, INTEGER), .range = &strides, .fallback = 1, .applies = has_stride,
     .help = "Of those cells they hold every nth along each axis, from the first on"},
    {KEY(pf_case_output, probes, PLACES), .columns = 3, .absent = "none", .unit = "m",
     .help = "Where probes.csv records the flow, at the times of particles.csv"},
    {NOT_NEGATIVE(pf_case_output, contacts_every), .applies = has_contacts, .unit = "s",
     .help = "Between rows of contacts.csv, and their VTK files; 0 turns them off"},
    {NOT_NEGATIVE(pf_case_output, average_from), .absent = "no means", .unit = "s",
     .help = "The start of the time means in mean.vtk and profile.csv"},
    {POSITIVE(pf_case_output, average_every), .needs = "average_from", .unit = "s",
     .absent = "10 steps; 100 in a dry run",
     .help = "Between their samples, rounded to whole steps"},
    {KEY(pf_case_output, profile, CHOICE), .choices = profile_axes, .applies = has_profile,
     .help = "The axis along which profile.csv has its layers. It needs `average_from`"},
    {KEY(pf_case_output, profile_by, CHOICE), .choices = groupings, .applies = has_groups,
     .needs = "profile", .help = "Splits the particles' profile, in profile_by_group.csv"},
    {KEY(pf_case_output, profile_layers, INTEGER), .range = &layer_counts, .applies = has_layers,
     .needs = "profile", .absent = "by `domain.dx`, or 8 to the smallest diameter",
     .help = "Of a dry run. In a fluid a layer is a cell thick"},
    {END}};
const pf_section pf_output_section = {"`output`", output_keys, false};
