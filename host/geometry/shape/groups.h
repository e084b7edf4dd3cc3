/* Disjoint sets over 0 .. count - 1. Each set is named by its lowest member. */
#ifndef PF_GEOMETRY_SHAPE_GROUPS_H
#define PF_GEOMETRY_SHAPE_GROUPS_H

#include <stdlib.h>

/* NULL if out of memory. The caller frees it. */
static inline int *pf_groups_create(int count) {
    int *parent = calloc((size_t)count + 1, sizeof *parent);
    for (int i = 0; parent && i < count; i++) parent[i] = i;
    return parent;
}

static inline int pf_group_of(int *parent, int member) {
    for (; parent[member] != member; member = parent[member])
        parent[member] = parent[parent[member]];
    return member;
}

static inline void pf_groups_join(int *parent, int a, int b) {
    a = pf_group_of(parent, a);
    b = pf_group_of(parent, b);
    parent[a > b ? a : b] = a > b ? b : a;
}

#endif
