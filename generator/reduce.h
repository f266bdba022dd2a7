/* The cycles that are one step simpler than a given one, by which it is or is not minimal. */
#ifndef ORDEAL_GENERATOR_REDUCE_H
#define ORDEAL_GENERATOR_REDUCE_H

#include "generator/family.h"

/*
 * Those of the family that have a weaker fence, dependency or mark, or a run of edges cut out. Some
 * come more than once. False if the sink stopped it.
 */
bool reductions_each(const struct family *family, const struct cycle *cycle,
                     struct cycle_sink sink);

#endif
