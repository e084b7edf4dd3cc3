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

/* The kernels below run as one block. */
enum { TEAM = PF_WIDEST_TEAM };

__global__ void pass_on(int32_t *values, bool meets) {
    int32_t *board = pf_warps_board<int32_t>();
    board[threadIdx.x] = (int32_t)threadIdx.x;
    if (meets) __syncthreads();
    values[threadIdx.x] = board[(threadIdx.x + 1) % TEAM];
}

/* Within a warp, where it often works on a card. */
__global__ void pass_on_after_shuffle(int32_t *values, bool meets) {
    values[TEAM + threadIdx.x] = 1;
    __shfl_xor_sync(~0U, 0, 1);
    if (meets) __syncthreads();
    values[threadIdx.x] = values[TEAM + (threadIdx.x ^ 1)];
}

__global__ void overwrite_what_all_read(int32_t *values, bool meets) {
    const int32_t seen = values[0];
    __shfl_xor_sync(~0U, 0, 1);
    if (meets) __syncthreads();
    if (threadIdx.x == 0) values[0] = seen + 1;
}

__global__ void read_board(int32_t *values, int32_t place, bool clears) {
    if (threadIdx.x) return;
    if (clears) pf_warps_board<int32_t>()[place] = 1;
    values[0] = pf_warps_board<int32_t>()[place];
}

__global__ void swap_with_partner(int32_t *values, unsigned lanes, unsigned leaver) {
    if (threadIdx.x == leaver) return;
    values[threadIdx.x] = __shfl_xor_sync(lanes, (int32_t)threadIdx.x, 1);
}

__global__ void meet(int32_t *values, unsigned leaver) {
    if (threadIdx.x == leaver) return;
    __syncthreads();
    values[threadIdx.x] = 1;
}

/* Of the numbers 1 to `size`. Each member leaves 1 if all that it got is right. */
__global__ void team_up(int32_t *values, int32_t size) {
    const pf_team team = pf_team_of(size);
    float sums[2] = {(float)team.member + 1, 1};
    int32_t total;
    pf_team_sum(team, sums, 2);
    const int32_t before = pf_team_scan(team, team.member + 1, &total);
    const bool right = pf_team_max(team, team.member) == size - 1 && sums[1] == (float)size &&
                       2 * total == size * (size + 1) && sums[0] == (float)total &&
                       2 * before == team.member * (team.member + 1);
    pf_atomic_add(values, right);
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
    template <typename... Parameters>
    int32_t run_team(void (*kernel)(int32_t *, Parameters...), Parameters... arguments) const {
        pf_cuda_run(cuda, "a trial", kernel, TEAM, TEAM, values, arguments...);
        return first();
    }
    void run_fill(int32_t *target, int32_t count = COUNT) const {
        run(fill, target, count);
    }
    int32_t first() const {
        int32_t value = 0;
        pf_error reported_later;
        cuda->base.download(&cuda->base, &value, values, sizeof value);
        cuda->base.wait(&cuda->base, &reported_later);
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

static bool missing_barrier(trial &t) {
    return t.run_team(pass_on, !t.planted) == 1;
}

static bool shuffle_as_barrier(trial &t) {
    return t.run_team(pass_on_after_shuffle, !t.planted) == 1;
}

static bool early_overwrite(trial &t) {
    return t.run_team(overwrite_what_all_read, !t.planted) == 1;
}

static bool uncleared_board(trial &t) {
    return t.run_team(read_board, 0, !t.planted) == 1;
}

static bool board_overrun(trial &t) {
    return t.run_team(read_board, (int32_t)(PF_BOARD_BYTES / 4 - !t.planted), true) == 1;
}

static bool narrow_mask(trial &t) {
    return t.run_team(swap_with_partner, t.planted ? ~2U : ~0U, ~0U) == 1;
}

static bool lane_leaves(trial &t) {
    return t.run_team(swap_with_partner, ~0U, t.planted ? 37U : ~0U) == 1;
}

static bool thread_leaves(trial &t) {
    return t.run_team(meet, t.planted ? 37U : ~0U) == 1;
}

/* The fault is a team of two warps that is not a whole block. */
static bool teams(trial &t) {
    int32_t threads = 0;
    for (int32_t size = 8; size <= TEAM; size *= 2, threads += TEAM)
        pf_cuda_run(t.cuda, "a trial", team_up, TEAM, size > PF_WARP && !t.planted ? size : TEAM,
                    t.values, size);
    return t.first() == threads;
}

int main(int argc, char **argv) {
#define TRIAL(name) \
    { #name, name }
    const std::pair<const char *, bool (*)(trial &)> trials[] = {
        TRIAL(lost_update),     TRIAL(shift_in_place),     TRIAL(depends_on_order),
        TRIAL(missing_wait),    TRIAL(host_read),          TRIAL(host_pointer),
        TRIAL(overrun),         TRIAL(uncleared),          TRIAL(block_too_large),
        TRIAL(wait_in_capture), TRIAL(stale_graph),        TRIAL(allocation_in_capture),
        TRIAL(missing_barrier), TRIAL(shuffle_as_barrier), TRIAL(early_overwrite),
        TRIAL(uncleared_board), TRIAL(board_overrun),      TRIAL(narrow_mask),
        TRIAL(lane_leaves),     TRIAL(thread_leaves),      TRIAL(teams)};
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
