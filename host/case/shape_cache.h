/* Shapes that have been built, for the many cases of a sweep: a pebble can take seconds. */
#ifndef PF_CASE_SHAPE_CACHE_H
#define PF_CASE_SHAPE_CACHE_H

#include "host/case/keys.h"
#include "host/case/options.h"

typedef bool pf_shape_builder(pf_shape *shape, const pf_shape_source *source, pf_error *error);

/* NULL when memory runs out. Threads may share it. */
pf_shape_cache *pf_shape_cache_create(void);
void pf_shape_cache_destroy(pf_shape_cache *cache);

/* What `build` would give, from the cache if it has it. The cache may be NULL. */
bool pf_shape_cache_build(pf_shape_cache *cache, pf_shape_builder *build, pf_shape *shape,
                          const pf_shape_source *source, pf_error *error);

#endif
