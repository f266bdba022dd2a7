/*
 * Learns during a run which plans bring about the test's condition. It keeps the few that have
 * done so most often per second and replays them, but never for more than its share of the run:
 * the rest goes to fresh plans, which find the other outcomes.
 */
#ifndef ORDEAL_HARNESS_TUNER_H
#define ORDEAL_HARNESS_TUNER_H

#include "harness/plan.h"

enum {
    TUNER_FAVOURITES = 8,
    TUNER_FRESH = TUNER_FAVOURITES
};

struct effort {
    double seconds, instances, hits;
};

/* Zero it, and set the first three fields. */
struct tuner {
    struct planner planner;
    struct random random; /* apart from the planner's, so that a seed fixes the fresh plans */
    bool by_count;        /* the run is limited by iterations, which replays must not use up */
    struct effort fresh, replayed;
    struct favourite {
        struct plan plan;
        struct effort effort; /* fading, since what works drifts as a machine's load does */
    } favourites[TUNER_FAVOURITES];
};

/* Fills the plan, and returns the favourite that it is or TUNER_FRESH. */
size_t tuner_choose(struct tuner *tuner, struct plan *plan);

/* Takes the result of a batch, with what tuner_choose returned for it. */
void tuner_learn(struct tuner *tuner, const struct plan *plan, size_t choice, struct effort effort);

#endif
