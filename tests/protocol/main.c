/*
 * The tracer: runs the harness's real worker.c, barrier.c and start.c, and writes what they do as
 * litmus tests in the instructions of each ISA's protocol.h. prove.sh checks them.
 */
#include "tests/protocol/obligations.h"

#include <stdlib.h>

/* The first two have no barrier that can be avoided, and the third has all that can. */
static const struct scenario scenarios[] = {
    {.name = "timebase", .start = START_ON_TIMEBASE, .worker_count = 2},
    {.name = "barrier", .start = START_AS_ASKED, .worker_count = 2},
    {.name = "warmed", .start = START_AS_ASKED, .worker_count = 3, .warms = true, .is_paced = true},
};

int main(int argc, char **argv)
{
    if (argc != 2 || !*argv[1]) {
        fputs("usage: tracer FOLDER\n", stderr);
        return EXIT_FAILURE;
    }
    struct arena arena = {0};
    struct trace traces[COUNT_OF(scenarios)][2];
    for (size_t s = 0; s < COUNT_OF(scenarios); s++) {
        traces[s][0] = scenario_trace(&arena, &scenarios[s], 0);
        traces[s][1] = scenario_trace(&arena, &scenarios[s], scenarios[s].worker_count - 1);
    }
    bool ok = true;
    for (size_t isa = 0; isa < SPELLING_COUNT; isa++) {
        struct output output = {&arena, &spellings[isa], argv[1]};
        ok &= write_unfolded_tests(&output);
        for (size_t s = 0; s < COUNT_OF(scenarios); s++) {
            ok &= write_ordering_tests(&output, &scenarios[s], traces[s]);
            ok &= write_folding_tests(&output, &scenarios[s], traces[s]);
        }
    }
    arena_release(&arena);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
