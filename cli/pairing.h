/* Sets each line of a counterexample's assembly beside the line of source that it came from. */
#ifndef ORDEAL_CLI_PAIRING_H
#define ORDEAL_CLI_PAIRING_H

#include "generator/lowered.h"
#include "results/verification.h"

/* Fills its `lines`, which live in the arena. */
void pair_lines(struct arena *arena, struct counterexample *it, const struct lowered *lowered);

#endif
