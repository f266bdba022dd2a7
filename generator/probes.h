/* The tests with which `characterize` questions a machine. They live in the arena. */
#ifndef ORDEAL_GENERATOR_PROBES_H
#define ORDEAL_GENERATOR_PROBES_H

#include "arch/arch.h"
#include "core/probe.h"

/* Some for each reordering, and some that only try models. The likeliest to show comes first. */
struct probes probes_of_reorderings(struct arena *arena, const struct arch *arch);

/* One of those, with each fence, dependency and annotation that can stand in its way. */
struct probes probes_of_remedies(struct arena *arena, const struct arch *arch,
                                 const struct probe *base);

/* Each access at each alignment; first those that are likeliest to tear. */
struct probes probes_of_tearing(struct arena *arena, const struct arch *arch);

#endif
