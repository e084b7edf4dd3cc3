/* The part of the table of keys that is about contacts and materials. */
#include "host/case/key_rows.h"
#include "host/case/keys.h"

static const pf_range poisson_ratios = {0, 0.5, "from 0 to 0.5"};
static const char *const models[] = {"linear", "hertz", NULL};

static bool is_hertz(const void *record) {
    return ((const pf_case_contact *)record)->model == PF_MODEL_HERTZ;
}

static bool is_linear(const void *record) {
    return !is_hertz(record);
}

static bool resists_rolling(const void *record) {
    return ((const pf_case_contact *)record)->rolling_friction > 0;
}

#define MODULUS_HELP "Young's modulus, for `hertz`: about 7e10 for glass and quartz"
#define POISSON_HELP "Poisson's ratio, for `hertz`"
#define RESTITUTION_HELP "Speed of rebound over speed of approach, without fluid"
#define FRICTION_HELP "Coulomb's coefficient, between particles and at faces of type `wall`"
#define ROLLING_HELP \
    "The most torque against rolling and twisting, over the reduced radius x the normal force"

#define LOSS(start, member)                                 \
    .name = #member, .kind = PF_KEY_NUMBER, .stored = true, \
    .offset = (start) + offsetof(pf_case_losses, member)
#define IN_SURFACE offsetof(pf_case_surface, losses)
#define AS_CONTACT "as in `contact`"

static const pf_key material_keys[] = {
    {POSITIVE(pf_case_surface, youngs_modulus), .absent = AS_CONTACT, .unit = "Pa",
     .help = MODULUS_HELP},
    {KEY(pf_case_surface, poisson_ratio, NUMBER), .range = &poisson_ratios, .absent = AS_CONTACT,
     .help = POISSON_HELP},
    {LOSS(IN_SURFACE, restitution), .range = &pf_fraction, .absent = AS_CONTACT,
     .help = RESTITUTION_HELP},
    {LOSS(IN_SURFACE, friction), .range = &pf_not_negative, .absent = AS_CONTACT,
     .help = FRICTION_HELP},
    {LOSS(IN_SURFACE, rolling_friction), .range = &pf_not_negative, .absent = AS_CONTACT,
     .help = ROLLING_HELP},
    {END}};
const pf_section pf_material_section = {"A material", material_keys, false};

static const pf_key pairing_keys[] = {
    {UNSTORED("between", NAMES), .rows = 2, .required = true,
     .help = "Two names in `materials`, in either order, or one twice"},
    {LOSS(0, restitution), .range = &pf_fraction, .absent = "the lower of the two",
     .help = RESTITUTION_HELP},
    {LOSS(0, friction), .range = &pf_not_negative, .absent = "the lower of the two",
     .help = FRICTION_HELP},
    {LOSS(0, rolling_friction), .range = &pf_not_negative, .absent = "the higher of the two",
     .help = ROLLING_HELP},
    {END}};
const pf_section pf_pairing_section = {"A pair of materials", pairing_keys, false};

static const pf_key contact_keys[] = {
    {KEY(pf_case_contact, model, CHOICE), .choices = models, .applies = is_hertz,
     .help = "`linear` is a spring of one stiffness. `hertz` is the law of Hertz and Mindlin, from "
             "the moduli and the curvatures at the contact"},
    {POSITIVE(pf_case_contact, youngs_modulus),
     .absent = "required by `hertz`, unless materials have it", .unit = "Pa", .help = MODULUS_HELP},
    {KEY(pf_case_contact, poisson_ratio, NUMBER), .range = &poisson_ratios, .absent = "0.3",
     .help = POISSON_HELP},
    {POSITIVE(pf_case_contact, collision_time), .one_of = "stiffness", .absent = BY_SOLVER,
     .unit = "s",
     .help = "How long a collision lasts without damping. It sets each pair's normal stiffness "
             "from its masses, with added mass"},
    {POSITIVE(pf_case_contact, normal_stiffness), .one_of = "stiffness",
     .absent = "from `collision_time`", .unit = "N/m", .help = "Of the normal spring"},
    {NOT_NEGATIVE(pf_case_contact, tangential_stiffness), .absent = "2/7 of the normal one",
     .unit = "N/m", .help = "Of the tangential spring"},
    {KEY(pf_case_contact, restitution, NUMBER), .range = &pf_fraction, .fallback = 0.9,
     .one_of = "damping", .help = RESTITUTION_HELP},
    {NOT_NEGATIVE(pf_case_contact, normal_damping), .one_of = "damping",
     .absent = "from `restitution`", .unit = "N s/m", .help = "Of the normal dashpot"},
    {NOT_NEGATIVE(pf_case_contact, tangential_damping), .unit = "N s/m", .applies = is_linear,
     .help = "Of the tangential dashpot"},
    {NOT_NEGATIVE(pf_case_contact, friction), .fallback = 0.3, .help = FRICTION_HELP},
    {NOT_NEGATIVE(pf_case_contact, rolling_friction), .applies = resists_rolling,
     .help = ROLLING_HELP},
    {UNSTORED("pairs", LIST), .section = &pf_pairing_section,
     .help = "Values for two materials that touch"},
    {KEY(pf_case_contact, lubrication, FLAG), .absent = "`true`; `false` in the `paper` scheme",
     .help = "Adds the force of fluid films too thin for the lattice"},
    {KEY(pf_case_contact, missing_link_force, FLAG), .fallback = true,
     .help = "Restores the fluid's pressure where two surfaces have no fluid cell between them. "
             "Turn it off only to see what it prevents"},
    {END}};
const pf_section pf_contact_section = {"`contact`", contact_keys, false};
