/* The machine that a run is on, the CPUs that it may use, and pinning to them. */
#ifndef ORDEAL_HARNESS_TOPOLOGY_H
#define ORDEAL_HARNESS_TOPOLOGY_H

#include "core/observed.h"

struct topology {
    struct hwloc_topology *hwloc; /* NULL in a build without it */
    struct machine machine;
};

/*
 * Takes the CPUs in `list`, such as "0,2-3", or with NULL all that this process may use. Call
 * topology_close afterwards, even on a fault. No other thread may be running.
 */
bool topology_open(struct topology *topology, struct arena *arena, const char *list,
                   struct diag *diag);
void topology_close(struct topology *topology);

/* Pins the calling thread, and checks that it now runs there. */
bool topology_pin(const struct topology *topology, unsigned cpu, struct diag *diag);

#endif
