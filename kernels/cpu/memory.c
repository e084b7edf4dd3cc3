#include "kernels/cpu/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { LINE = 64, HUGE_PAGE = 1 << 21 };

/* Stands in the cache line before the memory. */
typedef struct {
    void *start;
    size_t mapped; /* 0 for memory from the heap */
} header;

/* Large blocks are mapped and left untouched, so each page lands by the thread that first uses it.
 */
void *pf_cpu_allocate(size_t bytes) {
    if (bytes > SIZE_MAX / 2) return NULL;
    header block = {NULL, 0};
    char *memory;
    if (bytes >= HUGE_PAGE) {
        block.mapped = bytes + 2 * (size_t)HUGE_PAGE;
        block.start =
            mmap(NULL, block.mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (block.start == MAP_FAILED) return NULL; /* NOLINT(performance-no-int-to-ptr) */
        memory = (char *)block.start + HUGE_PAGE - (uintptr_t)block.start % HUGE_PAGE;
        madvise(memory, bytes, MADV_HUGEPAGE);
    } else {
        if (posix_memalign(&block.start, LINE, bytes + LINE) != 0) return NULL;
        memory = memset((char *)block.start + LINE, 0, bytes);
    }
    memcpy(memory - LINE, &block, sizeof block);
    return memory;
}

void pf_cpu_release(void *memory) {
    if (!memory) return;
    header block;
    memcpy(&block, (char *)memory - LINE, sizeof block);
    if (block.mapped)
        munmap(block.start, block.mapped);
    else
        free(block.start);
}
