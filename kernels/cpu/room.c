/* How much more memory this process may take. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "kernels/cpu/memory.h"

enum { PATH_BYTES = 1024 };

/* Address space that goes to the threads' stacks and heaps, and to aligning arrays. */
static const size_t address_headroom = (size_t)160 << 20;

/* The number after `label` at the start of a line, times `unit`; SIZE_MAX if there is none. */
static size_t read_amount(const char *folder, const char *name, const char *label, size_t unit) {
    char line[2 * PATH_BYTES];
    snprintf(line, sizeof line, "%s/%s", folder, name);
    FILE *file = fopen(line, "r");
    if (!file) return SIZE_MAX;
    size_t amount = SIZE_MAX;
    while (amount == SIZE_MAX && fgets(line, sizeof line, file)) {
        if (strncmp(line, label, strlen(label)) != 0) continue;
        char *end;
        const size_t number = strtoull(line + strlen(label), &end, 10);
        if (end != line + strlen(label)) amount = number * unit;
    }
    fclose(file);
    return amount;
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Either may be unknown. */
static size_t left_of(size_t limit, size_t used) {
    return limit == SIZE_MAX || used == SIZE_MAX ? limit : limit - least(used, limit);
}

static size_t room_under(int resource, const char *label) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return SIZE_MAX;
    return left_of(left_of(limit.rlim_cur, address_headroom),
                   read_amount("/proc/self", "status", label, 1024));
}

/* Any group above the process's own may set the limit. Cached files give way, and do not count. */
static size_t room_in_groups(const char *mount, const char *group, const char *limit_name,
                             const char *use_label) {
    char folder[PATH_BYTES];
    snprintf(folder, sizeof folder, "%s%.*s", mount, (int)strcspn(group, "\n"), group);
    size_t room = SIZE_MAX;
    for (char *end = folder + strlen(folder); end && end >= folder + strlen(mount);
         end = strrchr(folder, '/')) {
        *end = '\0';
        room = least(room, left_of(read_amount(folder, limit_name, "", 1),
                                   read_amount(folder, "memory.stat", use_label, 1)));
    }
    return room;
}

size_t pf_cgroup_room(const char *membership, const char *mount) {
    char line[PATH_BYTES], old_mount[PATH_BYTES / 2];
    snprintf(old_mount, sizeof old_mount, "%s/memory", mount);
    size_t room = SIZE_MAX;
    FILE *file = fopen(membership, "r");
    while (file && fgets(line, sizeof line, file)) {
        const char *old = strstr(line, "memory:");
        if (strncmp(line, "0::", 3) == 0)
            room = least(room, room_in_groups(mount, line + 3, "memory.max", "anon "));
        else if (old)
            room = least(room, room_in_groups(old_mount, old + strlen("memory:"),
                                              "memory.limit_in_bytes", "total_rss "));
    }
    if (file) fclose(file);
    return room;
}

size_t pf_cpu_free_bytes(void) {
    return least(least(read_amount("/proc", "meminfo", "MemAvailable:", 1024),
                       pf_cgroup_room("/proc/self/cgroup", "/sys/fs/cgroup")),
                 least(room_under(RLIMIT_AS, "VmSize:"), room_under(RLIMIT_DATA, "VmData:")));
}
