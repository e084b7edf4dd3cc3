/* The units that tables state their columns in. */
#ifndef PF_FORMATS_PARTICLES_UNITS_H
#define PF_FORMATS_PARTICLES_UNITS_H

#include "host/formats/csv.h"

typedef enum {
    PF_NO_DIMENSION,
    PF_LENGTH,
    PF_VOLUME,
    PF_SPEED,
    PF_SPIN,
    PF_MASS,
    PF_DENSITY
} pf_dimension;

/* In metres, kilograms and seconds: what a number without a stated unit is counted in. */
typedef struct {
    double length, time;
    double mass, density;
} pf_unit_system;

double pf_unit_in(const pf_unit_system *system, pf_dimension dimension);

/* The SI value of a unit such as "mm" or "[g/cm^3]"; 0 if it is none of that dimension. */
double pf_unit_named(pf_csv_cell name, pf_dimension dimension);

/* Some that pf_unit_named knows, for messages. */
const char *pf_unit_examples(pf_dimension dimension);

/* Divides by a whole number where it can, so that 20 mm is the double that 0.02 is read as. */
double pf_in_si(double value, double unit);

#endif
