/* The rows that the tables get at the present time. The caller sets the C locale. */
#ifndef PF_RESULTS_OUTPUT_ROWS_H
#define PF_RESULTS_OUTPUT_ROWS_H

#include <stdio.h>

#include "host/solver/sim/contacts.h"
#include "host/solver/sim/probes.h"
#include "host/solver/sim/totals.h"

void pf_put_particle_rows(FILE *stream, const pf_sim *sim);
void pf_put_exit_rows(FILE *stream, const pf_sim *sim);
void pf_put_fluid_row(FILE *stream, const pf_sim *sim, const pf_flow_state *flow);
void pf_put_wall_rows(FILE *stream, const pf_sim *sim, bool with_torques);
void pf_put_probe_rows(FILE *stream, const pf_sim *sim, const pf_probe_reading *readings);
void pf_put_contact_rows(FILE *stream, const pf_sim *sim, const pf_touch *touches, int32_t count);

#endif
