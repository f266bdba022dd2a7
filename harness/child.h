/* Private to harness/: work in a confined child process, under a watchdog. */
#ifndef ORDEAL_HARNESS_CHILD_H
#define ORDEAL_HARNESS_CHILD_H

#include "core/wire.h"
#include "harness/counters.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>

/* In memory that the supervising process shares. It orders nothing, so accesses are relaxed. */
struct vital_signs {
    _Atomic uint64_t iterations, batches; /* the child is alive as long as `batches` changes */
    _Atomic bool stop;
    _Atomic int forbidden_call; /* its number, or -1 */
};

struct errand {
    /* In the child. It confines itself before any test's code runs, and writes what it has found.
     */
    void (*work)(void *context, struct vital_signs *signs, struct wire *report);
    /* Here, if the child ended well. False if the report is not whole. */
    bool (*read)(void *context, struct wire *report);
    /* About ten times a second; or NULL. */
    void (*on_progress)(void *context, uint64_t iterations);
    void *context;
    double patience; /* seconds without progress after which the child is killed */
    const volatile sig_atomic_t *interrupted; /* or NULL */
    const struct counter_choice *counters;    /* that it will read; or NULL */
    int *crash_signal; /* or NULL: gets the signal that ended the child, if it crashed */
};

/* Returns whether an interruption told the child to stop. What is read lives in the arena. */
bool child_run(struct arena *arena, const struct errand *errand, struct diag *fault);

/*
 * Each of the child's threads calls it, once it is pinned and its counters are open. None returns
 * before all are confined, unless the one whose `diag` is not NULL finds a fault in there.
 */
void child_confine(pthread_barrier_t *threads, struct diag *diag);

/* Zeroed and aligned to a page, so that nothing shares a line by accident. It is never freed. */
void *child_map_pages(size_t bytes, int protection, struct diag *diag);

#endif
