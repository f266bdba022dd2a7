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

#endif
