#include "generator/hitting.h"

#include "core/clock.h"

#include <string.h>

enum {
    STEPS_BETWEEN_CLOCKS = 256
};

enum status {
    OPEN,
    TAKEN,
    REFUSED
};

struct solver {
    const struct hitting *hitting;
    unsigned char *status;
    uint64_t *slack;
    size_t *taken, taken_count;
    size_t *refused, refused_count;
    bool *best;
    uint64_t limit; /* the weight of the best so far */
    size_t steps;
    bool is_late;
};

void hitting_add_outside(struct hitting *hitting, const bool *set)
{
    struct hitting_group *group =
        ARENA_APPEND(hitting->arena, hitting->groups, hitting->group_count);
    for (size_t element = 0; element < hitting->element_count; element++) {
        if (set[element])
            continue;
        (void)ARENA_APPEND(hitting->arena, group->members, group->count);
        size_t at = group->count - 1;
        for (; at > 0 && hitting->weights[group->members[at - 1]] > hitting->weights[element]; at--)
            group->members[at] = group->members[at - 1];
        group->members[at] = element;
    }
}

/* How many of its members could still be taken; SIZE_MAX if one has been. */
static size_t count_open(const struct solver *solver, const struct hitting_group *group)
{
    size_t open = 0;
    for (size_t i = 0; i < group->count; i++) {
        if (solver->status[group->members[i]] == TAKEN)
            return SIZE_MAX;
        open += solver->status[group->members[i]] == OPEN;
    }
    return open;
}

/* A group claims what is left of its lightest member's weight, from all its members. */
static uint64_t claim(struct solver *solver, const struct hitting_group *group)
{
    uint64_t least = UINT64_MAX;
    for (const size_t *it = group->members; it < group->members + group->count; it++)
        if (solver->status[*it] == OPEN && solver->slack[*it] < least)
            least = solver->slack[*it];
    for (const size_t *it = group->members; it < group->members + group->count; it++)
        solver->slack[*it] -= solver->status[*it] == OPEN ? least : 0;
    return least;
}

/* Returns a bound on the weight yet to come, and the group with the least choice, if any is left.
 */
static uint64_t survey(struct solver *solver, const struct hitting_group **narrowest)
{
    const struct hitting *hitting = solver->hitting;
    uint64_t bound = 0;
    size_t fewest = SIZE_MAX;
    memcpy(solver->slack, hitting->weights, hitting->element_count * sizeof *solver->slack);
    for (size_t g = 0; g < hitting->group_count; g++) {
        size_t open = count_open(solver, &hitting->groups[g]);
        if (open == 0)
            return solver->limit;
        if (open < fewest) {
            fewest = open;
            *narrowest = &hitting->groups[g];
        }
        bound += open == SIZE_MAX ? 0 : claim(solver, &hitting->groups[g]);
    }
    return bound;
}

static bool goes_on(struct solver *solver)
{
    if (solver->steps++ % STEPS_BETWEEN_CLOCKS == 0 && clock_seconds() > solver->hitting->deadline)
        solver->is_late = true;
    return !solver->is_late && solver->limit > solver->hitting->least;
}

static void descend(struct solver *solver, uint64_t weight)
{
    const struct hitting *hitting = solver->hitting;
    const struct hitting_group *group = NULL;
    if (!goes_on(solver) || weight >= solver->limit ||
        survey(solver, &group) >= solver->limit - weight ||
        hitting->is_excluded(hitting->context, solver->taken, solver->taken_count))
        return;
    if (!group) {
        solver->limit = weight;
        for (size_t i = 0; i < hitting->element_count; i++)
            solver->best[i] = solver->status[i] == TAKEN;
        return;
    }
    size_t refused_before = solver->refused_count;
    for (const size_t *it = group->members; it < group->members + group->count; it++) {
        if (solver->status[*it] != OPEN)
            continue;
        solver->status[solver->taken[solver->taken_count++] = *it] = TAKEN;
        descend(solver, weight + hitting->weights[*it]);
        solver->taken_count--;
        solver->status[solver->refused[solver->refused_count++] = *it] = REFUSED;
    }
    while (solver->refused_count > refused_before)
        solver->status[solver->refused[--solver->refused_count]] = OPEN;
}

enum hitting_result hitting_solve(struct hitting *hitting, uint64_t limit, bool *set)
{
    struct arena arena = {0};
    size_t count = hitting->element_count;
    struct solver solver = {hitting,
                            arena_alloc(&arena, count, sizeof *solver.status),
                            arena_alloc(&arena, count, sizeof *solver.slack),
                            arena_alloc(&arena, count, sizeof *solver.taken),
                            .refused = arena_alloc(&arena, count, sizeof *solver.refused),
                            .limit = limit};
    solver.best = set;
    descend(&solver, 0);
    arena_release(&arena);
    if (solver.is_late || solver.limit == limit)
        return solver.is_late ? HITTING_LATE : HITTING_NONE;
    hitting->least = solver.limit;
    return HITTING_FOUND;
}
