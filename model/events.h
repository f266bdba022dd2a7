/*
 * The events of one choice of paths, and the candidate execution being built on them.
 *
 * Memory is cut into cells at every edge of every access. An access has one event for each cell
 * that it covers, related by `si`, so mixed sizes are modelled by the byte; where all accesses
 * agree in size, there is one event for each.
 */
#ifndef ORDEAL_MODEL_EVENTS_H
#define ORDEAL_MODEL_EVENTS_H

#include "model/model.h"
#include "model/paths.h"
#include "model/relation.h"

#define NO_EVENT SIZE_MAX

struct cell {
    unsigned location, offset, size;
    size_t *writes; /* the initial write first; the search keeps them in coherence order */
    size_t write_count;
};

struct event {
    enum uop_kind kind;
    const struct access *access; /* NULL for an initial write */
    size_t thread;               /* the count of threads, for an initial write */
    struct cell *cell;           /* NULL for a fence */
    size_t source;               /* the write that a read takes its value from, or NO_EVENT */
};

struct execution {
    const struct test *test;
    const struct path *const *paths; /* by thread */
    struct shape shape;
    struct event *events; /* the initial writes, then each thread in program order */
    struct cell *cells;   /* in order of address */
    size_t cell_count;
    size_t **first_event;  /* by thread and access, with one more for the thread's end */
    uint64_t **primitives; /* by enum primitive */
};

/* Fails if there would be more than MAX_EVENTS events. */
bool execution_build(struct execution *execution, struct arena *arena, const struct test *test,
                     const struct path *const *paths);

/* The first of the cells that make up a slot in memory. */
const struct cell *execution_cell_of(const struct execution *execution, const struct slot *slot);

#endif
