#include "host/formats/particles/column_names.h"

#include <string.h>

/* By kind, separated by spaces. The first is our own. */
static const char *const names[PF_COLUMN_UNKNOWN] = {
    "x",
    "y",
    "z",
    "vx",
    "vy",
    "vz",
    "wx",
    "wy",
    "wz",
    "qw q0 q_w quatw quat_w quat1 orientation_w",
    "qx q1 q_x quati quatx quat_x quat2 orientation_x",
    "qy q2 q_y quatj quaty quat_y quat3 orientation_y",
    "qz q3 q_z quatk quatz quat_z quat4 orientation_z",
    [PF_COLUMN_SCALE] = "scale",
    [PF_COLUMN_DIAMETER] = "diameter d dp dia diam diameters",
    [PF_COLUMN_RADIUS] = "radius r rp rad radii",
    [PF_COLUMN_VOLUME] = "volume",
    [PF_COLUMN_DENSITY] = "density rho",
    [PF_COLUMN_MASS] = "mass rmass",
    [PF_COLUMN_SHAPE] = "shape",
    [PF_COLUMN_MOTION] = "motion",
    [PF_COLUMN_TYPE] = "type matid materialid material particle_type",
    [PF_COLUMN_TIME] = "time timestep time_step step frame",
    [PF_COLUMN_ID] = "id",
    [PF_COLUMN_HARMLESS] = ("_ name note index level_0 proc procp1 element mask speed point_id "
                            "block_name vtkoriginalpointids vtkoriginalindices vtkprocessid "
                            "linvellen angvellen unnamed:_0 particle_identifier"),
    [PF_COLUMN_IF_ZERO] = "mol clumpid id_multisphere fixed frozen angmomx angmomy angmomz"};

/* What precedes x, y and z, or 0, 1 and 2, in the names of a vector's components. */
static const struct {
    const char *stems;
    pf_column_kind first;
} vectors[] = {
    {"points point pos position coord coords coordinates centre center centroid", PF_COLUMN_X},
    {"v vel velocity linvel linvelvec", PF_COLUMN_VX},
    {"w omega spin angvel angvelvec angular_velocity angularvelocity", PF_COLUMN_WX},
    {"f force t tq torque cf ct i color colour", PF_COLUMN_HARMLESS}};

static size_t word_length(const char *list) {
    return strcspn(list, " ");
}

static const char *next_word(const char *list) {
    list += word_length(list);
    return list + (*list == ' ');
}

static bool lists(const char *list, const char *word, size_t length) {
    for (; *list; list = next_word(list))
        if (word_length(list) == length && memcmp(list, word, length) == 0) return true;
    return false;
}

static bool has_part_from(const char *list, const char *name) {
    for (; *list; list = next_word(list))
        for (const char *at = name; *at; at++)
            if (strncmp(at, list, word_length(list)) == 0) return true;
    return false;
}

/* LAMMPS: xs is scaled, xu unwrapped, and xsu both. */
static bool is_box_position(const char *name, pf_column_meaning *meaning) {
    if (name[0] < 'x' || name[0] > 'z' || !lists("s u su", name + 1, strlen(name + 1)))
        return false;
    *meaning = (pf_column_meaning){PF_COLUMN_X + name[0] - 'x', name[1] == 's',
                                   name[strlen(name) - 1] == 'u'};
    return true;
}

/* A digit counts only after a mark, as v1 may well be the first component. One that counts to 3
   starts from 1, and is left to be refused. */
static bool is_component(const char *name, pf_column_meaning *meaning) {
    const size_t length = strlen(name);
    if (length < 2) return false;
    const char last = name[length - 1];
    const bool marked = strchr(":_.", name[length - 2]) != NULL;
    const int axis = last >= 'x' ? last - 'x' : marked ? last - '0' : -1;
    if (axis < 0 || axis > 2) return false;
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++) {
        if (!lists(vectors[i].stems, name, length - 1 - marked)) continue;
        meaning->kind = vectors[i].first + (vectors[i].first < PF_USED_COLUMNS ? axis : 0);
        return true;
    }
    return false;
}

pf_column_meaning pf_meaning_of_column(const char *name) {
    pf_column_meaning meaning = {0};
    for (; meaning.kind < PF_COLUMN_UNKNOWN; meaning.kind++)
        if (lists(names[meaning.kind], name, strlen(name))) return meaning;
    if (!is_box_position(name, &meaning) && !is_component(name, &meaning) &&
        strstr(name, "magnitude"))
        meaning.kind = PF_COLUMN_HARMLESS;
    return meaning;
}

pf_excerpt pf_column_name(pf_column_kind kind) {
    return pf_excerpt_of(names[kind], word_length(names[kind]));
}

pf_dimension pf_column_dimension(pf_column_kind kind) {
    if (kind < PF_COLUMN_VX || kind == PF_COLUMN_DIAMETER || kind == PF_COLUMN_RADIUS)
        return PF_LENGTH;
    if (kind < PF_COLUMN_QW) return kind < PF_COLUMN_WX ? PF_SPEED : PF_SPIN;
    return kind == PF_COLUMN_VOLUME    ? PF_VOLUME
           : kind == PF_COLUMN_MASS    ? PF_MASS
           : kind == PF_COLUMN_DENSITY ? PF_DENSITY
                                       : PF_NO_DIMENSION;
}

/* In the order of the search. Nothing else stands in for those that end before they start. */
static const struct {
    const char *parts, *whole;
    pf_suspicion suspicion;
} suspects[] = {
    {"shapex shapey shapez c_shape blockiness semiax aspect",
     "",
     {"each particle's own proportions", "Define shapes and pick them by \"types\"", 1, 0}},
    {"",
     "v_3 v:3 w_3 w:3 vel_3 pos_3 omega_3 velocity_3 position_3 points_3",
     {"the last of components that count from 1", "Name them in \"columns\"", 1, 0}},
    {"quat orient euler rotat",
     "c_q roll pitch yaw angle",
     {"an orientation", "Name a quaternion's parts qw, qx, qy and qz in \"columns\"", PF_COLUMN_QW,
      PF_COLUMN_QW}},
    {"omega spin angvel angular angmom",
     "w1 w2 w3",
     {"a spin", "Name its parts wx, wy and wz in \"columns\"", PF_COLUMN_WX, PF_COLUMN_WX + 2}},
    {"veloc vel_ _vel momentum",
     "u v w ux uy uz u_x u_y u_z u:0 u:1 u:2 v0 v1 v2 v3 vel",
     {"a velocity", "Name its parts vx, vy and vz in \"columns\"", PF_COLUMN_VX, PF_COLUMN_VX + 2}},
    {"radiu radii diam size volum",
     "c_r c_d r_m d_m r_mm d_mm r_p d_p d_eq deq r_eq d50 vol",
     {"a size", "Name it radius or diameter in \"columns\"", PF_COLUMN_SCALE, PF_COLUMN_VOLUME}},
    {"densit mass weight",
     "m dens rho_p rho_s",
     {"a mass", "Name it density or mass in \"columns\"", PF_COLUMN_DENSITY, PF_COLUMN_MASS}}};

pf_suspicion pf_suspicion_of_column(const char *name) {
    for (size_t i = 0; i < sizeof suspects / sizeof *suspects; i++)
        if (has_part_from(suspects[i].parts, name) || lists(suspects[i].whole, name, strlen(name)))
            return suspects[i].suspicion;
    return (pf_suspicion){0};
}
