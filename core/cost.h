/*
 * What `bench` times, and what came of it. generator/ lists it, harness/ fills it in and results/
 * records it. docs/bench.md has the method.
 */
#ifndef ORDEAL_CORE_COST_H
#define ORDEAL_CORE_COST_H

#include "core/placement.h"

/* Also bit numbers, in the order of cost_group_names. */
enum cost_group {
    COST_ACCESS,
    COST_FENCE,
    COST_REMEDY,
    COST_MAPPING,
    COST_LOCK,
    COST_LATENCY,
    COST_GROUP_COUNT
};

extern const char *const cost_group_names[COST_GROUP_COUNT];

/* Boehm's ways to guard a copy, in the order of locking_names. */
enum locking {
    LOCKING_UNSAFE,
    LOCKING_DEFAULT,
    LOCKING_MUTEX,
    LOCKING_SPIN,
    LOCKING_NONE,
    LOCKING_LOCK,
    LOCKING_UNLOCK,
    LOCKING_BOTH,
    LOCKING_COUNT
};

extern const char *const locking_names[LOCKING_COUNT];

enum {
    MAX_KERNEL_LOCATIONS = 8
};

/* What a loop does. It holds no pointers. */
struct workload {
    enum workload_kind {
        WORK_KERNEL,
        WORK_COPY,
        WORK_PING_PONG
    } kind;
    unsigned threads;     /* 1 or 2. A kernel's second thread is its rival */
    enum locking locking; /* of a copy */
    /* Of a kernel, which is a test of one thread that shows no registers: */
    size_t code;         /* its place among those that were built */
    unsigned copies;     /* of the operation, in an instance */
    unsigned shared;     /* a bit for each location that a rival stores to */
    uint32_t extensions; /* that it needs */
};

/* One loop, which several costs may share. */
struct gauge {
    struct workload workload;
    struct placement placement; /* it has no CPUs until the harness gives it some */
    const char *unmeasured;     /* why, or NULL */
    bool has_failed;            /* that is a fault, and not just what the machine lacks */
    double *samples;            /* nanoseconds for an operation, by repeat */
    size_t sample_count;
    uint64_t operations;
    double seconds;
    struct counter_readings counters; /* of the first thread */
};

struct cost {
    enum cost_group group;
    const char *name;
    const char *operation, *ordering, *mapping, *code; /* or NULL */
    bool has_pending_store;
    size_t gauge, gauge_count; /* the dearest of these counts */
    const char *baseline;      /* or NULL */
    size_t baseline_gauge;
};

/* Both lists grow with ARENA_APPEND. */
struct cost_sheet {
    unsigned groups, repeats;
    struct cost *costs;
    size_t cost_count;
    struct gauge *gauges;
    size_t gauge_count;
    bool was_interrupted;
};

/* Returns its index. */
size_t cost_sheet_add_gauge(struct cost_sheet *sheet, struct arena *arena, struct gauge gauge);

void wire_cost_sheet(struct wire *wire, struct cost_sheet *sheet);

#endif
