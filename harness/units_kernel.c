/* Where /sys is not mounted, each CPU that may be used counts as a core, on no known node. */
#include "harness/units.h"

#include <errno.h>
#include <glob.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_CPUS = 8192
};

#define CPU_FOLDER "/sys/devices/system/cpu/cpu%u/"

typedef cpu_set_t cpu_mask[MAX_CPUS / CPU_SETSIZE];

/* The first of the list, or -1 for a CPU that is absent or off. */
static int first_sibling(struct arena *arena, unsigned cpu)
{
    struct diag absent = {0};
    const struct source *list = source_read(
        arena, arena_printf(arena, CPU_FOLDER "topology/thread_siblings_list", cpu), &absent);
    return list ? (int)strtol(list->text, NULL, 10) : -1;
}

/* How many paths match; `last` is set to the number that the last one ends in, if any does. */
static unsigned count_matches(const char *pattern, int *last)
{
    glob_t found = {0};
    size_t count = glob(pattern, 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    if (count) {
        const char *name = strrchr(found.gl_pathv[count - 1], '/');
        *last = (int)strtol(name + strcspn(name, "0123456789"), NULL, 10);
    }
    globfree(&found);
    return (unsigned)count;
}

bool units_find(struct topology *topology, struct arena *arena, struct units *units,
                struct diag *diag)
{
    cpu_mask allowed = {0};
    if (sched_getaffinity(0, sizeof allowed, allowed) != 0)
        return diag_set(diag, DIAG_UNDECIDED, "cannot tell which CPUs may be used: %s",
                        strerror(errno));
    int ignored;
    unsigned listed = count_matches("/sys/devices/system/cpu/cpu[0-9]*", &ignored);
    topology->machine.numa_nodes = count_matches("/sys/devices/system/node/node[0-9]*", &ignored);
    for (unsigned cpu = 0; cpu < MAX_CPUS; cpu++) {
        bool is_allowed = CPU_ISSET_S(cpu, sizeof allowed, allowed);
        int core = is_allowed || cpu < listed ? first_sibling(arena, cpu) : -1, node = -1;
        if (!is_allowed && core < 0)
            continue;
        count_matches(arena_printf(arena, CPU_FOLDER "node[0-9]*", cpu), &node);
        *ARENA_APPEND(arena, units->items, units->count) =
            (struct unit){{cpu, node}, core < 0 ? cpu : (unsigned)core, is_allowed};
    }
    return true;
}

void topology_close(struct topology *topology)
{
    (void)topology;
}

bool units_bind(const struct topology *topology, unsigned cpu, struct diag *diag)
{
    (void)topology;
    cpu_mask only = {0};
    CPU_SET_S(cpu, sizeof only, only);
    return sched_setaffinity(0, sizeof only, only) == 0 ||
           diag_set(diag, DIAG_UNDECIDED, "cannot pin to CPU %u: %s", cpu, strerror(errno));
}
