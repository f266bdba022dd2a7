/* What `run` and a bundle share: limits, the heading of a run, and running a test here. */
#ifndef ORDEAL_CLI_RUNNING_H
#define ORDEAL_CLI_RUNNING_H

#include "cli/suite.h"
#include "harness/harness.h"

static inline bool options_have_limit(const struct options *options)
{
    return options->settings.iterations || options->settings.seconds > 0 || options->budget > 0;
}

/* Gives the options a limit and a seed, unless they have their own. */
void running_complete(struct options *options);

/* Applies --cpus and --emulated. Call topology_close afterwards, even on a fault. */
bool running_open(struct topology *topology, struct arena *arena, const struct options *options,
                  struct diag *diag);

/* The tests that are reported from now on ran on this machine. */
void running_announce(struct suite *suite, const struct machine *machine,
                      struct tool_versions tools);

/* What is left of the budget for the next `count` tests; 0 if there is no budget. */
double running_share(const struct suite *suite, size_t count);

/* Runs the suite's next test. `on_progress` gets the suite, and how much of the test is done. */
const struct observed *running_observe(struct suite *suite, struct arena *arena,
                                       const struct topology *topology, const struct test *test,
                                       const struct thread_variants *code,
                                       void (*on_progress)(struct suite *suite, double share));

/* An `on_progress` for the terminal. */
void running_show(struct suite *suite, double share);

#endif
