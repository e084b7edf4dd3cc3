/* The back end's operations with OpenMP. Each runs at once, so waiting is free. */
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "kernels/cpu/memory.h"
#include "kernels/cpu/variant.h"

#include <Random123/philox.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

typedef struct {
    pf_backend base;
    const pf_cpu_variant *variant;
    bool out_of_memory;
} cpu_backend;

static void *allocate(pf_backend *self, size_t bytes) {
    (void)self;
    return pf_cpu_allocate(bytes);
}
static void release(pf_backend *self, void *memory) {
    (void)self;
    pf_cpu_release(memory);
}
static size_t free_bytes(pf_backend *self) {
    (void)self;
    return pf_cpu_free_bytes();
}

static void copy(pf_backend *self, void *to, const void *from, size_t bytes) {
    (void)self;
    if (bytes) memcpy(to, from, bytes);
}

/* Where a flow is nearly at rest its squares underflow, and x86 takes a hundred cycles for each
   denormal number. So they are flushed to zero, but only while a kernel runs. */
static void run_items(pf_cpu_kernel *kernel, const pf_world *world, int64_t begin, int64_t end,
                      int argument) {
#ifdef __x86_64__
    const unsigned saved = _mm_getcsr(), flush_denormals = 0x8040;
    _mm_setcsr(saved | flush_denormals);
#endif
    kernel(world, begin, end, argument);
#ifdef __x86_64__
    _mm_setcsr(saved);
#endif
}

static int threads_for(const cpu_backend *cpu, int64_t items, int64_t grain) {
    const int64_t worthwhile = items / grain;
    return worthwhile < 1                   ? 1
           : worthwhile < cpu->base.threads ? (int)worthwhile
                                            : cpu->base.threads;
}

/* A step that takes a sample shares out whole tiles. */
static int64_t first_row_of(const pf_world *world, int64_t part, int64_t parts) {
    const int32_t *size = world->lattice.size;
    const int64_t row = (int64_t)size[1] * size[2] * part / parts;
    return world->averages.sample ? row - row % size[1] % world->averages.tiling.rows : row;
}

/* Each thread keeps its rows from step to step, so that a small lattice stays in its cache. */
static void sweep_lattice(const cpu_backend *cpu, const pf_world *world, int parity) {
#pragma omp parallel num_threads(cpu->base.threads) if (world->lattice.cells > 2048)
    {
        const int64_t part = omp_get_thread_num(), parts = omp_get_num_threads();
        run_items(cpu->variant->kernels[pf_kernel_collide_stream], world,
                  first_row_of(world, part, parts), first_row_of(world, part + 1, parts), parity);
    }
}

/* Each thread keeps its share of the particles from launch to launch, and so finds it in its own
   cache. Among few particles, or in Newton's work, shares would be too unequal. */
static bool keeps_shares(pf_kernel kernel, const pf_world *world) {
    enum { MANY_PARTICLES = 200 };
#define IS_KERNEL(name, grain) kernel == pf_kernel_##name ||
    return PF_SUBSTEP_KERNELS(IS_KERNEL) kernel == pf_kernel_store_grains ||
           kernel == pf_kernel_load_grains || kernel == pf_kernel_steer_grains ||
           kernel == pf_kernel_sample_grains ||
           (pf_works_on_segments(kernel) && world->grains.count >= MANY_PARTICLES);
}

static void launch(pf_backend *self, pf_kernel kernel, const pf_world *world, int64_t items,
                   int argument) {
#define GRAIN(name, grain) grain,
    static const int grains[PF_KERNEL_COUNT] = {PF_KERNELS(GRAIN) 1};
    const cpu_backend *cpu = (cpu_backend *)self;
    items = pf_items_due(kernel, world, items, argument);
    /* The sweep has done the other rows. */
    if (kernel == pf_kernel_bounce_walls && items) items = world->walls.mail_row_count;
    if (cpu->out_of_memory || !items) return;
    pf_cpu_kernel *run = cpu->variant->kernels[kernel];
    const int64_t grain = grains[kernel];
    const int threads = threads_for(cpu, items, grain);
    if (kernel == pf_kernel_collide_stream) {
        sweep_lattice(cpu, world, argument);
    } else if (threads == 1) {
        run_items(run, world, 0, items, argument);
    } else if (keeps_shares(kernel, world)) {
#pragma omp parallel num_threads(cpu->base.threads)
        {
            const int64_t rows = (items + PF_ROW - 1) / PF_ROW, part = omp_get_thread_num(),
                          parts = omp_get_num_threads(), end = rows * (part + 1) / parts * PF_ROW;
            run_items(run, world, rows * part / parts * PF_ROW, end < items ? end : items,
                      argument);
        }
    } else {
        /* Pieces that are whole grains, and enough of them to even out unequal items. */
        const int64_t piece = (items / (grain * 16 * threads) + 1) * grain;
#pragma omp parallel for schedule(dynamic) num_threads(cpu->base.threads)
        for (int64_t begin = 0; begin < items; begin += piece)
            run_items(run, world, begin, begin + piece < items ? begin + piece : items, argument);
    }
}

static void repeat(pf_backend *self, pf_step_recipe *recipe, void *context, int parity, int count) {
    (void)self;
    for (int i = 0; i < count; i++) recipe(context, (parity + i) & 1);
}

static void forget(pf_backend *self) {
    (void)self;
}

static void scan(pf_backend *self, int32_t *values, int32_t count) {
    (void)self;
    int64_t total = 0;
    for (int32_t i = 0; i < count; i++) {
        const int32_t value = values[i];
        values[i] = (int32_t)total;
        total += value;
    }
}

/* A counting sort: the keys are about as many as the items. */
static void sort(pf_backend *self, int32_t *keys, int32_t *values, int32_t count, int32_t largest) {
    int32_t *starts = calloc((size_t)largest + 1 + 2 * (size_t)count, sizeof *starts);
    if (!starts) {
        ((cpu_backend *)self)->out_of_memory = true;
        return;
    }
    int32_t *old_keys = starts + largest + 1, *old_values = old_keys + count;
    copy(self, old_keys, keys, count * sizeof *keys);
    copy(self, old_values, values, count * sizeof *values);
    for (int32_t i = 0; i < count; i++) starts[keys[i]]++;
    scan(self, starts, largest + 1);
    for (int32_t i = 0; i < count; i++) {
        const int32_t place = starts[old_keys[i]]++;
        keys[place] = old_keys[i];
        values[place] = old_values[i];
    }
    free(starts);
}

/* The key and counter are those that curand_init(seed, n, 0) sets up. */
static void draw_random(pf_backend *self, uint32_t seed, uint64_t first, int32_t count,
                        uint32_t *words) {
    (void)self;
    const philox4x32_key_t key = {{seed, 0}};
    for (int64_t i = 0; i < count; i++) {
        const uint64_t n = first + (uint64_t)i;
        const philox4x32_ctr_t counter = {{0, 0, (uint32_t)n, (uint32_t)(n >> 32)}};
        const philox4x32_ctr_t drawn = philox4x32(counter, key);
        memcpy(words + 4 * i, drawn.v, sizeof drawn.v);
    }
}

static bool fail_for_memory(pf_error *error) {
    error->status = PF_ERROR_MEMORY;
    strcpy(error->message, "out of memory");
    return false;
}

static bool wait_for(pf_backend *self, pf_error *error) {
    return !((cpu_backend *)self)->out_of_memory || fail_for_memory(error);
}

static void destroy(pf_backend *self) {
    free(self);
}

typedef struct {
    const char *key, *label;
    const pf_cpu_variant *variant;
    bool supported;
} instruction_set;

static bool choose_instructions(const char *wanted, instruction_set *chosen, pf_error *error) {
    const instruction_set sets[] = {
#ifdef __x86_64__
        {"avx512", "AVX-512", &pf_cpu_avx512,
         __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
             __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw")},
        {"avx2", "AVX2", &pf_cpu_avx2,
         __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
             __builtin_cpu_supports("bmi2")},
#endif
        {"portable", "portable code", &pf_cpu_portable, true}};
    error->status = PF_ERROR_INPUT;
    snprintf(error->message, sizeof error->message,
             "unknown instruction set \"%s\": use avx512, avx2 or portable", wanted ? wanted : "");
    for (size_t i = 0; i < sizeof sets / sizeof *sets; i++) {
        if (wanted && strcmp(wanted, sets[i].key) != 0) continue;
        *chosen = sets[i];
        if (chosen->supported) return true;
        error->status = PF_ERROR_DEVICE;
        snprintf(error->message, sizeof error->message, "this processor lacks %s", chosen->label);
    }
    return false;
}

pf_backend *pf_cpu_backend_create(int threads, const char *instructions, pf_error *error) {
    instruction_set set;
    if (!choose_instructions(instructions, &set, error)) return NULL;
    cpu_backend *cpu = calloc(1, sizeof *cpu);
    if (!cpu) {
        fail_for_memory(error);
        return NULL;
    }
    cpu->base = (pf_backend){.name = "cpu",
                             .allocate = allocate,
                             .release = release,
                             .free_bytes = free_bytes,
                             .upload = copy,
                             .download = copy,
                             .launch = launch,
                             .repeat = repeat,
                             .forget = forget,
                             .sort = sort,
                             .scan = scan,
                             .random = draw_random,
                             .wait = wait_for,
                             .destroy = destroy};
    cpu->variant = set.variant;
    cpu->base.threads = threads > 0 ? threads : omp_get_max_threads();
    snprintf(cpu->base.description, sizeof cpu->base.description, "%d thread%s, %s",
             cpu->base.threads, cpu->base.threads == 1 ? "" : "s", set.label);
    return &cpu->base;
}
