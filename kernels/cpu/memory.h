/* Zeroed host memory, aligned to a cache line, on huge pages where it is large. */
#ifndef PF_KERNELS_CPU_MEMORY_H
#define PF_KERNELS_CPU_MEMORY_H

#include <stddef.h>

void *pf_cpu_allocate(size_t bytes);
void pf_cpu_release(void *memory);

/* What the process can take without swapping or meeting its container's limit. */
size_t pf_cpu_free_bytes(void);

/* Under the control groups, of either version, that a file like /proc/self/cgroup names. SIZE_MAX
   if they set no limit. */
size_t pf_cgroup_room(const char *membership, const char *mount);

#endif
