/* A machine's processors, caches and nodes, as hwloc finds them. */
#include "harness/units.h"

#include "core/placement.h"

#include <errno.h>
#include <hwloc.h>
#include <stdlib.h>
#include <string.h>

#if HWLOC_API_VERSION < 0x00020400
#error "kinds of cores need hwloc 2.4; or build with `make WITHOUT=hwloc`"
#endif

/* hwloc reads these variables itself, but passes over a faulty one and describes this machine. */
static bool load_from_source(struct topology *topology, struct diag *diag)
{
    static const struct {
        const char *variable;
        int (*set)(hwloc_topology_t hwloc, const char *value);
    } sources[] = {{"HWLOC_SYNTHETIC", hwloc_topology_set_synthetic},
                   {"HWLOC_XMLFILE", hwloc_topology_set_xml}};
    topology->machine.topology_source = "hwloc";
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        const char *value = getenv(sources[i].variable);
        if (!value || !*value)
            continue;
        topology->machine.topology_source = sources[i].variable;
        return (sources[i].set(topology->hwloc, value) == 0 &&
                hwloc_topology_load(topology->hwloc) == 0) ||
               diag_set(diag, DIAG_INPUT, "hwloc finds no topology in %s='%s'", sources[i].variable,
                        value);
    }
    return hwloc_topology_load(topology->hwloc) == 0 ||
           diag_set(diag, DIAG_UNDECIDED, "hwloc cannot read this machine's topology: %s",
                    strerror(errno));
}

/* What a cgroup hides is kept, so that an error can say that it is hidden and not absent. */
static bool load(struct topology *topology, struct diag *diag)
{
    if (hwloc_topology_init(&topology->hwloc) != 0 ||
        hwloc_topology_set_flags(topology->hwloc, HWLOC_TOPOLOGY_FLAG_INCLUDE_DISALLOWED) != 0)
        return diag_set(diag, DIAG_UNDECIDED, "cannot start hwloc: %s", strerror(errno));
    return load_from_source(topology, diag);
}

static void find_nodes(struct machine *machine, struct arena *arena, hwloc_topology_t hwloc)
{
    hwloc_const_nodeset_t allowed = hwloc_topology_get_allowed_nodeset(hwloc);
    for (unsigned number = 0; number < MAX_NODES; number++) {
        hwloc_obj_t node = hwloc_get_numanode_obj_by_os_index(hwloc, number);
        if (!node)
            continue;
        uint64_t bytes = node->attr->numanode.local_memory;
        bool is_allowed = hwloc_bitmap_isset(allowed, number);
        *ARENA_APPEND(arena, machine->nodes, machine->node_count) =
            (struct numa_node){number, bytes, bytes > 0, is_allowed};
        machine->numa_nodes += is_allowed;
    }
}

/*
 * hwloc counts a node that has only memory (HBM, CXL) as local to the CPUs near it. A CPU's own is
 * the one that is local to the fewest, and among those the first, as Linux numbers them.
 */
static int node_of(hwloc_topology_t hwloc, hwloc_obj_t unit)
{
    hwloc_obj_t own = NULL;
    for (hwloc_obj_t node = NULL;
         (node = hwloc_get_next_obj_by_type(hwloc, HWLOC_OBJ_NUMANODE, node));) {
        if (!hwloc_bitmap_isset(node->cpuset, unit->os_index))
            continue;
        int excess = own ? hwloc_bitmap_weight(node->cpuset) - hwloc_bitmap_weight(own->cpuset) : 0;
        if (!own || excess < 0 || (excess == 0 && node->os_index < own->os_index))
            own = node;
    }
    return own && own->os_index < MAX_NODES ? (int)own->os_index : -1;
}

static struct processor processor_of(hwloc_topology_t hwloc, hwloc_obj_t unit)
{
    struct processor processor = {
        .cpu = {unit->os_index, node_of(hwloc, unit)}, .core = unit->os_index, .package = -1};
    for (hwloc_obj_t above = unit->parent; above; above = above->parent) {
        unsigned first = (unsigned)hwloc_bitmap_first(above->cpuset);
        if (above->type == HWLOC_OBJ_CORE)
            processor.core = first;
        else if (above->type == HWLOC_OBJ_PACKAGE)
            processor.package = (int)(above->os_index == HWLOC_UNKNOWN_INDEX ? above->logical_index
                                                                             : above->os_index);
        else if (hwloc_obj_type_is_dcache(above->type) &&
                 above->attr->cache.depth - 1 < MAX_CACHE_LEVEL)
            processor.caches[above->attr->cache.depth - 1] =
                (struct cache){true, first, above->attr->cache.size};
    }
    return processor;
}

struct core_kind {
    int efficiency; /* hwloc's rank, or -1 */
    unsigned info_count;
    struct hwloc_info_s *infos;
};

static const char *info_of(const struct core_kind *kind, const char *name)
{
    for (unsigned i = 0; i < kind->info_count; i++)
        if (strcmp(kind->infos[i].name, name) == 0)
            return kind->infos[i].value;
    return NULL;
}

/*
 * hwloc also makes kinds of like cores that only boost to different frequencies. So its own rank
 * counts only where nothing better is said of a kind.
 */
static unsigned strength_of(const struct core_kind *kind, const char **basis)
{
    const char *value = info_of(kind, "CoreType");
    if (value) {
        *basis = BASIS_CORE_TYPE;
        return strcmp(value, "IntelCore") == 0   ? STRENGTH_CORE
               : strcmp(value, "IntelAtom") == 0 ? STRENGTH_ATOM
                                                 : STRENGTH_LOW_POWER;
    }
    value = info_of(kind, "LinuxCapacity");
    if (value) {
        *basis = BASIS_CAPACITY;
        return (unsigned)strtoul(value, NULL, 10);
    }
    value = info_of(kind, "FrequencyMaxMHz");
    if (value) {
        *basis = "highest frequency";
        return (unsigned)strtoul(value, NULL, 10);
    }
    *basis = "hwloc's rank";
    return (unsigned)kind->efficiency + 1;
}

static void find_strength(struct machine *machine, hwloc_topology_t hwloc, hwloc_obj_t unit,
                          struct processor *processor)
{
    struct core_kind kind;
    int index = hwloc_cpukinds_get_by_cpuset(hwloc, unit->cpuset, 0);
    if (index >= 0 && hwloc_cpukinds_get_info(hwloc, (unsigned)index, NULL, &kind.efficiency,
                                              &kind.info_count, &kind.infos, 0) == 0)
        processor->strength = strength_of(&kind, &machine->kind_basis);
}

static void find_processors(struct machine *machine, struct arena *arena, hwloc_topology_t hwloc,
                            hwloc_const_cpuset_t mask)
{
    hwloc_const_cpuset_t cgroup = hwloc_topology_get_allowed_cpuset(hwloc);
    for (hwloc_obj_t unit = NULL; (unit = hwloc_get_next_obj_by_type(hwloc, HWLOC_OBJ_PU, unit));) {
        if (unit->os_index >= MAX_CPUS)
            continue;
        struct processor processor = processor_of(hwloc, unit);
        processor.access = !hwloc_bitmap_isset(cgroup, unit->os_index) ? ACCESS_NOT_IN_CGROUP
                           : !hwloc_bitmap_isset(mask, unit->os_index) ? ACCESS_NOT_IN_MASK
                                                                       : ACCESS_USABLE;
        find_strength(machine, hwloc, unit, &processor);
        *ARENA_APPEND(arena, machine->processors, machine->processor_count) = processor;
    }
}

bool units_find(struct topology *topology, struct arena *arena, struct diag *diag)
{
    if (!load(topology, diag))
        return false;
    struct machine *machine = &topology->machine;
    machine->libraries[LIBRARY_HWLOC] = HWLOC_VERSION;
    machine->is_foreign = !hwloc_topology_is_thissystem(topology->hwloc);
    find_nodes(machine, arena, topology->hwloc);

    hwloc_bitmap_t mask = hwloc_bitmap_alloc();
    if (hwloc_get_cpubind(topology->hwloc, mask, HWLOC_CPUBIND_THREAD) != 0)
        diag_set(diag, DIAG_UNDECIDED, "cannot tell which CPUs may be used: %s", strerror(errno));
    find_processors(machine, arena, topology->hwloc, mask);
    hwloc_bitmap_free(mask);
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
