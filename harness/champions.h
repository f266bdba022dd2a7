/* For each of the rarest states, the plan that reaches it most often. */
#ifndef ORDEAL_HARNESS_CHAMPIONS_H
#define ORDEAL_HARNESS_CHAMPIONS_H

#include "harness/candidate.h"

enum {
    MAX_CHAMPIONS = 64
};

/* One batch's count of a state, by its index in the census. */
struct yield {
    size_t state;
    uint64_t count;
};

struct batch_result {
    double seconds;
    uint64_t sought;
    const struct yield *yields;
    size_t yield_count;
    uint64_t size; /* its instances that ended with an outcome */
};

/* Zero it, and set the census. */
struct champions {
    const struct census *census;
    size_t count;
    size_t states[MAX_CHAMPIONS];
    struct candidate items[MAX_CHAMPIONS];
};

/* The census must already hold the batch. */
void champions_rank(struct champions *champions, const struct plan_frame *frame,
                    const struct plan *plan, uint64_t serial, const struct batch_result *result);

/* That of the `rank`th rarest state, from 0; or NULL. */
const struct candidate *champions_rarest(const struct champions *champions, size_t rank);

/* One, and more likely that of a rare state. There must be one. */
const struct candidate *champions_pick(const struct champions *champions, struct random *random);

#endif
