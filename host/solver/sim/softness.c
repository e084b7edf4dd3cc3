#include "host/solver/sim/softness.h"

#include <string.h>

#include "host/solver/model/contact_defaults.h"

void pf_warn_if_overloaded(const pf_sim *sim, double squeeze, double speed, pf_warnings *warnings) {
    static const char opening[] = "with the values that have been set, ";
    pf_scales scales = sim->model.scales;
    if (squeeze <= scales.squeeze && speed <= scales.impact_speed) return;
    for (int i = 0; i < warnings->count; i++)
        if (strncmp(warnings->text[i], opening, sizeof opening - 1) == 0) return;
    scales.squeeze = pf_max(scales.squeeze, squeeze);
    scales.impact_speed = pf_max(scales.impact_speed, speed);
    pf_warnings said = {0};
    pf_warn_if_contacts_are_soft(&sim->spec, &scales, &said);
    if (said.count) pf_warn(warnings, "%s%s", opening, said.text[0]);
}
