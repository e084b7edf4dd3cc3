/* Small CUDA programs, each sound or with one planted fault, to show what the stand-in catches.
   Usage: standin-planted NAME [planted]. It exits with 1 on a wrong result or a CUDA error. */
#include <cstdio>
#include <cstring>

#include "kernels/cuda/device.cuh"

enum { COUNT = 300 };

__global__ void fill(int32_t *values, int32_t count) {
    if (pf_cuda_item() < count) values[pf_cuda_item()] = 1;
}

__global__ void total(int32_t *values, bool plain) {
    if (pf_cuda_item() >= COUNT) return;
    if (plain)
        values[0]++;
    else
        pf_atomic_add(values, 1);
}

__global__ void shift(int32_t *to, const int32_t *from) {
    if (pf_cuda_item() < COUNT) to[pf_cuda_item()] = from[(pf_cuda_item() + 1) % COUNT];
}

__global__ void note_last(int32_t *values) {
    if (pf_cuda_item() < COUNT) pf_shared_write(values, (int32_t)pf_cuda_item());
}

struct trial {
    pf_cuda_backend *cuda;
    bool planted;
    int32_t *values;

    int32_t *allocate() const {
        return static_cast<int32_t *>(cuda->base.allocate(&cuda->base, COUNT * sizeof *values));
    }
    template <typename... Parameters>
    void run(void (*kernel)(Parameters...), Parameters... arguments) const {
        pf_cuda_run(cuda, "a trial", kernel, COUNT, PF_CUDA_BLOCK, arguments...);
    }
    void run_fill(int32_t *target, int32_t count = COUNT) const {
        run(fill, target, count);
    }
    int32_t first() const {
        int32_t value = 0;
        cuda->base.download(&cuda->base, &value, values, sizeof value);
        return value;
    }
};

static bool lost_update(trial &t) {
    t.run(total, t.values, t.planted);
    return t.first() == COUNT;
}

/* Every value is the same, so no order of the threads gives a wrong result. */
static bool shift_in_place(trial &t) {
    int32_t *from = t.planted ? t.values : t.allocate();
    t.run_fill(from);
    t.run(shift, t.values, static_cast<const int32_t *>(from));
    return t.first() == 1;
}

static bool depends_on_order(trial &t) {
    int32_t results[2];
    for (int32_t &result : results) {
        t.planted ? t.run(note_last, t.values) : t.run_fill(t.values);
        result = t.first();
    }
    return results[0] == results[1];
}

static bool missing_wait(trial &t) {
    static int32_t value;
    t.run_fill(t.values);
    cudaMemcpyAsync(&value, t.values, sizeof value, cudaMemcpyDeviceToHost, t.cuda->stream);
    if (!t.planted) cudaStreamSynchronize(t.cuda->stream);
    return value == 1;
}

static bool host_read(trial &t) {
    t.run_fill(t.values);
    cudaStreamSynchronize(t.cuda->stream);
    return (t.planted ? t.values[0] : t.first()) == 1;
}

static bool host_pointer(trial &t) {
    int32_t on_host[COUNT];
    t.run_fill(t.planted ? on_host : t.values);
    return t.first() == 1;
}

static bool overrun(trial &t) {
    t.run_fill(t.values, COUNT + t.planted);
    return t.first() == 1;
}

static bool uncleared(trial &t) {
    if (t.planted) cudaMalloc(reinterpret_cast<void **>(&t.values), sizeof *t.values);
    return t.first() == 0;
}

static bool block_too_large(trial &t) {
    pf_cuda_run(t.cuda, "a trial", fill, COUNT, 1024 + t.planted, t.values, (int32_t)COUNT);
    return t.first() == 1;
}

static bool replay(trial &t, pf_step_recipe *recipe) {
    t.cuda->base.repeat(&t.cuda->base, recipe, &t, 0, 1);
    return t.first() == 1;
}

static void fill_step(void *context, int) {
    const trial &t = *static_cast<trial *>(context);
    t.run_fill(t.values);
}

static bool wait_in_capture(trial &t) {
    return replay(t, [](void *context, int parity) {
        const trial &inner = *static_cast<trial *>(context);
        fill_step(context, parity);
        if (inner.planted) cudaStreamSynchronize(inner.cuda->stream);
    });
}

static bool allocation_in_capture(trial &t) {
    return replay(t, [](void *context, int parity) {
        const trial &inner = *static_cast<trial *>(context);
        if (inner.planted) inner.allocate();
        fill_step(context, parity);
    });
}

static bool stale_graph(trial &t) {
    replay(t, fill_step);
    t.cuda->base.release(&t.cuda->base, std::exchange(t.values, t.allocate()));
    if (!t.planted) t.cuda->base.forget(&t.cuda->base);
    return replay(t, fill_step);
}

int main(int argc, char **argv) {
#define TRIAL(name) \
    { #name, name }
    const std::pair<const char *, bool (*)(trial &)> trials[] = {
        TRIAL(lost_update),     TRIAL(shift_in_place), TRIAL(depends_on_order),
        TRIAL(missing_wait),    TRIAL(host_read),      TRIAL(host_pointer),
        TRIAL(overrun),         TRIAL(uncleared),      TRIAL(block_too_large),
        TRIAL(wait_in_capture), TRIAL(stale_graph),    TRIAL(allocation_in_capture)};
    pf_error error = {PF_OK, "wrong result"};
    pf_backend *backend = pf_cuda_backend_create(0, &error);
    for (const auto &[name, attempt] : trials) {
        if (!backend || argc < 2 || strcmp(name, argv[1]) != 0) continue;
        trial t = {pf_cuda_enter(backend), argc > 2, nullptr};
        t.values = t.allocate();
        const bool right = attempt(t);
        if (backend->wait(backend, &error) && right) return 0;
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    return 2;
}
