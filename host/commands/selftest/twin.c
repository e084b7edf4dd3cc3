#include "host/commands/selftest/twin.h"

#include <stdlib.h>
#include <string.h>

#include "host/commands/selftest/compare.h"
#include "host/commands/selftest/plain.h"

/* The callers hold the card's pointers. `before` is what both sides held before the call. */
typedef struct {
    char *card, *cpu, *before, *fetched;
    size_t bytes;
} mirror;

typedef struct {
    pf_backend base, *card, *cpu;
    pf_check_record *records;
    pf_comparison comparison;
    int mirror_count;
    mirror mirrors[2 * PF_MAX_ARRAYS];
} twin_backend;

static mirror *mirror_of(twin_backend *twin, const void *on_card) {
    for (mirror *array = twin->mirrors; array < twin->mirrors + twin->mirror_count; array++)
        if ((uintptr_t)on_card - (uintptr_t)array->card < array->bytes) return array;
    return NULL;
}

static void *on_cpu(twin_backend *twin, const void *on_card) {
    const mirror *array = mirror_of(twin, on_card);
    return array ? array->cpu + ((const char *)on_card - array->card) : NULL;
}

/* No number in a world looks like an address on the card, so whatever does is a pointer. */
static pf_world world_on_cpu(twin_backend *twin, const pf_world *world) {
    void *words[sizeof *world / sizeof(void *)];
    memcpy(words, world, sizeof words);
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        if (mirror_of(twin, words[i])) words[i] = on_cpu(twin, words[i]);
    pf_world translated;
    memcpy(&translated, words, sizeof words);
    return translated;
}

/* True if the call changed the array on either side. */
static bool reconcile(twin_backend *twin, const pf_world *world, const mirror *array) {
    twin->card->download(twin->card, array->fetched, array->card, array->bytes);
    pf_error reported_later;
    twin->card->wait(twin->card, &reported_later);
    const bool differs = memcmp(array->cpu, array->fetched, array->bytes) != 0,
               changed = memcmp(array->cpu, array->before, array->bytes) != 0;
    if (differs) {
        pf_compare_array(&twin->comparison, world, array->cpu, array->fetched, array->bytes);
        twin->card->upload(twin->card, array->card, array->cpu, array->bytes);
    }
    if (changed) memcpy(array->before, array->cpu, array->bytes);
    return differs || changed;
}

static void judge(twin_backend *twin, int check, const pf_world *world) {
    const pf_world no_world = {0};
    pf_check_record *record = &twin->records[check];
    bool acted = false;
    twin->comparison.worst = 0;
    for (int i = 0; i < twin->mirror_count; i++)
        acted |= reconcile(twin, world ? world : &no_world, &twin->mirrors[i]);
    record->calls += acted;
    if (twin->comparison.worst <= 1)
        record->worst = pf_max(record->worst, twin->comparison.worst);
    else if (record->wrong_calls++ == 0)
        memcpy(record->evidence, twin->comparison.evidence, sizeof record->evidence);
}

static void *allocate(pf_backend *self, size_t bytes) {
    twin_backend *twin = (twin_backend *)self;
    if (twin->mirror_count == sizeof twin->mirrors / sizeof *twin->mirrors) return NULL;
    bytes += bytes == 0;
    const size_t pitch = (bytes / sizeof(pf_quad) + 1) * sizeof(pf_quad);
    char *copies = calloc(3, pitch);
    char *card = copies ? twin->card->allocate(twin->card, bytes) : NULL;
    if (card)
        twin->mirrors[twin->mirror_count++] =
            (mirror){card, copies, copies + pitch, copies + 2 * pitch, bytes};
    else
        free(copies);
    return card;
}

static void release(pf_backend *self, void *memory) {
    twin_backend *twin = (twin_backend *)self;
    mirror *array = mirror_of(twin, memory);
    if (!array) return;
    twin->card->release(twin->card, memory);
    free(array->cpu);
    *array = twin->mirrors[--twin->mirror_count];
}

static size_t free_bytes(pf_backend *self) {
    pf_backend *card = ((twin_backend *)self)->card;
    return card->free_bytes(card);
}

static void upload(pf_backend *self, void *device, const void *host, size_t bytes) {
    twin_backend *twin = (twin_backend *)self;
    const mirror *array = mirror_of(twin, device);
    if (!array) return;
    twin->card->upload(twin->card, device, host, bytes);
    memcpy(array->cpu + ((char *)device - array->card), host, bytes);
    memcpy(array->before + ((char *)device - array->card), host, bytes);
}

static void download(pf_backend *self, void *host, const void *device, size_t bytes) {
    pf_backend *card = ((twin_backend *)self)->card;
    card->download(card, host, device, bytes);
}

static void launch(pf_backend *self, pf_kernel kernel, const pf_world *world, int64_t items,
                   int argument) {
    twin_backend *twin = (twin_backend *)self;
    const pf_world translated = world_on_cpu(twin, world);
    twin->card->launch(twin->card, kernel, world, items, argument);
    pf_run_plainly(kernel, &translated, items, argument);
    judge(twin, kernel, &translated);
}

static void repeat(pf_backend *self, pf_step_recipe *recipe, void *context, int parity, int count) {
    (void)self;
    for (int i = 0; i < count; i++) recipe(context, (parity + i) & 1);
}

static void forget(pf_backend *self) {
    (void)self;
}

static void sort(pf_backend *self, int32_t *keys, int32_t *values, int32_t count, int32_t largest) {
    twin_backend *twin = (twin_backend *)self;
    twin->card->sort(twin->card, keys, values, count, largest);
    twin->cpu->sort(twin->cpu, on_cpu(twin, keys), on_cpu(twin, values), count, largest);
    judge(twin, PF_CHECK_SORT, NULL);
}

static void scan(pf_backend *self, int32_t *values, int32_t count) {
    twin_backend *twin = (twin_backend *)self;
    twin->card->scan(twin->card, values, count);
    twin->cpu->scan(twin->cpu, on_cpu(twin, values), count);
    judge(twin, PF_CHECK_SCAN, NULL);
}

static void draw_random(pf_backend *self, uint32_t seed, uint64_t first, int32_t count,
                        uint32_t *words) {
    twin_backend *twin = (twin_backend *)self;
    twin->card->random(twin->card, seed, first, count, words);
    twin->cpu->random(twin->cpu, seed, first, count, on_cpu(twin, words));
    judge(twin, PF_CHECK_RANDOM, NULL);
}

static bool wait_for(pf_backend *self, pf_error *error) {
    const twin_backend *twin = (twin_backend *)self;
    return twin->card->wait(twin->card, error) && twin->cpu->wait(twin->cpu, error);
}

static void destroy(pf_backend *self) {
    twin_backend *twin = (twin_backend *)self;
    twin->card->destroy(twin->card);
    twin->cpu->destroy(twin->cpu);
    free(twin);
}

pf_backend *pf_twin_create(pf_backend *card, pf_check_record records[PF_CHECK_COUNT],
                           pf_error *error) {
    twin_backend *twin = calloc(1, sizeof *twin);
    pf_backend *cpu = twin ? pf_cpu_backend_create(1, NULL, error) : NULL;
    if (!cpu) {
        free(twin);
        (void)pf_fail_memory(error);
        return NULL;
    }
    twin->base = (pf_backend){.name = card->name,
                              .wide_teams = card->wide_teams,
                              .allocate = allocate,
                              .release = release,
                              .free_bytes = free_bytes,
                              .upload = upload,
                              .download = download,
                              .launch = launch,
                              .repeat = repeat,
                              .forget = forget,
                              .sort = sort,
                              .scan = scan,
                              .random = draw_random,
                              .wait = wait_for,
                              .destroy = destroy};
    twin->card = card;
    twin->cpu = cpu;
    twin->records = records;
    return &twin->base;
}
