/*
 * A spinning barrier for pinned threads, and a common start on the time base.
 *
 * Each worker counts its arrivals in a line of its own and waits for all the other counts, so a
 * barrier costs one transfer of a line. The release store of a count pairs with every other
 * worker's acquire load of it: whatever one did before the barrier happens before whatever any
 * does after it, on any ISA. A count may be seen one ahead, since a worker can reach the next
 * barrier; that later release covers the earlier one.
 */
#ifndef ORDEAL_HARNESS_BARRIER_H
#define ORDEAL_HARNESS_BARRIER_H

#include "core/test.h"

#include <stdatomic.h>

/* Zero it, and set `count`. */
struct barrier {
    size_t count;
    struct {
        _Alignas(128) _Atomic uint64_t arrivals;
        uint64_t ticks;  /* at its latest barrier_start */
        int64_t latency; /* what it measured in barrier_calibrate */
    } workers[MAX_THREADS];
};

struct timing {
    unsigned latency; /* ticks from the last arrival until all have left */
    bool clocks_disagree;
};

void barrier_wait(struct barrier *barrier, size_t worker);

/* Every worker calls it, and gets the same answer. */
struct timing barrier_calibrate(struct barrier *barrier, size_t worker);

/*
 * A barrier that returns a tick, the same for all, by which all will have left it. Another barrier
 * must separate two of these, so that `ticks` is read before it is written again.
 */
uint64_t barrier_start(struct barrier *barrier, size_t worker, struct timing timing);

#endif
