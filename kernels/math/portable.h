/* What lets one source serve as C11 and as CUDA device code. */
#ifndef PF_KERNELS_MATH_PORTABLE_H
#define PF_KERNELS_MATH_PORTABLE_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__CUDACC__)
#define PF_FN static __host__ __device__ __forceinline__
#define PF_HOT PF_FN
#define PF_COLD static __host__ __device__ __noinline__ __attribute__((unused))
#else
#define PF_FN static inline
/* For code that works on whole vector registers or must be specialised by its constants. */
#define PF_HOT static inline __attribute__((always_inline))
/* For long code that is called from several places. */
#define PF_COLD static __attribute__((noinline, unused))
#endif

#if defined(__CUDA_ARCH__) || defined(__clang__)
#define PF_UNROLL _Pragma("unroll")
#elif defined(__CUDACC__)
#define PF_UNROLL
#else
#define PF_UNROLL _Pragma("GCC unroll 32")
#endif

/* GCC unrolls a short loop before it looks for vectors, and then finds none. */
#if defined(__CUDACC__) || defined(__clang__)
#define PF_KEEP_LOOP
#else
#define PF_KEEP_LOOP _Pragma("GCC unroll 1")
#endif

#define PF_PI 3.14159265358979323846

/* Unlike fmin and fmax these are one instruction on every CPU. A NaN in `a` gives `b`. */
PF_FN double pf_min(double a, double b) {
    return a < b ? a : b;
}
PF_FN double pf_max(double a, double b) {
    return a > b ? a : b;
}
PF_FN double pf_clamp(double a, double low, double high) {
    return pf_min(pf_max(a, low), high);
}

#endif
