#include "harness/barrier.h"

#include "arch/host.h"

#include <sched.h>
#include <stdlib.h>

enum {
    SPINS_BEFORE_YIELD = 1 << 14, /* by then the other worker has probably lost its CPU */
    CALIBRATION_ROUNDS = 63,
    MIN_LATENCY = 64,
    MAX_LATENCY = 4096,
};

void barrier_wait(struct barrier *barrier, size_t worker)
{
    _Atomic uint64_t *own = &barrier->workers[worker].arrivals;
    uint64_t round = atomic_load_explicit(own, memory_order_relaxed) + 1;
    atomic_store_explicit(own, round, memory_order_release);
    for (size_t other = 0; other < barrier->count; other++) {
        _Atomic uint64_t *theirs = &barrier->workers[other].arrivals;
        for (unsigned spins = 1; atomic_load_explicit(theirs, memory_order_acquire) < round;
             spins++) {
            host_relax();
            if (spins % SPINS_BEFORE_YIELD == 0)
                sched_yield();
        }
    }
}

/* A barrier that returns the tick of the last arrival. */
static uint64_t meet(struct barrier *barrier, size_t worker)
{
    barrier->workers[worker].ticks = host_ticks();
    barrier_wait(barrier, worker);
    uint64_t last = 0;
    for (size_t other = 0; other < barrier->count; other++)
        if (barrier->workers[other].ticks > last)
            last = barrier->workers[other].ticks;
    return last;
}

static int compare_samples(const void *a, const void *b)
{
    int64_t left = *(const int64_t *)a, right = *(const int64_t *)b;
    return (left > right) - (left < right);
}

/* A worker that leaves the barrier before another arrives, by the clock, has a different clock. */
struct timing barrier_calibrate(struct barrier *barrier, size_t worker)
{
    int64_t samples[CALIBRATION_ROUNDS];
    for (size_t i = 0; i < CALIBRATION_ROUNDS; i++) {
        uint64_t last = meet(barrier, worker);
        samples[i] = (int64_t)(host_ticks() - last);
        barrier_wait(barrier, worker);
    }
    qsort(samples, CALIBRATION_ROUNDS, sizeof *samples, compare_samples);
    barrier->workers[worker].latency = samples[CALIBRATION_ROUNDS / 2];
    barrier_wait(barrier, worker);

    struct timing timing = {MIN_LATENCY, false};
    for (size_t other = 0; other < barrier->count; other++) {
        int64_t latency = barrier->workers[other].latency;
        timing.clocks_disagree |= latency < 0;
        if (latency > timing.latency)
            timing.latency = latency < MAX_LATENCY ? (unsigned)latency : MAX_LATENCY;
    }
    return timing;
}

uint64_t barrier_start(struct barrier *barrier, size_t worker, struct timing timing)
{
    uint64_t last = meet(barrier, worker), now = host_ticks();
    return (last < now && !timing.clocks_disagree ? last : now) + timing.latency * 3 / 2;
}
