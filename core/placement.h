/* Where a test's threads and memory are asked to go, and where they went: docs/placement.md. */
#ifndef ORDEAL_CORE_PLACEMENT_H
#define ORDEAL_CORE_PLACEMENT_H

#include "core/arena.h"
#include "core/machine.h"

#include <stdbool.h>

/* How CPUs stand to each other. Also bit numbers, in the order of placement_names. */
enum placement_label {
    PLACE_SMT,
    PLACE_CACHE,
    PLACE_CORE,
    PLACE_NUMA,
    PLACE_PACKAGE,
    PLACE_CHOICES,                /* those above can be asked for */
    PLACE_SINGLE = PLACE_CHOICES, /* one CPU */
    PLACE_MIXED,                  /* its pairs of CPUs differ; only the default can be so */
    PLACE_COUNT
};

extern const char *const placement_names[PLACE_COUNT];

/* These two requests hold no pointers, so WIRE sends them whole. Zeroed, each is the default. */
struct placement_request {
    unsigned labels; /* a bit for each that was named */
    bool is_all;
    bool is_pairs; /* every two usable CPUs */
};

enum {
    MAX_NODES = 1024 /* the kernel's own limit */
};

enum memory_policy {
    MEMORY_INHERITED, /* the process's own */
    MEMORY_LOCAL,
    MEMORY_INTERLEAVE,
    MEMORY_BIND
};

struct memory_request {
    enum memory_policy policy;
    bool has_nodes; /* without, interleaving is over all that are allowed */
    bool nodes[MAX_NODES];
};

#define PLACEMENT_SYNTAX "all, pairs, or some of smt,cache,core,numa,package"
#define MEMORY_SYNTAX "local, interleave, interleave:NODES or bind:NODES"

bool placement_parse(const char *text, struct placement_request *request);
bool memory_request_parse(const char *text, struct memory_request *request);

/* As the option would be written; NULL for the default. */
const char *placement_request_string(struct arena *arena, const struct placement_request *request);
const char *memory_request_string(struct arena *arena, const struct memory_request *request);

/* The nodes that held pages of a test's memory. Zeroed, it says that nobody looked. */
struct residence {
    bool is_known;
    int error; /* the errno with which the kernel declined to say, or 0 */
    bool nodes[MAX_NODES];
};

/* The CPUs of one run of a test. */
struct placement {
    enum placement_label label;
    unsigned also;        /* a bit for each other label that was asked for and gave these CPUs */
    unsigned cache_level; /* of the closest cache that all workers share; 0 if none is known */
    struct cpu *cpus;     /* the workers', then the stressors' */
    size_t worker_count, stressor_count;
    const char **kinds; /* of each worker's core on a hybrid machine; else there are none */
    size_t kind_count;
    struct residence memory; /* the runner's to fill, with nodes_locate */
};

struct placements {
    struct placement *items;
    size_t count;
};

/* What the usable CPUs give two threads for one label: placements, or why there is none. */
struct placement_offer {
    struct placements placements;
    const char *lack; /* or NULL */
};

void wire_placement(struct wire *wire, struct placement *placement);

#endif
