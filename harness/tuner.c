#include "harness/tuner.h"

#include <math.h>
#include <string.h>

enum {
    KEPT_FAVOURITES = 2,
    KEPT_CHAMPIONS = 2
};

/* A longer batch probably lost its CPU, which must not cost its activity a long wait. */
static const double LONGEST_SECONDS = 500e-6;

/* By activity. Those that have nothing to work on drop out. */
static const double USUAL_SHARES[] = {160, 28, 4, 1.5, 10};
static const double MISSING_SHARES[] = {32, 6, 7, 1.5, 10};
static const double HURRIED_SHARES[] = {160, 28, 1, 1, 10};

/* With no favourite of its own, the control's plans are all that a test has to aim with. */
static const double AIMING_SHARE = 6;

/* In about this part of a run, a better plan is worth more than the hits of the best so far. */
static const double RIPENING_PART = 0.15, LONGEST_RIPENING = 0.3;

static double share_of(const struct tuner *tuner, enum activity activity, bool has_favourite)
{
    bool hurries = tuner->frame.hurries;
    double share = (tuner->misses_states ? MISSING_SHARES
                    : hurries            ? HURRIED_SHARES
                                         : USUAL_SHARES)[activity];
    double ripening = fmin(RIPENING_PART * tuner->horizon, LONGEST_RIPENING);
    switch (activity) {
    case ACTIVITY_EXPLOIT:
        share *= (tuner->seconds + ripening / 16) / (tuner->seconds + ripening);
        return has_favourite ? share : 0;
    case ACTIVITY_REFINE:
        return has_favourite ? share : 0;
    case ACTIVITY_PURSUE:
        return tuner->champions.count ? share : 0;
    case ACTIVITY_INHERIT:
        share = tuner->own_count && !has_favourite && !hurries ? AIMING_SHARE : share;
        return tuner->heirloom_count ? share : 0;
    default:
        return share;
    }
}

static bool has_favourite(const struct tuner *tuner)
{
    return favourites_best(&tuner->favourites, 0);
}

/* The one whose clock is furthest behind. One that has had nothing to do does not catch up. */
static enum activity next_activity(struct tuner *tuner)
{
    bool favours = has_favourite(tuner);
    enum activity next = ACTIVITY_EXPLORE;
    for (enum activity it = ACTIVITY_EXPLOIT; it < ACTIVITY_EXPLORE; it++) {
        if (share_of(tuner, it, favours) == 0)
            tuner->clocks[it] = tuner->now;
        else if (tuner->clocks[it] < tuner->clocks[next])
            next = it;
    }
    tuner->now = tuner->clocks[next];
    return next;
}

/* Returns the plan's serial. */
static uint64_t take(struct tuner *tuner, const struct candidate *candidate, bool changes,
                     struct plan *plan)
{
    plan_copy(&tuner->frame, plan, &candidate->plan);
    if (!changes)
        return candidate->serial;
    plan_mutate(&tuner->frame, &tuner->random, plan);
    return ++tuner->serial;
}

/* A holder is sometimes run as it is, since a rate that was luck would keep better plans out. */
static uint64_t refine(struct tuner *tuner, struct plan *plan)
{
    const struct candidate *challenger = favourites_challenger(&tuner->favourites);
    /* Results come late, so a challenger is not run twice in a row. */
    if (challenger && challenger->serial != tuner->retried) {
        tuner->retried = challenger->serial;
        return take(tuner, challenger, false, plan);
    }
    tuner->retried = 0;
    const struct candidate *holder = favourites_pick(&tuner->favourites, &tuner->random);
    return take(tuner, holder, random_below(&tuner->random, holder->trials + 1) > 0, plan);
}

/* At first each in turn, as it is, in every other batch. After that, half of the time is for the
 * test's own. */
static void inherit(struct tuner *tuner, struct plan *plan)
{
    size_t own = tuner->own_count, all = tuner->heirloom_count, index = tuner->inherited++;
    bool is_replay = tuner->search == SEARCH_REPLAY, is_first = index < all && !is_replay;
    bool only_own = own && (is_replay || random_percent(&tuner->random, 50));
    plan_copy(&tuner->frame, plan,
              &tuner->heirlooms[is_first ? index : index % (only_own ? own : all)]);
    if (!is_first && !is_replay && random_percent(&tuner->random, 75))
        plan_mutate(&tuner->frame, &tuner->random, plan);
}

struct choice tuner_choose(struct tuner *tuner, struct plan *plan)
{
    enum activity activity =
        tuner->search == SEARCH_RANDOM || tuner->search == SEARCH_SWEEP ? ACTIVITY_EXPLORE
        : tuner->search == SEARCH_REPLAY ||
                (tuner->inherited < tuner->heirloom_count && tuner->serial % 2 == 0)
            ? ACTIVITY_INHERIT
            : next_activity(tuner);
    switch (activity) {
    case ACTIVITY_EXPLOIT:
        return (struct choice){activity,
                               take(tuner, favourites_best(&tuner->favourites, 0), false, plan)};
    case ACTIVITY_REFINE:
        return (struct choice){activity, refine(tuner, plan)};
    case ACTIVITY_PURSUE:
        return (struct choice){activity,
                               take(tuner, champions_pick(&tuner->champions, &tuner->random),
                                    random_percent(&tuner->random, 70), plan)};
    case ACTIVITY_INHERIT:
        inherit(tuner, plan);
        break;
    default:
        (tuner->search == SEARCH_SWEEP ? plan_sweep : plan_draw)(&tuner->frame, &tuner->fresh,
                                                                 plan);
    }
    return (struct choice){activity, ++tuner->serial};
}

void tuner_learn(struct tuner *tuner, const struct plan *plan, struct choice choice,
                 const struct batch_result *result)
{
    double seconds = fmin(result->seconds, LONGEST_SECONDS);
    double share = share_of(tuner, choice.activity, has_favourite(tuner));
    tuner->seconds += seconds;
    tuner->clocks[choice.activity] += share > 0 ? seconds / share : 0;
    favourites_rank(&tuner->favourites, &tuner->frame, plan, choice.serial,
                    (double)result->sought / result->seconds);
    champions_rank(&tuner->champions, &tuner->frame, plan, choice.serial, result);
}

static void keep(struct arena *arena, const struct tuner *tuner, const struct candidate *candidate,
                 struct lessons *lessons)
{
    if (!candidate)
        return;
    struct text line = text_new(arena);
    plan_write(&line, &tuner->frame, &candidate->plan);
    for (size_t i = 0; i < lessons->count; i++)
        if (strcmp(lessons->plans[i], line.chars) == 0)
            return;
    *ARENA_APPEND(arena, lessons->plans, lessons->count) = line.chars;
}

struct lessons tuner_lessons(struct arena *arena, const struct tuner *tuner)
{
    struct lessons lessons = {0};
    for (size_t rank = 0; rank < KEPT_FAVOURITES; rank++)
        keep(arena, tuner, favourites_best(&tuner->favourites, rank), &lessons);
    lessons.sought_count = lessons.count;
    for (size_t rank = 0; rank < KEPT_CHAMPIONS; rank++)
        keep(arena, tuner, champions_rarest(&tuner->champions, rank), &lessons);
    return lessons;
}
