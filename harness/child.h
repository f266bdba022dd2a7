/* Private to harness/: work in a child process, under a watchdog. */
#ifndef ORDEAL_HARNESS_CHILD_H
#define ORDEAL_HARNESS_CHILD_H

#include "core/wire.h"

#include <signal.h>
#include <stdatomic.h>

/* In memory that the supervising process shares. It orders nothing, so accesses are relaxed. */
struct vital_signs {
    _Atomic uint64_t iterations, batches; /* the child is alive as long as `batches` changes */
    _Atomic bool stop;
};

struct errand {
    /* In the child. It writes what it has found. */
    void (*work)(void *context, struct vital_signs *signs, struct wire *report);
    /* Here, if the child ended well. False if the report is not whole. */
    bool (*read)(void *context, struct wire *report);
    /* About ten times a second; or NULL. */
    void (*on_progress)(void *context, uint64_t iterations);
    void *context;
    double patience; /* seconds without progress after which the child is killed */
    const volatile sig_atomic_t *interrupted; /* or NULL */
};

/* Returns whether an interruption told the child to stop. What is read lives in the arena. */
bool child_run(struct arena *arena, const struct errand *errand, struct diag *fault);

/* Zeroed and aligned to a page, so that nothing shares a line by accident. It is never freed. */
void *child_map_pages(size_t bytes, int protection, struct diag *diag);

#endif
