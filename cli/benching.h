/* What `bench` and its bundle share: timing a sheet here, and reporting it. */
#ifndef ORDEAL_CLI_BENCHING_H
#define ORDEAL_CLI_BENCHING_H

#include "cli/running.h"
#include "core/cost.h"

/* Gives them a limit, and takes away the stress and noise, of which `bench` has none. */
void benching_complete(struct options *options);

/* As running_open. It refuses more than one placement. */
bool benching_open(struct rig *rig, struct arena *arena, const struct options *options,
                   struct diag *diag);

/* The suite has one item, and `on_progress` gets how much of it is done. */
void benching_measure(struct suite *suite, const struct rig *rig,
                      const struct thread_variants *const *code, struct cost_sheet *sheet,
                      void (*on_progress)(struct suite *suite, double share));

/* Writes it, after running_announce, and closes the suite's files. */
enum exit_code benching_report(struct suite *suite, const struct cost_sheet *sheet,
                               const struct machine *machine);

#endif
