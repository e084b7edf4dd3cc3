/* Threads that share one item of a kernel. On a CPU a team is one thread; a card's teams are in
   kernels/cuda/team.cuh. Every member must make every call, and all get the result. Sums have a
   fixed order. A team of more than a warp is a whole block. */
#ifndef PF_KERNELS_MATH_TEAM_H
#define PF_KERNELS_MATH_TEAM_H

#include "kernels/math/portable.h"

enum { PF_WARP = 32, PF_WIDEST_TEAM = 128, PF_MOST_TEAM_SUMS = 40 };

typedef struct {
    int32_t size, member;
} pf_team;

/* `size` is that on a card, a power of two. */
PF_HOT pf_team pf_team_of(int32_t size);

/* Only for a team that is a whole block: what any member has written, all can now read. */
PF_HOT void pf_team_meet(void);

PF_HOT void pf_team_sum(pf_team team, float *values, int count);
PF_HOT void pf_team_sum_doubles(pf_team team, double *values, int count);
PF_HOT int64_t pf_team_max(pf_team team, int64_t value);

/* The sum of the values of the members before this one. */
PF_HOT int32_t pf_team_scan(pf_team team, int32_t value, int32_t *total);

#ifndef __cplusplus
/* NOLINTBEGIN(readability-non-const-parameter) */
PF_HOT pf_team pf_team_of(int32_t size) {
    (void)size;
    return (pf_team){1, 0};
}
PF_HOT void pf_team_meet(void) {}
PF_HOT void pf_team_sum(pf_team team, float *values, int count) {
    (void)team, (void)values, (void)count;
}
PF_HOT void pf_team_sum_doubles(pf_team team, double *values, int count) {
    (void)team, (void)values, (void)count;
}
/* NOLINTEND(readability-non-const-parameter) */
PF_HOT int64_t pf_team_max(pf_team team, int64_t value) {
    (void)team;
    return value;
}
PF_HOT int32_t pf_team_scan(pf_team team, int32_t value, int32_t *total) {
    (void)team;
    *total = value;
    return 0;
}
#endif

typedef struct {
    int32_t begin, end;
} pf_stretch;

/* A member's stretch of the range from `begin` to `end`. */
PF_HOT pf_stretch pf_share_of(pf_team team, int32_t begin, int32_t end) {
    const int32_t each = (end - begin + team.size - 1) / team.size,
                  first = begin + team.member * each;
    const pf_stretch range = {first < end ? first : end, first + each < end ? first + each : end};
    return range;
}

#endif
