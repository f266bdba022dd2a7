/*
 * A spinning barrier for pinned threads.
 *
 * Each worker counts its arrivals in a line of its own and waits for all the other counts, so a
 * barrier costs one transfer of a line. The host_publish of a count pairs with every other worker's
 * host_observe of it: whatever one did before the barrier happens before whatever any does after
 * it. A count may be seen one ahead, since a worker can reach the next barrier; that later store
 * covers the earlier one.
 */
#ifndef ORDEAL_HARNESS_BARRIER_H
#define ORDEAL_HARNESS_BARRIER_H

#include "core/test.h"

/* Zero it, and set `count`. */
struct barrier {
    size_t count;
    struct {
        _Alignas(128) volatile uint64_t arrivals;
        /* start.c's, which travel with the count. */
        uint64_t ticks;
        int64_t latency;
    } workers[MAX_THREADS];
};

void barrier_wait(struct barrier *barrier, size_t worker);

#endif
