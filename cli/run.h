/* Running tests on behalf of another command. */
#ifndef ORDEAL_CLI_RUN_H
#define ORDEAL_CLI_RUN_H

#include "cli/inputs.h"
#include "cli/suite.h"

/*
 * As `ordeal run` with these options, which need a limit and a seed (running_complete). Nothing
 * goes to standard output: each record goes to the listener, and to the file of -o.
 */
enum exit_code run_for(struct arena *arena, const struct options *options, struct inputs inputs,
                       const struct listener *listener);

/* Tests that are chosen in the light of those before them. */
struct round {
    struct inputs inputs; /* of all the rounds so far */
    double seconds;       /* for the new ones */
};

/* Both functions get the listener's context. */
struct campaign {
    struct listener listener;
    /* With no new input, the campaign is over. `left` is of the budget, and may be below 0. */
    struct round (*next_round)(void *context, double left);
    /* Appends the last lines of the result file. It is not called if the run could not start. */
    void (*conclude)(void *context, struct text *json);
};

/* As run_for, with a --budget. What one round learns of the machine helps the next. */
enum exit_code run_campaign(struct arena *arena, const struct options *options,
                            const struct campaign *campaign);

#endif
