/* Times the gauges of a sheet on this machine. */
#ifndef ORDEAL_HARNESS_STOPWATCH_H
#define ORDEAL_HARNESS_STOPWATCH_H

#include "arch/batch.h"
#include "core/cost.h"
#include "harness/counters.h"
#include "harness/topology.h"

#include <signal.h>

struct timing {
    const struct thread_variants *const *code; /* by a workload's `code` */
    const struct topology *topology;
    const struct counter_choice *counters; /* or NULL */
    struct placement_request placement;    /* of two threads; it has passed placement_check */
    double seconds;                        /* for all the repeats of a gauge; or 0 */
    double budget;                         /* for the sheet; or 0. One of the two is given */
    double patience;
    const volatile sig_atomic_t *interrupted;         /* or NULL */
    void (*on_progress)(void *context, double share); /* or NULL */
    void *context;
};

/* Adds the latencies, if the sheet asks for them, and fills in every gauge. */
void stopwatch_run(struct arena *arena, const struct timing *timing, struct cost_sheet *sheet);

#endif
