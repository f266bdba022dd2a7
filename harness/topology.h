/* The CPUs that a run may use, and pinning to them, through hwloc. */
#ifndef ORDEAL_HARNESS_TOPOLOGY_H
#define ORDEAL_HARNESS_TOPOLOGY_H

#include "core/observed.h"

struct topology {
    struct hwloc_topology *hwloc;
    struct cpu *cpus; /* in order of use: one of each core, then their SMT siblings */
    size_t cpu_count;
    struct machine machine;
};

/*
 * Takes the CPUs in `list`, such as "0,2-3", or with NULL all that this process may use. Call
 * topology_close afterwards, even on a fault.
 */
bool topology_open(struct topology *topology, struct arena *arena, const char *list,
                   struct diag *diag);
void topology_close(struct topology *topology);

/* Pins the calling thread, and checks that it now runs there. */
bool topology_pin(const struct topology *topology, unsigned cpu, struct diag *diag);

#endif
