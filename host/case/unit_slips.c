#include "host/case/unit_slips.h"

static bool between(double value, double low, double high) {
    return value >= low && value <= high;
}

void pf_warn_of_density(const pf_document *document, const cJSON *node) {
    pf_caution(document, node, "%g kg/m3 is very light. If it is in g/cm3, write %g",
               node->valuedouble, 1000 * node->valuedouble);
}

/* Common gases have dynamic viscosities of 9e-6 to 3e-5 Pa s. */
static bool looks_like_gas(const pf_case_fluid *fluid) {
    return between(fluid->density * fluid->kinematic_viscosity, 8e-6, 3.5e-5);
}

/* Thicker than honey, or as dense as water with water's dynamic viscosity as the number. */
static bool looks_dynamic(const pf_case_fluid *fluid) {
    return fluid->kinematic_viscosity >= 0.02 ||
           (between(fluid->density, 985, 1030) && between(fluid->kinematic_viscosity, 5e-4, 2e-3));
}

static void warn_of_fluid(const pf_document *document, const cJSON *node,
                          const pf_case_fluid *fluid) {
    const cJSON *kinematic = pf_member(node, "kinematic_viscosity");
    const cJSON *dynamic = pf_member(node, "dynamic_viscosity");
    const double viscosity = fluid->kinematic_viscosity, mercury = 1e-7;
    if (fluid->density < PF_SUSPECT_DENSITY && !looks_like_gas(fluid))
        pf_warn_of_density(document, pf_member(node, "density"));
    if (kinematic && looks_dynamic(fluid))
        pf_caution(document, kinematic,
                   "%g m2/s is %.0f times that of water. If it is in Pa s, give it as "
                   "\"dynamic_viscosity\"",
                   viscosity, viscosity / 1e-6);
    if (dynamic && viscosity < mercury)
        pf_caution(document, dynamic,
                   "%g Pa s makes the fluid thinner than mercury. If it is in m2/s, give it as "
                   "\"kinematic_viscosity\"",
                   dynamic->valuedouble);
}

void pf_warn_of_unit_slips(const pf_document *document, const pf_case *spec) {
    const cJSON *root = document->root;
    const double side = pf_longest_side(&spec->domain), gravity = pf_norm(spec->gravity);
    if (side >= 20)
        pf_caution(document, pf_member(pf_member(root, "domain"), "size"),
                   "the box is %g m long" PF_MILLIMETRE_HINT, side);
    if (between(gravity, 970, 1000) || between(gravity, 9700, 10000))
        pf_caution(document, pf_member(root, "gravity"),
                   "%g m/s2 looks like Earth's gravity in cm/s2 or mm/s2; that is 9.81 m/s2",
                   gravity);
    if (spec->fluid.present) warn_of_fluid(document, pf_member(root, "fluid"), &spec->fluid);
}
