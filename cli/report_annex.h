/* What a report shows of a stored test beyond its result file: its code, and its weak states. */
#ifndef ORDEAL_CLI_REPORT_ANNEX_H
#define ORDEAL_CLI_REPORT_ANNEX_H

#include "cli/cli.h"
#include "plots/page.h"

/* One for each test, in the arena; NULL on a fault. */
struct annex *annexes_make(struct arena *arena, const struct options *options,
                           const struct archive *archive, struct diag *diag);

#endif
