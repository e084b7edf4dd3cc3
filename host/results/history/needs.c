/* What a case needs for each measure, which can be told before it runs. */
#include "host/results/history/measures.h"

static bool has_net_weight(const pf_case *spec) {
    bool buoyant = false;
    for (int i = 0; i < spec->group_count; i++)
        buoyant |= spec->groups[i].motion == PF_MOTION_FREE &&
                   spec->groups[i].density != spec->fluid.density;
    return buoyant && pf_norm(spec->gravity) > 0;
}

const char *pf_why_unmeasured(pf_measure measure, const pf_case *spec) {
    const pf_history counts = pf_count_subjects(spec);
    const bool of_flow = measure >= PF_MEAN_FLOW_SPEED && measure <= PF_MASS_DRIFT;
    if (measure == PF_TRANSPORT_RATE && spec->output.profile == PF_PROFILE_NONE)
        return "output.profile";
    if ((of_flow || pf_is_terminal(measure)) && !spec->fluid.present) return "a fluid";
    if (of_flow) return NULL;
    if (counts.subjects == 0) return "particles";
    if (pf_is_terminal(measure) && counts.has_turnover) return "particles that neither come nor go";
    if (!counts.free) return NULL;
    if (measure == PF_LIFT_FORCE || measure == PF_TORQUE)
        return "particles that are all prescribed";
    const bool of_drag =
        measure == PF_DRAG_FORCE || measure == PF_DRAG_COEFFICIENT || measure == PF_UNSTEADINESS;
    return of_drag && !has_net_weight(spec) ? "particles that sink, rise or are prescribed" : NULL;
}
