/* What the periodic images of a grain do to its speed. */
#ifndef PF_COMMANDS_SETTLE_WIDTH_H
#define PF_COMMANDS_SETTLE_WIDTH_H

typedef struct {
    double speed;     /* in the box, m/s */
    double drag;      /* over the fluid's density, m4/s2 */
    double diameter;  /* of its outline, seen from below */
    double width;     /* of the box, which is square and periodic */
    double viscosity; /* kinematic */
} pf_confined_fall;

typedef struct {
    double gain, error; /* m/s */
} pf_width_allowance;

/* How much faster it would fall through unbounded fluid. */
pf_width_allowance pf_allow_for_width(const pf_confined_fall *fall);

#endif
