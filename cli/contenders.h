/* The models that `characterize` tries on a machine. */
#ifndef ORDEAL_CLI_CONTENDERS_H
#define ORDEAL_CLI_CONTENDERS_H

#include "cli/cli.h"
#include "model/check.h"
#include "results/portrait.h"

/*
 * Lists in the dossier each shipped model that applies to the ISA, and that of --model. Returns
 * them compiled, in the same order; or NULL.
 */
const struct model **contenders_load(struct arena *arena, const struct options *options,
                                     const struct arch *arch, struct dossier *dossier,
                                     struct diag *diag);

#endif
