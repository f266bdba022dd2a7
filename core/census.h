/*
 * When each outcome was seen, and how it was spread over the batches. Instances of one batch tend
 * to end alike, so a count alone overstates the evidence.
 */
#ifndef ORDEAL_CORE_CENSUS_H
#define ORDEAL_CORE_CENSUS_H

#include "core/outcome.h"

/* The id of all that the test looks for, taken together. No state has it. */
#define CENSUS_SOUGHT ((uint64_t)0)

/* With c for its count in a batch, and n for the batch's size: */
struct spread {
    uint64_t batches;        /* those with c > 0 */
    double squares, product; /* the sums of c * c, and of c * n */
    double first_seen;       /* seconds from the start */
};

/* Adds the sums; `first_seen` stays. */
void spread_add(struct spread *sum, const struct spread *more);

struct census {
    struct outcomes ids;    /* one word each, with its count */
    struct spread *spreads; /* in the same order */
    double squares;         /* the sum of n * n */
    uint64_t batches;
};

struct census census_new(struct arena *arena);

/* A hash of the shown slots. */
uint64_t census_id(const struct test *test, const uint64_t *state);

/* Returns the id's index. One that is new was first seen `now`. */
size_t census_enter(struct census *census, uint64_t id, double now);

/* Takes its count in one batch of this size. The batch itself is the caller's to count. */
void census_count(struct census *census, size_t index, uint64_t count, uint64_t size);

/* NULL if it was not seen. */
const struct spread *census_find(const struct census *census, uint64_t id);

/* Adds a census that began `later` seconds after this one. */
void census_add(struct census *census, const struct census *more, double later);

#endif
