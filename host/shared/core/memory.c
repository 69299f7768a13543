#include "shared/core/memory.h"

#include "shared/util/integers.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

/* The number after `key` at the start of a line, or `missing`. */
static uint64_t read_field(const char *folder, const char *name, const char *key,
                           uint64_t missing) {
    char path[2 * PATH_MAX], line[256];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    if (!file) return missing;
    uint64_t value = missing;
    while (fgets(line, sizeof line, file))
        if (strncmp(line, key, strlen(key)) == 0) {
            char *end = NULL;
            uint64_t number = strtoull(line + strlen(key), &end, 10);
            if (end != line + strlen(key)) value = number;
            break;
        }
    fclose(file);
    return value;
}

static uint64_t room_under(uint64_t limit, uint64_t used) { return limit - least(limit, used); }

typedef struct cgroup_files {
    const char *mount, *limit, *usage, *reclaimable;
} cgroup_files;

static uint64_t cgroup_room(const char *root, const cgroup_files *files, char *group) {
    uint64_t room = UINT64_MAX;
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        *end = '\0';
        char folder[PATH_MAX];
        snprintf(folder, sizeof folder, "%s%s%s", root, files->mount, group);
        uint64_t used = room_under(read_field(folder, files->usage, "", 0),
                                   read_field(folder, "memory.stat", files->reclaimable, 0));
        room = least(room, room_under(read_field(folder, files->limit, "", UINT64_MAX), used));
    }
    return room;
}

static uint64_t container_room(const char *root) {
    static const cgroup_files version1 = {"/sys/fs/cgroup/memory", "memory.limit_in_bytes",
                                          "memory.usage_in_bytes", "total_inactive_file "};
    static const cgroup_files version2 = {"/sys/fs/cgroup", "memory.max", "memory.current",
                                          "inactive_file "};
    char line[PATH_MAX / 2];
    snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
    FILE *groups = fopen(line, "re");
    uint64_t room = UINT64_MAX;
    while (groups && fgets(line, sizeof line, groups)) {
        line[strcspn(line, "\n")] = '\0';
        char *controller = strstr(line, ":memory:");
        if (controller)
            room = least(room, cgroup_room(root, &version1, controller + strlen(":memory:")));
        else if (strncmp(line, "0::", 3) == 0)
            room = least(room, cgroup_room(root, &version2, line + 3));
    }
    if (groups) fclose(groups);
    return room;
}

static uint64_t resource_room(const char *root, int resource, const char *usage) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return UINT64_MAX;
    return room_under(limit.rlim_cur, 1024 * read_field(root, "proc/self/status", usage, 0));
}

uint64_t memory_available(const char *root) {
    uint64_t installed = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    uint64_t room = 1024 * read_field(root, "proc/meminfo", "MemAvailable:", installed / 2048);
    room = least(room, resource_room(root, RLIMIT_AS, "VmSize:"));
    room = least(room, resource_room(root, RLIMIT_DATA, "VmData:"));
    return least(room, container_room(root));
}

uint64_t memory_budget(const icx_options *options) {
    uint64_t available = memory_available("");
    return options->memory ? least(options->memory, available / 16 * 15) : available / 4 * 3;
}

icx_status memory_require(uint64_t bytes, const char *what, const icx_options *options) {
    enum { PROGRAM_BYTES = 4 << 20 };
    uint64_t budget = memory_budget(options), mib = divide_up(bytes + PROGRAM_BYTES, 1 << 20);
    if (bytes + PROGRAM_BYTES <= budget) return ICX_OK;
    if (mib << 20 <= memory_available("") / 16 * 15)
        return REFUSE("%s needs --memory %" PRIu64 "M or more", what, mib);
    return REFUSE("%s needs %" PRIu64 " MiB of memory, and this machine has %" PRIu64 " MiB free",
                  what, mib, memory_available("") >> 20);
}

void *memory_map(size_t size) {
    void *block = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block == MAP_FAILED) return NULL;
    madvise(block, size, MADV_HUGEPAGE);
    return block;
}

void memory_unmap(void *block, size_t size) {
    if (block) munmap(block, size);
}
