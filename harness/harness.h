/* Runs one assembled test on this machine, in a child process under a watchdog. */
#ifndef ORDEAL_HARNESS_HARNESS_H
#define ORDEAL_HARNESS_HARNESS_H

#include "arch/batch.h"
#include "harness/topology.h"

#include <signal.h>

struct job {
    const struct test *test;
    const struct thread_variants *code;
    const struct topology *topology;
    struct run_settings settings;
    double patience; /* seconds without progress after which the test is killed */
    const volatile sig_atomic_t *interrupted; /* or NULL */
    /* Called about ten times a second with the iterations done so far; or NULL. */
    void (*on_progress)(void *context, uint64_t iterations);
    void *context;
};

/* The result lives in the arena. Whatever goes wrong is in its `fault`. */
const struct observed *harness_run(struct arena *arena, const struct job *job);

#endif
