/* What a stored condition asks, and how stored states stand under another model's answer. */
#include "results/archive.h"

#include <string.h>

bool condition_is_forall(const char *condition)
{
    return strncmp(condition, "forall", strlen("forall")) == 0;
}

bool condition_is_absent(const char *condition)
{
    return strcmp(condition, "forall (true)") == 0;
}

bool prediction_forbids_sought(const char *prediction, const char *condition)
{
    return strcmp(prediction, condition_is_forall(condition) ? "Always" : "Never") == 0;
}

bool stored_test_judge(struct arena *arena, const struct stored_test *stored,
                       const struct test *test, const struct permitted *permitted,
                       enum standing *standings)
{
    uint64_t *state = arena_alloc(arena, test->slot_count + 1, sizeof *state);
    bool all_fit = true;
    for (size_t i = 0; i < stored->outcome_count; i++) {
        if (!state_parse(test, stored->outcomes[i].state, state))
            all_fit = false;
        else if (outcomes_find(&permitted->states, state) != OUTCOME_ABSENT)
            standings[i] = STANDING_PERMITTED;
        else if (permitted_is_closed(permitted))
            standings[i] = STANDING_FORBIDDEN;
    }
    return all_fit;
}

enum standing *stored_test_unjudged(struct arena *arena, const struct stored_test *stored)
{
    enum standing *standings = arena_alloc(arena, stored->outcome_count, sizeof *standings);
    for (size_t i = 0; i < stored->outcome_count; i++)
        standings[i] = STANDING_UNKNOWN;
    return standings;
}
