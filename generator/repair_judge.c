/* Asks the model about sets of changes, within the time allowed, and notes what stays in doubt. */
#include "generator/repairer.h"

#include "core/clock.h"
#include "core/condition.h"

#include <math.h>

enum reach repair_reach(const struct test *test, const struct permitted *permitted)
{
    for (size_t i = 0; i < permitted->states.count; i++)
        if (state_is_sought(test, outcomes_state(&permitted->states, i)))
            return REACH_ALLOWED;
    return permitted_is_exact(permitted) ? REACH_FORBIDDEN : REACH_UNKNOWN;
}

static bool is_interrupted(const struct repairer *repairer)
{
    return repairer->request->interrupted && *repairer->request->interrupted;
}

bool repairer_is_late(const struct repairer *repairer)
{
    return clock_seconds() >= repairer->deadline || is_interrupted(repairer);
}

void repairer_doubt(struct repairer *repairer, const char *why)
{
    diag_in_file(&repairer->advice->doubt, DIAG_UNDECIDED, repairer->advice->test->source->path,
                 "%s", why);
}

void repairer_doubt_for_time(struct repairer *repairer)
{
    repairer_doubt(repairer,
                   is_interrupted(repairer)
                       ? "interrupted"
                       : arena_printf(repairer->arena, "the search timed out after %gs (--timeout)",
                                      repairer->request->seconds));
}

static const struct permitted *ask(struct repairer *repairer, struct arena *arena,
                                   const struct test *test)
{
    const struct oracle *oracle = &repairer->request->oracle;
    repairer->advice->checks++;
    const struct permitted *permitted =
        oracle->ask(oracle->context, arena, test, fmax(repairer->deadline - clock_seconds(), 1e-3));
    repairer->trouble = permitted->incomplete;
    return permitted;
}

static void keep_as_fallback(struct repairer *repairer, const bool *set)
{
    uint64_t weight = 0;
    for (size_t i = 0; i < repairer->changes.count; i++)
        weight += set[i] ? repairer->weights[i] : 0;
    if (repairer->fallback && weight >= repairer->fallback_weight)
        return;
    repairer->fallback = arena_copy(repairer->arena, set, repairer->changes.count, sizeof *set);
    repairer->fallback_weight = weight;
}

enum reach repairer_judge(struct repairer *repairer, const bool *set)
{
    struct arena arena = {0};
    repairer->trouble.kind = DIAG_NONE;
    const struct test *test =
        repairer_is_late(repairer)
            ? NULL
            : changes_apply(&arena, &repairer->changes, set, NULL, &repairer->trouble);
    enum reach reach = test ? repair_reach(test, ask(repairer, &arena, test)) : REACH_UNKNOWN;
    arena_release(&arena);
    if (reach == REACH_FORBIDDEN)
        keep_as_fallback(repairer, set);
    return reach;
}

/* Locations may be numbered differently in the two, so states are compared as text. */
static bool adds_states(const struct repairer *repairer, struct arena *arena,
                        const struct test *test, const struct permitted *permitted)
{
    if (!permitted_is_exact(repairer->original) || test_has_label_values(test))
        return false;
    for (size_t i = 0; i < permitted->states.count; i++) {
        uint64_t state[MAX_SLOTS];
        const char *text = state_string(arena, test, outcomes_state(&permitted->states, i));
        if (!state_parse(repairer->advice->test, text, state) ||
            outcomes_find(&repairer->original->states, state) == OUTCOME_ABSENT)
            return true;
    }
    return false;
}

bool repairer_confirm(struct repairer *repairer, const struct test *test)
{
    struct arena arena = {0};
    const struct repair_request *request = repairer->request;
    const struct permitted *permitted =
        request->oracle.ask(request->oracle.context, &arena, test, request->seconds);
    repairer->advice->checks++;
    bool forbids = repair_reach(test, permitted) == REACH_FORBIDDEN;
    if (!forbids)
        repairer_doubt(repairer, permitted_is_exact(permitted) ? "the model changed its answer"
                                                               : permitted->incomplete.message);
    else if (adds_states(repairer, &arena, test, permitted))
        repairer_doubt(repairer,
                       "the model permits the repair a state that it does not permit the test");
    arena_release(&arena);
    return forbids;
}
