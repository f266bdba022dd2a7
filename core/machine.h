/* The machine that a run is on. harness/ describes it; results/ records it. */
#ifndef ORDEAL_CORE_MACHINE_H
#define ORDEAL_CORE_MACHINE_H

#include "core/counters.h"
#include <stdbool.h>

#include <stddef.h>
#include <stdint.h>

enum library {
    LIBRARY_HWLOC,
    LIBRARY_NUMA,
    LIBRARY_PAPI,
    LIBRARY_COUNT
};

extern const char *const library_names[LIBRARY_COUNT];

struct cpu {
    unsigned number; /* the operating system's */
    int numa_node;   /* or -1 */
};

enum {
    MAX_CPUS = 65536,
    MAX_CACHE_LEVEL = 5
};

/* Whether a CPU may be used; if not, the outermost limit that hides it. */
enum cpu_access {
    ACCESS_USABLE,
    ACCESS_NOT_LISTED,  /* by --cpus */
    ACCESS_NOT_IN_MASK, /* of affinity. Without hwloc, a cgroup's limit shows only as this */
    ACCESS_NOT_IN_CGROUP,
    ACCESS_COUNT
};

extern const char *const access_limits[ACCESS_COUNT]; /* for a person; the first is NULL */

/* A hardware thread. A core or a cache goes by the number of its first CPU. */
struct processor {
    struct cpu cpu;
    unsigned core;
    int package; /* or -1 */
    struct cache {
        bool exists;
        unsigned first_cpu;
        uint64_t bytes;        /* or 0 */
    } caches[MAX_CACHE_LEVEL]; /* those for data, from level 1 */
    unsigned strength;         /* on the scale that `kind_basis` names; 0 if unknown */
    unsigned kind;             /* indexes `kind_names` */
    enum cpu_access access;
};

struct numa_node {
    unsigned number;
    uint64_t bytes;
    bool has_memory, is_allowed; /* the latter, by the cgroup */
};

#define QEMU_NAME "QEMU"
#define UNNAMED_EMULATOR "unnamed" /* of --emulated */

struct machine {
    const char *arch, *cpu, *kernel;
    const char *name, *id; /* the id tells it from another of its kind, even one of its name */
    const char *microcode; /* or NULL */
    const char *emulator;  /* NULL for hardware */
    const char *timer;
    double timer_hz, timer_step;        /* both 0 if it may not be read; the step is in seconds */
    const char *flush;                  /* how lines are put out of the caches */
    const char *const *extension_names; /* the ISA's optional ones */
    size_t extension_count;
    uint32_t extensions;                  /* a bit for each that this CPU has */
    const char *libraries[LIBRARY_COUNT]; /* their versions; NULL for those left out of the build */
    unsigned cores, threads, numa_nodes;
    struct cpu *cpus; /* in order of use: one of each core, then their SMT siblings */
    size_t cpu_count;

    const char *topology_source;  /* "hwloc", "kernel", or the variable that gave hwloc one */
    bool is_foreign;              /* the topology is not that of the machine described above */
    struct processor *processors; /* all that are online, usable or not */
    size_t processor_count;
    struct numa_node *nodes; /* all of them, with or without CPUs and memory */
    size_t node_count;
    const char *const *kind_names; /* the strongest first; there are none unless it is hybrid */
    size_t kind_count;
    const char *kind_basis;           /* what tells the kinds apart, or NULL */
    struct counter_readings counters; /* what a run can count here */
    const char *unconfined;           /* why tests run without a seccomp filter here, or NULL */
};

/* The closest level of cache that the two share, or 0. */
unsigned processors_shared_level(const struct processor *a, const struct processor *b);

struct wire;
void wire_machine(struct wire *wire, struct machine *machine);

#endif
