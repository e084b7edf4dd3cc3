/* The self-test: what a card computes, held against the CPU. */
#ifndef PF_COMMANDS_SELFTEST_SELFTEST_H
#define PF_COMMANDS_SELFTEST_SELFTEST_H

#include "host/solver/device/choose.h"
#include "host/solver/sim/state.h"

/* What is checked one call at a time: each kernel, and then the back end's other operations. */
enum { PF_CHECK_SORT = PF_KERNEL_COUNT, PF_CHECK_SCAN, PF_CHECK_RANDOM, PF_CHECK_COUNT };

typedef struct {
    int calls;          /* those that changed something, on either side */
    int wrong_calls;    /* those whose results differed by more than the tolerance */
    double worst;       /* the largest difference in the other calls, as a share of the tolerance */
    char evidence[200]; /* the first value that was wrong */
} pf_check_record;

const char *pf_check_name(int check);
bool pf_check_passed(int check, const pf_check_record *record);

/* Runs small scenes with every call made on both the card and the CPU, from the same input. False
   only if they could not be run. */
bool pf_check_kernels(const pf_backend_options *card, pf_check_record records[PF_CHECK_COUNT],
                      pf_error *error);

typedef struct {
    const char *name, *json, *settings[4];
    double tolerance; /* of pf_case_record's differences */
    int steps;
    bool large;    /* it fills a card, so it is neither quick nor checked kernel by kernel */
    pf_screw load; /* applied to the first particle, in SI */
} pf_test_scene;

/* Ends with a scene that has no name. */
extern const pf_test_scene pf_test_scenes[];

/* See pf_sim_plan. */
pf_sim *pf_test_scene_plan(const pf_test_scene *scene, const pf_backend_options *backend,
                           pf_error *error);

bool pf_test_scene_start(const pf_test_scene *scene, pf_sim *sim, pf_error *error);

/* Differences from the CPU at the end of a case, as root mean squares. */
typedef struct {
    double flow;      /* of the fluid's velocity, relative to that velocity */
    double particles; /* of their velocities likewise, or of their positions in diameters */
    bool repeats;     /* a second run on the card gave the same bits */
} pf_case_record;

bool pf_check_case(const pf_test_scene *scene, const pf_backend_options *card,
                   pf_case_record *record, pf_error *error);

#endif
