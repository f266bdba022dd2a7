/*
 * Enumerates the executions that a model allows on one set of events: a coherence order for each
 * cell, then a source for each read. A partial choice that breaks a guard or an axiom is dropped
 * with all its completions.
 */
#ifndef ORDEAL_MODEL_SEARCH_H
#define ORDEAL_MODEL_SEARCH_H

#include "model/evaluate.h"
#include "model/values.h"

struct search {
    struct execution *execution;
    struct evaluator evaluator;
    struct resolver resolver;
    /* Gets each allowed execution. Guards that are still open there never settle. */
    bool (*found)(struct search *search, enum guard_status guards);
    /* Asked now and then. Either function ends the search by returning false. */
    bool (*may_go_on)(struct search *search);
    void *context;
    uint64_t steps;
};

void search_run(struct search *search);

#endif
