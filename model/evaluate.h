/*
 * Evaluates a model on the candidate executions of one set of events. Nodes are computed on
 * demand; those that do not depend on rf or co are computed once.
 */
#ifndef ORDEAL_MODEL_EVALUATE_H
#define ORDEAL_MODEL_EVALUATE_H

#include "model/model.h"
#include "model/relation.h"

struct evaluator {
    struct arena *arena;
    const struct model *model;
    struct shape shape;
    uint64_t *const *primitives;
    uint64_t **values; /* by node */
    uint64_t *stamps;  /* by node: the candidate that its value is for, or 0 */
    uint64_t candidate;
};

/* The caller keeps `primitives`, and edits rf and co in place between candidates. */
struct evaluator evaluator_new(struct arena *arena, const struct model *model, struct shape shape,
                               uint64_t *const *primitives);

/*
 * Whether the model allows the candidate. A partial one, whose rf and co lack some edges, is
 * refused only if no way of completing it can be allowed.
 */
bool evaluator_allows(struct evaluator *evaluator, bool partial);

/* Whether a check holds of the latest candidate. */
bool evaluator_holds(struct evaluator *evaluator, const struct check *check);

#endif
