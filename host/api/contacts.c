/* The contacts, to the caller's arrays. */
#include <stdlib.h>

#include "host/api/quantities.h"

typedef struct {
    double id, other;
    pf_vec branch;
    pf_touch touch;
} contact;

#define AT(member) offsetof(contact, member)

static const pf_quantity_row quantities[] = {
    [PF_CONTACT_ID] = {"id", 1, AT(id), false},
    [PF_CONTACT_OTHER] = {"other", 1, AT(other), false},
    [PF_CONTACT_POINT] = {"point", 3, AT(touch.point), false},
    [PF_CONTACT_NORMAL] = {"normal", 3, AT(touch.normal), false},
    [PF_CONTACT_OVERLAP] = {"overlap", 1, AT(touch.overlap), false},
    [PF_CONTACT_FORCE] = {"force", 3, AT(touch.force), false},
    [PF_CONTACT_BRANCH] = {"branch", 3, AT(branch), false}};

static bool fetch(pf_simulation *simulation, pf_error *error) {
    if (!PF_GIVEN(simulation, error)) return false;
    if (simulation->has_touches) return true;
    free(simulation->touches);
    simulation->has_touches = pf_sim_list_contacts(simulation->sim, &simulation->touches,
                                                   &simulation->touch_count, error);
    return simulation->has_touches;
}

pf_status pf_simulation_count_contacts(pf_simulation *simulation, size_t *count, pf_error *error) {
    pf_error found;
    const bool ok = PF_GIVEN(count, &found) && fetch(simulation, &found);
    if (ok) *count = (size_t)simulation->touch_count;
    return pf_hand_over(ok, &found, error);
}

pf_status pf_simulation_get_contacts(pf_simulation *simulation, pf_contact_quantity quantity,
                                     size_t first, double *values, size_t length, pf_error *error) {
    pf_error found;
    const bool ok = pf_check_quantity(quantity, sizeof quantities / sizeof *quantities, &found) &&
                    fetch(simulation, &found) &&
                    pf_check_range(values, first, length, quantities[quantity].width,
                                   simulation->touch_count, "contacts", &found);
    for (size_t i = 0; ok && i < length / quantities[quantity].width; i++) {
        const pf_touch *touch = &simulation->touches[first + i];
        const contact one = {touch->label, touch->other, pf_sub(touch->end, touch->centre), *touch};
        values = pf_read_quantity(&quantities[quantity], &one, values);
    }
    return pf_hand_over(ok, &found, error);
}
