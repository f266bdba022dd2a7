/*
 * What one worker does, in program order: the harness's synchronisation, and the accesses that it
 * is there to order. A worker is traced alone, since nothing in its path depends on timing.
 */
#ifndef ORDEAL_TESTS_PROTOCOL_TRACE_H
#define ORDEAL_TESTS_PROTOCOL_TRACE_H

#include "harness/runner.h"

enum event_kind {
    EVENT_PUBLISH,
    EVENT_WAIT,
    EVENT_FENCE,
    EVENT_ACCESS
};

/* Each stands for all the accesses of its kind that a worker makes at that point. */
enum access {
    PACER_WRITES_ORDER,
    PACER_READS_HITS,
    WORKER_READS_ORDER,
    WORKER_WRITES_TICK,
    WORKER_READS_TICK,
    WORKER_WRITES_HITS,
    RESET_WRITES_LOCATION,
    THREAD_READS_LOCATION,
    THREAD_WRITES_LOCATION,
    THREAD_WRITES_REGISTERS,
    TALLY_READS_LOCATION,
    TALLY_READS_REGISTERS
};

struct event {
    enum event_kind kind;
    size_t round;  /* the worker's publications so far, this one included */
    uint64_t time; /* on the clock that host_ticks reads */
    /* Of a publication or a wait. */
    size_t owner;   /* the worker whose count it is */
    uint64_t value; /* published; or the least that ends the wait */
    /* Of an access. */
    enum access access;
    int batch;    /* -1 during calibration */
    size_t copy;  /* which of the two orders; otherwise 0 */
    size_t chunk; /* a thread's first instance */
};

struct trace {
    size_t worker;
    struct event *events;
    size_t count;
};

/* Runs the real worker_run. The events live in the arena. */
struct trace trace_worker(struct arena *arena, struct worker *worker);

/* For the stubs that it calls. */
void trace_next_batch(void);
int trace_batch(void);
struct event *trace_access(enum access access); /* in the current batch; valid until the next */

#endif
