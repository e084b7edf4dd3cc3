/* The caller's sized structs, which may be those of an earlier or a later release. */
#ifndef PF_API_OPTIONS_H
#define PF_API_OPTIONS_H

#include "host/case/options.h"
#include "host/solver/device/choose.h"

enum { PF_LARGEST_STRUCT = 4096 };

/* The size that a struct had when this was its last member. Every later release must take it. */
#define PF_SIZE_UP_TO(type, member) (offsetof(type, member) + sizeof(((type *)0)->member))

typedef struct {
    pf_backend_options backend;
    pf_case_options reading; /* it may point at `particles` */
    pf_particle_arrays particles;
} pf_checked_options;

/* `given` may be NULL. */
bool pf_check_options(pf_checked_options *checked, const pf_options *given, pf_error *error);

#endif
