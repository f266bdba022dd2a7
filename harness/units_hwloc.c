#include "harness/units.h"

#include <errno.h>
#include <hwloc.h>
#include <string.h>

bool units_find(struct topology *topology, struct arena *arena, struct units *units,
                struct diag *diag)
{
    if (hwloc_topology_init(&topology->hwloc) != 0 || hwloc_topology_load(topology->hwloc) != 0)
        return diag_set(diag, DIAG_UNDECIDED, "hwloc cannot read this machine's topology: %s",
                        strerror(errno));
    int nodes = hwloc_get_nbobjs_by_type(topology->hwloc, HWLOC_OBJ_NUMANODE);
    topology->machine.numa_nodes = nodes > 0 ? (unsigned)nodes : 0;
    topology->machine.libraries[LIBRARY_HWLOC] = HWLOC_VERSION;

    hwloc_bitmap_t allowed = hwloc_bitmap_alloc();
    if (hwloc_get_cpubind(topology->hwloc, allowed, HWLOC_CPUBIND_THREAD) != 0)
        diag_set(diag, DIAG_UNDECIDED, "cannot tell which CPUs may be used: %s", strerror(errno));
    for (hwloc_obj_t unit = NULL;
         (unit = hwloc_get_next_obj_by_type(topology->hwloc, HWLOC_OBJ_PU, unit));) {
        hwloc_obj_t core = hwloc_get_ancestor_obj_by_type(topology->hwloc, HWLOC_OBJ_CORE, unit);
        *ARENA_APPEND(arena, units->items, units->count) =
            (struct unit){{unit->os_index, hwloc_bitmap_first(unit->nodeset)},
                          (unsigned)hwloc_bitmap_first((core ? core : unit)->cpuset),
                          hwloc_bitmap_isset(allowed, unit->os_index)};
    }
    hwloc_bitmap_free(allowed);
    return diag->kind == DIAG_NONE;
}

void topology_close(struct topology *topology)
{
    if (topology->hwloc)
        hwloc_topology_destroy(topology->hwloc);
}

/* On a topology from HWLOC_XMLFILE or HWLOC_SYNTHETIC, hwloc does nothing and reports success. */
bool units_bind(const struct topology *topology, unsigned cpu, struct diag *diag)
{
    if (!hwloc_topology_is_thissystem(topology->hwloc))
        return diag_set(diag, DIAG_UNDECIDED,
                        "cannot pin to CPU %u: hwloc was given another machine's topology", cpu);
    hwloc_obj_t unit = hwloc_get_pu_obj_by_os_index(topology->hwloc, cpu);
    if (hwloc_set_cpubind(topology->hwloc, unit->cpuset,
                          HWLOC_CPUBIND_THREAD | HWLOC_CPUBIND_STRICT) != 0)
        return diag_set(diag, DIAG_UNDECIDED, "cannot pin to CPU %u: %s", cpu, strerror(errno));
    return true;
}
