#include "host/case/shape_cache.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/buffer.h"

typedef struct entry {
    struct entry *next;
    char *key;
    pthread_mutex_t lock; /* held while the shape is built, so that it is built once */
    pf_shape shape;       /* has no points until then */
} entry;

struct pf_shape_cache {
    pthread_mutex_t lock;
    entry *first;
};

pf_shape_cache *pf_shape_cache_create(void) {
    pf_shape_cache *cache = calloc(1, sizeof *cache);
    if (cache) pthread_mutex_init(&cache->lock, NULL);
    return cache;
}

void pf_shape_cache_destroy(pf_shape_cache *cache) {
    if (!cache) return;
    for (entry *at = cache->first, *next; at; at = next) {
        next = at->next;
        pthread_mutex_destroy(&at->lock);
        pf_shape_destroy(&at->shape);
        free(at->key);
        free(at);
    }
    pthread_mutex_destroy(&cache->lock);
    free(cache);
}

/* Everything that a builder reads, to the bit. */
static char *key_of(const pf_shape_source *source) {
    pf_buffer key = {0};
    pf_buffer_format(&key, "%a %a %a %u %a %a %a", source->diameter, source->elongation,
                     source->flatness, source->seed, source->axes.x, source->axes.y,
                     source->axes.z);
    for (int i = 0; i < source->points.count; i++) {
        const pf_control_point p = source->points.points[i];
        pf_buffer_format(&key, " %a %a %a %a", p.centre.x, p.centre.y, p.centre.z, p.weight);
    }
    return pf_buffer_finish(&key);
}

static entry *find_or_add(pf_shape_cache *cache, const pf_shape_source *source) {
    char *key = key_of(source);
    if (!key) return NULL;
    pthread_mutex_lock(&cache->lock);
    entry *found = cache->first;
    while (found && strcmp(found->key, key) != 0) found = found->next;
    entry *added = found ? NULL : malloc(sizeof *added);
    if (added) {
        *added = (entry){.next = cache->first, .key = key};
        pthread_mutex_init(&added->lock, NULL);
        found = cache->first = added;
    } else {
        free(key);
    }
    pthread_mutex_unlock(&cache->lock);
    return found;
}

bool pf_shape_cache_build(pf_shape_cache *cache, pf_shape_builder *build, pf_shape *shape,
                          const pf_shape_source *source, pf_error *error) {
    if (!cache) return build(shape, source, error);
    entry *kept = find_or_add(cache, source);
    if (!kept) return pf_fail_memory(error);
    pthread_mutex_lock(&kept->lock);
    const bool built = kept->shape.points || build(&kept->shape, source, error);
    if (!built) kept->shape = (pf_shape){0};
    *shape = kept->shape;
    pthread_mutex_unlock(&kept->lock);
    if (!built) return false;
    const size_t bytes = shape->point_count * sizeof *shape->points;
    pf_control_point *points = malloc(bytes);
    shape->points = points ? memcpy(points, shape->points, bytes) : NULL;
    return points || pf_fail_memory(error);
}
