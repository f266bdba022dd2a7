/* Tells the sets that would be no new answer. */
#include "generator/repairer.h"

struct members repairer_members(const struct repairer *repairer, const bool *set)
{
    struct members members = {0};
    for (size_t i = 0; i < repairer->changes.count; i++)
        if (set[i])
            *ARENA_APPEND(repairer->arena, members.items, members.count) = i;
    return members;
}

/* Crosses the orders off those of some member in the thread, preferring one with no others. */
static bool cross_off(const struct change *changes, const size_t *members, unsigned *left,
                      size_t count, size_t thread, unsigned orders)
{
    size_t found = count;
    for (size_t i = 0; i < count; i++)
        if (changes[members[i]].thread == thread && orders_include(left[i], orders) &&
            (found == count || __builtin_popcount(left[i]) < __builtin_popcount(left[found])))
            found = i;
    if (found < count)
        left[found] &= ~orders;
    return !orders || found < count;
}

bool repairer_repeats(const struct repairer *repairer, struct members answer, const size_t *members,
                      size_t count)
{
    const struct change *changes = repairer->changes.items;
    unsigned left[MAX_CHANGES];
    for (size_t i = 0; i < count; i++)
        left[i] = changes[members[i]].remedy->orders;
    for (size_t i = 0; i < answer.count; i++) {
        const struct change *it = &changes[answer.items[i]];
        unsigned fetch = it->remedy->orders & ORDER_FETCH;
        if (!cross_off(changes, members, left, count, it->thread, fetch) ||
            !cross_off(changes, members, left, count, it->thread, it->remedy->orders ^ fetch))
            return false;
    }
    return true;
}

static bool holds_all(const size_t *members, size_t count, struct members part)
{
    size_t held = 0;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < part.count; j++)
            held += members[i] == part.items[j];
    return held == part.count;
}

bool repairer_excludes(void *context, const size_t *members, size_t count)
{
    const struct repairer *repairer = context;
    for (size_t i = 0; i < repairer->answer_count; i++)
        if (repairer_repeats(repairer, repairer->answers[i], members, count) ||
            holds_all(members, count, repairer->answers[i]))
            return true;
    for (size_t i = 0; i < repairer->unjudged_count; i++)
        if (holds_all(members, count, repairer->unjudged[i]))
            return true;
    return false;
}
