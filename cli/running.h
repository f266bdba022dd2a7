/* What `run` and a bundle share: limits, the heading of a run, and running a test here. */
#ifndef ORDEAL_CLI_RUNNING_H
#define ORDEAL_CLI_RUNNING_H

#include "cli/suite.h"
#include "cli/trial.h"
#include "harness/budget.h"
#include "harness/harness.h"
#include "results/json.h"

/* This machine as a run uses it, and what the run has learned. */
struct rig {
    struct topology topology;
    const struct counter_choice *counters;
    struct profile profile;
    struct budget budget;
};

static inline bool options_have_limit(const struct options *options)
{
    return options->settings.iterations || options->settings.seconds > 0 || options->budget > 0;
}

/* Gives the options a limit and a seed, unless they have their own. */
void running_complete(struct options *options);

/* Reads --profile if it was given, or else `built_in` unless that is NULL. */
bool running_read_profile(struct profile *profile, struct arena *arena,
                          const struct options *options, const char *built_in, struct diag *diag);

/* Applies the options that depend on the machine. Call topology_close afterwards, even on a fault.
 */
bool running_open(struct rig *rig, struct arena *arena, const struct options *options,
                  struct diag *diag);

/* Those of -o and --save-profile. */
bool running_open_files(struct suite *suite, struct diag *diag);

/* As far as the options tell. */
struct run_header running_header(const struct options *options, const struct machine *machine);

/* The tests that are reported from now on ran on this machine. */
void running_announce(struct suite *suite, const struct machine *machine,
                      struct tool_versions tools);

/* Of the budget, for the tests that the suite has so far. */
double running_seconds_left(const struct suite *suite);

/* What is left of the budget for the next `count` tests; 0 if there is no budget. */
double running_share(const struct suite *suite, size_t count);

/*
 * Runs the suite's next test, after its control. `on_progress` gets the suite, and how much of the
 * test is done.
 */
const struct observed *running_observe(struct suite *suite, struct arena *arena, struct rig *rig,
                                       const struct trial *trial,
                                       void (*on_progress)(struct suite *suite, double share));

/* Judges what was observed, here or elsewhere, and saves what was learned. */
struct record *running_judge(struct suite *suite, struct arena *arena, const struct trial *trial,
                             const struct observed *observed);

#endif
