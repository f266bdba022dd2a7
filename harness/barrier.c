#include "harness/barrier.h"

#include "arch/host.h"

#include <sched.h>

enum {
    SPINS_BEFORE_YIELD = 1 << 14 /* by then the other worker has probably lost its CPU */
};

void barrier_wait(struct barrier *barrier, size_t worker)
{
    uint64_t round = barrier->workers[worker].arrivals + 1;
    host_publish(&barrier->workers[worker].arrivals, round);
    for (size_t other = 0; other < barrier->count; other++) {
        if (other == worker)
            continue;
        for (unsigned spins = 1; host_observe(&barrier->workers[other].arrivals) < round; spins++) {
            host_relax();
            if (spins % SPINS_BEFORE_YIELD == 0)
                sched_yield();
        }
    }
}
