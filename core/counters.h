/* What the performance counters read during a test. harness/ produces it; results/ records it. */
#ifndef ORDEAL_CORE_COUNTERS_H
#define ORDEAL_CORE_COUNTERS_H

#include "core/arena.h"

#include <stdbool.h>
#include <stdint.h>

enum counter_source {
    COUNTER_FROM_PAPI,
    COUNTER_FROM_PERF,
    COUNTER_FROM_RUSAGE,
    COUNTER_FROM_PROCFS,
    COUNTER_SOURCE_COUNT
};

extern const char *const counter_source_names[COUNTER_SOURCE_COUNT];

/*
 * One worker's count, not yet scaled. The times say for how many nanoseconds the event was wanted,
 * and for how many it had a counter. A source that never multiplexes leaves both 0.
 */
struct counter_sample {
    uint64_t count, enabled, running;
};

struct counter {
    const char *name;        /* as the user spelt it */
    const char *unavailable; /* why, or NULL; ask counter_unavailable, which knows more reasons */
    enum counter_source source;
    const char *event; /* what the source calls it */
    const char *note;  /* why PAPI was passed over, or what else a reader must know; or NULL */
    struct counter_sample *samples; /* by worker */
    size_t worker_count;
};

/* Zeroed, nothing was read. With names but no workers, it says what a run is going to count. */
struct counter_readings {
    struct counter *events;
    size_t event_count;
    struct counter switches, migrations; /* read whatever the events are */
    double lost_seconds; /* that a worker spent off its CPU: the worst worker's, of each child */
};

/* Why it has no count, or NULL. The next three mean something only if it has. */
const char *counter_unavailable(const struct counter *counter);

/* Scaled up to the whole time, if the event had a counter for only a part of it. */
uint64_t counter_of_worker(const struct counter *counter, size_t worker);
uint64_t counter_total(const struct counter *counter);

/* That part, over all workers: 1 unless the event was multiplexed. */
double counter_coverage(const struct counter *counter);

/* Whether the scheduler got in the workers' way enough to matter, in a run of this length. */
bool counters_show_disturbance(const struct counter_readings *readings, double seconds);

/*
 * Adds a child's readings to a sum, which starts zeroed, worker by worker. Both are of one choice
 * of events. The sum lives in the arena, and shares nothing with the part.
 */
void counters_add(struct arena *arena, struct counter_readings *sum,
                  const struct counter_readings *part);

struct wire;
void wire_counters(struct wire *wire, struct counter_readings *readings);

#endif
