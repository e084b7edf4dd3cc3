/* The teams of kernels/math/team.h: shuffles within a warp, and shared memory between warps. */
#ifndef PF_KERNELS_CUDA_TEAM_CUH
#define PF_KERNELS_CUDA_TEAM_CUH

#include <cuda_runtime.h>

#include "kernels/math/team.h"

/* nvcc also compiles each function for the host, where no team ever runs. */
#if defined(__CUDACC__) && !defined(__CUDA_ARCH__)
#define PF_ON_CARD 0
#else
#define PF_ON_CARD 1
#endif

enum { PF_MOST_WARPS = PF_WIDEST_TEAM / PF_WARP };

PF_HOT pf_team pf_team_of(int32_t size) {
#if PF_ON_CARD
    return {size, (int32_t)threadIdx.x & (size - 1)};
#else
    return {size, 0};
#endif
}

PF_HOT void pf_team_meet(void) {
#if PF_ON_CARD
    __syncthreads();
#endif
}

/* The value of the member whose number differs from this one's in the given bit, below a warp. */
template <typename Value> PF_HOT Value pf_partner_value(pf_team team, Value value, int bit) {
#if PF_ON_CARD
    const unsigned lanes = team.size >= PF_WARP
                               ? ~0U
                               : ((1U << team.size) - 1) << (threadIdx.x % PF_WARP - team.member);
    return __shfl_xor_sync(lanes, value, bit);
#else
    (void)team, (void)bit;
    return value;
#endif
}

/* Room for each warp's values. The caller's last meeting frees it for the next. */
template <typename Value> PF_HOT Value *pf_warps_board(void) {
#if PF_ON_CARD
    extern __shared__ double pf_shared_memory[];
    return reinterpret_cast<Value *>(pf_shared_memory);
#else
    return nullptr;
#endif
}

/* What a launch must give a block that is one team. */
enum { PF_BOARD_BYTES = PF_MOST_WARPS * PF_MOST_TEAM_SUMS * sizeof(double) };

template <bool greatest, typename Value> PF_HOT Value pf_combined(Value a, Value b) {
    return !greatest ? a + b : a > b ? a : b;
}

template <bool greatest, typename Value>
PF_HOT void pf_team_combine(pf_team team, Value *values, int count) {
    for (int bit = 1; bit < team.size && bit < PF_WARP; bit *= 2) {
        PF_UNROLL
        for (int i = 0; i < count; i++)
            values[i] = pf_combined<greatest>(values[i], pf_partner_value(team, values[i], bit));
    }
    if (team.size <= PF_WARP) return;
    Value *board = pf_warps_board<Value>();
    PF_UNROLL
    for (int i = 0; i < count; i++)
        if (team.member % PF_WARP == 0) board[team.member / PF_WARP * count + i] = values[i];
    pf_team_meet();
    PF_UNROLL
    for (int i = 0; i < count; i++) values[i] = board[i];
    for (int warp = 1; warp < team.size / PF_WARP; warp++) {
        PF_UNROLL
        for (int i = 0; i < count; i++)
            values[i] = pf_combined<greatest>(values[i], board[warp * count + i]);
    }
    pf_team_meet();
}

PF_HOT void pf_team_sum(pf_team team, float *values, int count) {
    pf_team_combine<false>(team, values, count);
}

PF_HOT void pf_team_sum_doubles(pf_team team, double *values, int count) {
    pf_team_combine<false>(team, values, count);
}

PF_HOT int64_t pf_team_max(pf_team team, int64_t value) {
    long long greatest = value;
    pf_team_combine<true>(team, &greatest, 1);
    return greatest;
}

PF_HOT int32_t pf_team_scan(pf_team team, int32_t value, int32_t *total) {
    int32_t before = 0;
    for (int bit = 1; bit < team.size && bit < PF_WARP; bit *= 2) {
        const int32_t other_half = pf_partner_value(team, value, bit);
        if (team.member & bit) before += other_half;
        value += other_half;
    }
    *total = value;
    if (team.size <= PF_WARP) return before;
    int32_t *board = pf_warps_board<int32_t>();
    if (team.member % PF_WARP == 0) board[team.member / PF_WARP] = value;
    pf_team_meet();
    *total = 0;
    for (int warp = 0; warp < team.size / PF_WARP; warp++) {
        if (warp == team.member / PF_WARP) before += *total;
        *total += board[warp];
    }
    pf_team_meet();
    return before;
}

#endif
