/* The keys of `output`, beside the rest of the case. */
#ifndef PF_CASE_OUTPUT_H
#define PF_CASE_OUTPUT_H

#include "host/case/case.h"
#include "host/formats/document.h"
#include "kernels/state/averages.h"

/* Checks them, and fills in the intervals that are left out. */
bool pf_finish_output(const pf_document *document, pf_case *spec);

/* The cells that the fluid's VTK files hold. */
pf_cell_selection pf_selected_cells(const pf_case *spec);

#endif
