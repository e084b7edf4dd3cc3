/* A pair as the contact law and the film see it, during a sub-step of length h. */
#ifndef PF_KERNELS_DEM_MEETING_H
#define PF_KERNELS_DEM_MEETING_H

#include "kernels/state/grains.h"

typedef struct {
    double h;
    pf_vec velocity;        /* of the first surface over the second, half a sub-step ago */
    double closing_rate;    /* how fast the closing speed grew in the last sub-step */
    double mobility;        /* 1 / mass along the normal, turning included; 0 if neither can move */
    double shared_mobility; /* the same with each mass split among its contacts */
    double spring_mass;     /* reduced */
    double size;            /* the smaller radius */
    double friction;
    double film_share; /* 1, but less at a face that does not hold the fluid */
} pf_meeting;

#endif
