/* The ways through worker_run, and the stubs that lead a worker along one. */
#ifndef ORDEAL_TESTS_PROTOCOL_SCENARIO_H
#define ORDEAL_TESTS_PROTOCOL_SCENARIO_H

#include "tests/protocol/trace.h"

enum {
    SCENARIO_BATCHES = 4,
    THREADS_PER_WORKER = 3
};

struct scenario {
    const char *name;
    enum start start;
    size_t worker_count;
    bool warms, is_paced;
};

struct trace scenario_trace(struct arena *arena, const struct scenario *scenario, size_t worker);

#endif
