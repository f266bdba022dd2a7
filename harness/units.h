/*
 * Private to topology.c: the hardware threads, as hwloc sees them (units_hwloc.c) or as the kernel
 * lists them (units_kernel.c). A build takes one of the two, which also has topology_close.
 */
#ifndef ORDEAL_HARNESS_UNITS_H
#define ORDEAL_HARNESS_UNITS_H

#include "harness/topology.h"

struct units {
    struct unit {
        struct cpu cpu;
        unsigned core; /* the number of its core's first hardware thread */
        bool is_allowed;
    } * items;
    size_t count;
};

bool units_find(struct topology *topology, struct arena *arena, struct units *units,
                struct diag *diag);

/* Binds the calling thread. */
bool units_bind(const struct topology *topology, unsigned cpu, struct diag *diag);

#endif
