/* The cases that the benchmark times. They are built in, so an installed program has them. */
#ifndef PF_COMMANDS_BENCH_SCENES_H
#define PF_COMMANDS_BENCH_SCENES_H

#include "host/base/buffer.h"
#include "host/solver/device/choose.h"
#include "host/solver/sim/state.h"

enum { PF_SCENE_SETTINGS = 6 };

typedef struct {
    const char *name, *description;
    const char *json, *settings[PF_SCENE_SETTINGS];
    void (*write_setting)(pf_buffer *setting); /* one that is too long to spell out, or NULL */
    const char *compared_with;                 /* another scene, or NULL */
    int warm_up_steps;
    bool on_request; /* too large to run unless it is named */
} pf_scene;

/* Ends with a scene that has no name. */
extern const pf_scene pf_scenes[];

pf_sim *pf_scene_create(const pf_scene *scene, const pf_backend_options *backend, pf_error *error);

#endif
