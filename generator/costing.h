/* Lists what `bench` is to time, with the kernels that must be built for it. */
#ifndef ORDEAL_GENERATOR_COSTING_H
#define ORDEAL_GENERATOR_COSTING_H

#include "core/cost.h"
#include "generator/build.h"
#include "generator/mapping.h"

/* Zero it, and set the fields down to `mapping_count` and the sheet's `groups`. */
struct costing {
    struct arena *arena;
    const struct arch *arch;
    const struct mapping **mappings; /* of that ISA. The first lowers accesses and fences */
    size_t mapping_count;
    struct cost_sheet sheet;
    struct build_item *items; /* a gauge's `code` indexes these, until they are built */
    size_t item_count;
};

/* All but latencies, which depend on the CPUs. What cannot be written is marked as unmeasured. */
void costing_list(struct costing *costing);

/* Afterwards, a gauge's `code` is a place among the build's `numbers`. */
void costing_build(struct costing *costing, struct build *build);

#endif
