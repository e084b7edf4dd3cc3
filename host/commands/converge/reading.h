/* What one finished run gives for a quantity. */
#ifndef PF_COMMANDS_CONVERGE_READING_H
#define PF_COMMANDS_CONVERGE_READING_H

#include "host/commands/converge/quantity.h"
#include "host/commands/converge/series.h"

typedef struct {
    double value;
    double size;      /* of the vector that it is part of, or else its own */
    double from, to;  /* the times that it stands for, s */
    pf_unrest unrest; /* zeros unless it is meant to be steady */
} pf_value_found;

/* `spec` is the run's case, but for its grid and its steps. */
bool pf_read_level_value(pf_value_found *found, const pf_quantity *quantity, const char *folder,
                         const pf_case *spec, pf_error *error);

#endif
