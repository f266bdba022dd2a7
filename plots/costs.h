/* What `bench` measured. costs.c selects and tabulates it, and costs_draw.c draws it. */
#ifndef ORDEAL_PLOTS_COSTS_H
#define ORDEAL_PLOTS_COSTS_H

#include "plots/figure_parts.h"

struct bill {
    struct figure *figure;
    const struct stored_cost **costs; /* those that the request selects */
    size_t count;
    const struct stored_machine **machines;
    size_t machine_count;
    struct emblem emblems[DISTINCT_EMBLEMS][2]; /* alone, and after a store */
};

/* The count of machines, if it is not among them. */
size_t bill_machine_index(const struct bill *bill, const struct stored_machine *machine);

/* A latency is named after its CPUs. */
const char *bill_name_of(struct arena *arena, const struct stored_cost *cost);

bool bill_draw(struct bill *bill, unsigned groups);

#endif
