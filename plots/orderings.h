/* Orderings of an operation that have one code were timed once. Figures and tables join them. */
#ifndef ORDEAL_PLOTS_ORDERINGS_H
#define ORDEAL_PLOTS_ORDERINGS_H

#include "results/archive.h"

/* Of two cells in one column. Either may be NULL, and is then alike only with another such. */
bool orderings_are_one(const struct stored_cost *a, const struct stored_cost *b);

#endif
