/* What a result must say of the machine, apart from its topology. */
#ifndef ORDEAL_HARNESS_MACHINE_H
#define ORDEAL_HARNESS_MACHINE_H

#include "core/observed.h"

/* It tries instructions that may trap, so no other thread may be running. */
struct machine machine_describe(struct arena *arena);

/* What this program runs under, if that shows; else NULL. */
const char *machine_emulator(struct arena *arena);

/* Whether it has the instruction that flushes a line. */
bool machine_flushes(const struct machine *machine);

#endif
