/* Measuring on behalf of another command. */
#ifndef ORDEAL_CLI_BENCH_H
#define ORDEAL_CLI_BENCH_H

#include "cli/cli.h"
#include "core/cost.h"

/* Of this machine's ISA, briefly and silently. Under an emulator it fails. */
bool bench_remedies(struct arena *arena, const struct options *options, struct cost_sheet *sheet,
                    struct diag *diag);

#endif
