/* What the samples of a sheet say, as JSON and for a person. docs/bench.md has the method. */
#ifndef ORDEAL_RESULTS_COSTS_H
#define ORDEAL_RESULTS_COSTS_H

#include "core/cost.h"
#include "results/statistics.h"

struct cost_figures {
    const struct gauge *gauge; /* the dearest of the cost's, unless one was not measured */
    bool is_contended;
    struct median nanoseconds;
    struct median relative, added; /* against the baseline, repeat by repeat */
};

struct cost_figures cost_figures_of(struct arena *arena, const struct cost_sheet *sheet,
                                    const struct cost *cost);

/* A `cost` line for each. */
void costs_write_json(struct text *out, const struct cost_sheet *sheet,
                      const struct machine *machine);

/* costs_text.c */
void costs_write_text(struct text *out, const struct cost_sheet *sheet);

#endif
