#include "harness/topology.h"

#include "harness/machine.h"

#include <errno.h>
#include <hwloc.h>
#include <sched.h>
#include <string.h>

enum {
    MAX_CPU_NUMBER = 65535
};

/* list = range { "," range };  range = NUMBER [ "-" NUMBER ] */
static bool parse_list(const char *list, hwloc_bitmap_t wanted)
{
    struct diag ignored = {0};
    struct source source = {"", list, strlen(list)};
    struct scanner scan = scan_start(&source, &ignored);
    do {
        uint64_t first;
        if (!scan_number(&scan, &first))
            return false;
        uint64_t last = first;
        if ((scan_accept(&scan, "-") && !scan_number(&scan, &last)) || last < first ||
            last > MAX_CPU_NUMBER)
            return false;
        hwloc_bitmap_set_range(wanted, (unsigned)first, (int)last);
    } while (scan_accept(&scan, ","));
    return scan_done(&scan);
}

static bool narrow_to_list(hwloc_bitmap_t usable, const char *list, struct diag *diag)
{
    hwloc_bitmap_t wanted = hwloc_bitmap_alloc();
    char names[256];
    hwloc_bitmap_list_snprintf(names, sizeof names, usable);
    if (!parse_list(list, wanted))
        diag_set(diag, DIAG_INPUT, "--cpus takes a list such as 0,2-3, not '%s'", list);
    else if (!hwloc_bitmap_isincluded(wanted, usable))
        diag_set(diag, DIAG_INPUT, "cannot pin to CPUs %s: this process may use only %s", list,
                 names);
    hwloc_bitmap_copy(usable, wanted);
    hwloc_bitmap_free(wanted);
    return diag->kind == DIAG_NONE;
}

/* How many usable hardware threads come before this one in its core. */
static int rank_in_core(hwloc_topology_t hwloc, hwloc_obj_t unit, hwloc_const_bitmap_t usable)
{
    hwloc_obj_t core = hwloc_get_ancestor_obj_by_type(hwloc, HWLOC_OBJ_CORE, unit);
    int rank = 0;
    for (unsigned other = 0; core && other < unit->os_index; other++)
        rank += hwloc_bitmap_isset(core->cpuset, other) && hwloc_bitmap_isset(usable, other);
    return rank;
}

static void order_cpus(struct topology *topology, struct arena *arena, hwloc_const_bitmap_t usable)
{
    int wanted = hwloc_bitmap_weight(usable);
    for (int rank = 0; (int)topology->cpu_count < wanted && rank < wanted; rank++) {
        hwloc_obj_t unit = NULL;
        while ((unit = hwloc_get_next_obj_by_type(topology->hwloc, HWLOC_OBJ_PU, unit)))
            if (hwloc_bitmap_isset(usable, unit->os_index) &&
                rank_in_core(topology->hwloc, unit, usable) == rank)
                *ARENA_APPEND(arena, topology->cpus, topology->cpu_count) =
                    (struct cpu){unit->os_index, hwloc_bitmap_first(unit->nodeset)};
    }
}

static unsigned count_objects(const struct topology *topology, hwloc_obj_type_t type)
{
    int count = hwloc_get_nbobjs_by_type(topology->hwloc, type);
    return count > 0 ? (unsigned)count : 0;
}

bool topology_open(struct topology *topology, struct arena *arena, const char *list,
                   struct diag *diag)
{
    *topology = (struct topology){0};
    if (hwloc_topology_init(&topology->hwloc) != 0 || hwloc_topology_load(topology->hwloc) != 0)
        return diag_set(diag, DIAG_UNDECIDED, "hwloc cannot read this machine's topology: %s",
                        strerror(errno));
    topology->machine = machine_describe(arena);
    topology->machine.cores = count_objects(topology, HWLOC_OBJ_CORE);
    topology->machine.threads = count_objects(topology, HWLOC_OBJ_PU);
    topology->machine.numa_nodes = count_objects(topology, HWLOC_OBJ_NUMANODE);

    hwloc_bitmap_t usable = hwloc_bitmap_alloc();
    if (hwloc_get_cpubind(topology->hwloc, usable, HWLOC_CPUBIND_THREAD) != 0)
        diag_set(diag, DIAG_UNDECIDED, "cannot tell which CPUs may be used: %s", strerror(errno));
    hwloc_bitmap_and(usable, usable, hwloc_topology_get_topology_cpuset(topology->hwloc));
    if (!list || narrow_to_list(usable, list, diag))
        order_cpus(topology, arena, usable);
    hwloc_bitmap_free(usable);
    if (topology->cpu_count == 0)
        diag_set(diag, DIAG_UNDECIDED, "hwloc finds no CPU that this process may use");
    return diag->kind == DIAG_NONE;
}

void topology_close(struct topology *topology)
{
    if (topology->hwloc)
        hwloc_topology_destroy(topology->hwloc);
}

bool topology_pin(const struct topology *topology, unsigned cpu, struct diag *diag)
{
    /* On a topology from HWLOC_XMLFILE or HWLOC_SYNTHETIC, hwloc does nothing and reports success.
     */
    if (!hwloc_topology_is_thissystem(topology->hwloc))
        return diag_set(diag, DIAG_UNDECIDED,
                        "cannot pin to CPU %u: hwloc was given another machine's topology", cpu);
    hwloc_obj_t unit = hwloc_get_pu_obj_by_os_index(topology->hwloc, cpu);
    if (hwloc_set_cpubind(topology->hwloc, unit->cpuset,
                          HWLOC_CPUBIND_THREAD | HWLOC_CPUBIND_STRICT) != 0)
        return diag_set(diag, DIAG_UNDECIDED, "cannot pin to CPU %u: %s", cpu, strerror(errno));
    if (sched_getcpu() != (int)cpu)
        return diag_set(diag, DIAG_UNDECIDED, "cannot pin to CPU %u: the thread stays on CPU %d",
                        cpu, sched_getcpu());
    return true;
}
