/* What a result must say of the machine, apart from its topology. */
#ifndef ORDEAL_HARNESS_MACHINE_H
#define ORDEAL_HARNESS_MACHINE_H

#include "core/observed.h"

struct machine machine_describe(struct arena *arena);

#endif
