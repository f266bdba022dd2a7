#include "harness/tuner.h"

enum {
    REPLAYS_PER_FRESH_INSTANCE = 7,
    REPLAY_TIME_PER_FRESH = 2,
    BEST_PERCENT = 85
};

static const double FADING = 0.9;

/* Added to every plan's time, so that one short lucky batch does not outrank a steady record. */
static const double DOUBT_SECONDS = 5e-6;

static double score(struct effort effort)
{
    return effort.hits / (effort.seconds + DOUBT_SECONDS);
}

static size_t find_extreme(const struct tuner *tuner, bool best)
{
    size_t found = 0;
    for (size_t i = 1; i < TUNER_FAVOURITES; i++)
        if ((score(tuner->favourites[i].effort) > score(tuner->favourites[found].effort)) == best)
            found = i;
    return found;
}

/* A condition that most instances meet anyway needs no help. */
static bool may_replay(const struct tuner *tuner)
{
    const struct effort *fresh = &tuner->fresh, *replayed = &tuner->replayed;
    return 2 * fresh->hits < fresh->instances &&
           replayed->seconds < REPLAY_TIME_PER_FRESH * fresh->seconds &&
           (!tuner->by_count ||
            replayed->instances < REPLAYS_PER_FRESH_INSTANCE * fresh->instances);
}

size_t tuner_choose(struct tuner *tuner, struct plan *plan)
{
    size_t choice = random_percent(&tuner->random, BEST_PERCENT)
                        ? find_extreme(tuner, true)
                        : random_below(&tuner->random, TUNER_FAVOURITES);
    if (tuner->favourites[choice].effort.hits > 0 && may_replay(tuner)) {
        *plan = tuner->favourites[choice].plan;
        return choice;
    }
    plan_draw(&tuner->planner, plan);
    return TUNER_FRESH;
}

static void add_effort(struct effort *sum, double keep, struct effort more)
{
    sum->seconds = keep * sum->seconds + more.seconds;
    sum->instances = keep * sum->instances + more.instances;
    sum->hits = keep * sum->hits + more.hits;
}

void tuner_learn(struct tuner *tuner, const struct plan *plan, size_t choice, struct effort effort)
{
    add_effort(choice == TUNER_FRESH ? &tuner->fresh : &tuner->replayed, 1, effort);
    if (choice != TUNER_FRESH) {
        add_effort(&tuner->favourites[choice].effort, FADING, effort);
        return;
    }
    struct favourite *worst = &tuner->favourites[find_extreme(tuner, false)];
    if (score(effort) > score(worst->effort))
        *worst = (struct favourite){*plan, effort};
}
