/* The table of operations through which the host drives a device. */
#ifndef PF_KERNELS_BACKEND_BACKEND_H
#define PF_KERNELS_BACKEND_BACKEND_H

#include "kernels/backend/due.h"
#include "pebbleflow.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pf_backend pf_backend;

/* Queues one step of the given parity, by launches alone. */
typedef void pf_step_recipe(void *context, int parity);

/* Operations are queued in order and may run later. The first failure is kept, turns the rest into
   no-ops, and is reported by `wait`. */
struct pf_backend {
    const char *name;
    char description[320];
    bool wide_teams; /* it is a card, with many threads for each particle */
    int threads;     /* of a CPU */

    /* Zeroed device memory, or NULL if there is too little. That is not kept as a failure. */
    void *(*allocate)(pf_backend *self, size_t bytes);
    void (*release)(pf_backend *self, void *memory);
    size_t (*free_bytes)(pf_backend *self);
    /* Returns once the host's memory may be used again. */
    void (*upload)(pf_backend *self, void *device, const void *host, size_t bytes);
    /* The host's memory holds the bytes after the next `wait`, and must last until then. */
    void (*download)(pf_backend *self, void *host, const void *device, size_t bytes);

    /* pf_kernel_collide_stream takes an item a cell, and the parity. */
    void (*launch)(pf_backend *self, pf_kernel kernel, const pf_world *world, int64_t items,
                   int argument);
    /* Queues `count` steps. The recipe's launches may be recorded and replayed until `forget`. */
    void (*repeat)(pf_backend *self, pf_step_recipe *recipe, void *context, int parity, int count);
    void (*forget)(pf_backend *self);

    /* Stable, for keys from 0 to `largest`. */
    void (*sort)(pf_backend *self, int32_t *keys, int32_t *values, int32_t count, int32_t largest);
    /* Exclusive prefix sums, in place. */
    void (*scan)(pf_backend *self, int32_t *values, int32_t count);
    /* The first four words of each of `count` Philox subsequences, from number `first` on. */
    void (*random)(pf_backend *self, uint32_t seed, uint64_t first, int32_t count, uint32_t *words);

    bool (*wait)(pf_backend *self, pf_error *error);
    void (*destroy)(pf_backend *self);
};

/* `threads` 0 takes OpenMP's default. `instructions` is avx512, avx2, portable, or NULL for the
   best that the processor has. Both return NULL on failure. */
pf_backend *pf_cpu_backend_create(int threads, const char *instructions, pf_error *error);
pf_backend *pf_cuda_backend_create(int device, pf_error *error);

#ifdef __cplusplus
}
#endif

#endif
