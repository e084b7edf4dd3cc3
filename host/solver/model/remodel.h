/* Fits a model to the values that have been set, and to steps past time.end. The outcome depends on
   those alone, and not on the order in which they came, so a checkpoint need hold nothing else. */
#ifndef PF_SOLVER_MODEL_REMODEL_H
#define PF_SOLVER_MODEL_REMODEL_H

#include "host/solver/model/controls.h"

/* What has changed beside the values themselves. */
typedef struct {
    bool schedule;    /* it has another course, and the routes and the collision may follow that */
    bool wall_speeds; /* their bounds, and the intervals that go by those */
    bool wall_forms;  /* the whole apparatus: a steady wall moves, or one leaves its bounds */
} pf_remodelling;

/* Copies pf_control_count controls. A wall that would be too fast is refused, and then nothing has
   changed. */
bool pf_remodel(pf_model *model, const pf_control *controls, pf_remodelling *changed,
                pf_warnings *warnings, pf_error *error);

/* A wall that is longer than the box is charted only as far as it can come by this step. */
PF_FN int64_t pf_wall_horizon(const pf_model *model) {
    return model->wall_horizon ? model->wall_horizon : model->steps;
}

/* Doubles the horizon until it is not before `step`. */
bool pf_extend_horizon(pf_model *model, int64_t step, pf_remodelling *changed,
                       pf_warnings *warnings, pf_error *error);

#endif
