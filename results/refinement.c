/*
 * A listed state or race is certain, even in an answer that is not exact. So a finding needs an
 * exact answer only for the first version, and a refinement needs one only for the second.
 */
#include "results/refinement.h"

#include "core/condition.h"

#include <stdlib.h>
#include <string.h>

struct judge {
    struct arena *arena;
    struct refinement *it;
    struct oracle oracle;
    struct names old; /* the first version's states, sorted */
};

static struct names distinct_states(const struct judge *judge, const struct test *test,
                                    const struct permitted *permitted)
{
    struct names set = {.items =
                            view_states(judge->arena, judge->it->view, test, &permitted->states)};
    qsort(set.items, permitted->states.count, sizeof *set.items, compare_strings);
    for (size_t i = 0; i < permitted->states.count; i++)
        if (set.count == 0 || strcmp(set.items[set.count - 1], set.items[i]) != 0)
            set.items[set.count++] = set.items[i];
    return set;
}

static const char **find_state(const struct names *set, const char *state)
{
    return bsearch(&state, set->items, set->count, sizeof *set->items, compare_strings);
}

static void doubt(struct refinement *it, const struct diag *reason)
{
    if (it->reason.kind == DIAG_NONE)
        it->reason = *reason;
}

/* A sample may lack a state that the model permits, but not if that state is the condition. */
static bool is_new(struct judge *judge, const char *state)
{
    struct refinement *it = judge->it;
    if (find_state(&judge->old, state))
        return false;
    if (!permitted_is_settled(it->before)) {
        doubt(it, &it->before->incomplete);
        return false;
    }
    if (!it->before->is_sample)
        return true;
    /* One finding is enough, and after a time-out no more would be answered. */
    if (it->new_states.count || it->reason.kind != DIAG_NONE)
        return false;
    const struct test *asking = view_asking(judge->arena, it->view->before, state);
    if (!asking)
        return diag_at(&it->reason, DIAG_UNDECIDED, it->view->before->source, NULL,
                       "its states are too many to list, and it cannot be asked about %s", state);
    const struct permitted *answer = judge->oracle.check(judge->oracle.context, asking);
    struct names listed = distinct_states(judge, asking, answer);
    if (find_state(&listed, state))
        return false;
    doubt(it, &answer->incomplete);
    return permitted_is_exact(answer);
}

/* Those that the condition seeks come first, since the author had them in mind. */
static void find_new_states(struct judge *judge)
{
    struct refinement *it = judge->it;
    const struct test *test = it->view->after;
    const struct outcomes *states = &it->after->states;
    const char **strings = view_states(judge->arena, it->view, test, states);
    const size_t *order = outcomes_order(judge->arena, states, test);
    struct names distinct = distinct_states(judge, test, it->after);
    bool *is_done = arena_alloc(judge->arena, distinct.count, sizeof *is_done);
    it->after_count = distinct.count;
    for (size_t step = 0; step < 2 * states->count && !it->before->undefined; step++) {
        size_t index = order[step % states->count];
        const uint64_t *state = outcomes_state(states, index);
        bool *done = &is_done[find_state(&distinct, strings[index]) - distinct.items];
        if (*done || (step < states->count && !state_is_sought(test, state)))
            continue;
        *done = true;
        if (!is_new(judge, strings[index]))
            continue;
        it->witness_state = it->new_states.count ? it->witness_state : state;
        *ARENA_APPEND(judge->arena, it->new_states.items, it->new_states.count) = strings[index];
    }
}

static bool races_at(const struct permitted *permitted, const char *place)
{
    for (size_t i = 0; i < permitted->race_count; i++)
        if (strcmp(permitted->races[i].place, place) == 0)
            return true;
    return false;
}

static void find_new_races(struct judge *judge)
{
    struct refinement *it = judge->it;
    for (const struct race *race = it->after->races;
         race < it->after->races + it->after->race_count; race++) {
        if (!it->after->undefined && races_at(it->before, race->place))
            continue;
        if (!permitted_is_settled(it->before)) {
            doubt(it, &it->before->incomplete);
            continue;
        }
        if (it->new_race_count == 0)
            it->witness_race = (size_t)(race - it->after->races);
        *ARENA_APPEND(judge->arena, it->new_races, it->new_race_count) = *race;
    }
    it->becomes_undefined = it->after->undefined && permitted_is_settled(it->before);
    if (it->after->undefined && !it->becomes_undefined)
        doubt(it, &it->before->incomplete);
}

static void conclude(struct refinement *it)
{
    if (it->new_states.count || it->new_race_count || it->becomes_undefined) {
        it->verdict = VERDICT_VIOLATION;
        it->reason = (struct diag){0};
        return;
    }
    if (!permitted_is_settled(it->after))
        doubt(it, &it->after->incomplete);
    if (it->after->is_sample)
        diag_at(&it->reason, DIAG_UNDECIDED, it->view->after->source, NULL,
                "values out of thin air give this test more states than can be compared");
    if (it->reason.kind != DIAG_NONE)
        it->verdict = VERDICT_UNDECIDED;
    else if (it->after->states.count == 0)
        it->vacuity =
            it->after->never_ends || !it->view->filter ? VACUITY_NEVER_ENDS : VACUITY_ALL_FILTERED;
}

struct refinement *refinement_judge(struct arena *arena, const struct view *view,
                                    const struct permitted *before, const struct permitted *after,
                                    struct oracle oracle)
{
    struct refinement *it =
        arena_copy(arena, &(struct refinement){view, before, .after = after}, 1, sizeof *it);
    struct judge judge = {arena, it, .oracle = oracle};
    judge.old = distinct_states(&judge, view->before, before);
    it->before_count = judge.old.count;
    find_new_states(&judge);
    if (before->undefined) {
        it->vacuity = VACUITY_BEFORE_UNDEFINED;
        return it;
    }
    find_new_races(&judge);
    conclude(it);
    return it;
}
