/* Takes from a set that forbids the outcome whatever it can do without. */
#include "generator/repairer.h"

#include <string.h>

bool *repairer_new_set(const struct repairer *repairer, bool is_full)
{
    bool *set = arena_alloc(repairer->arena, repairer->changes.count, sizeof *set);
    return memset(set, is_full, repairer->changes.count);
}

/* Tries the set without a change, then with each weaker one, and stops at one that forbids. */
static enum reach lessen(struct repairer *repairer, bool *set, size_t change)
{
    const struct changes *changes = &repairer->changes;
    set[change] = false;
    enum reach worst = repairer_judge(repairer, set);
    for (size_t i = 0; i < changes->count && worst != REACH_FORBIDDEN; i++) {
        if (set[i] || !change_is_weaker(&changes->items[i], &changes->items[change]) ||
            repairer->weights[i] >> TIE_BITS > repairer->weights[change] >> TIE_BITS)
            continue;
        set[i] = true;
        enum reach reach = repairer_judge(repairer, set);
        set[i] = reach == REACH_FORBIDDEN;
        worst = reach == REACH_ALLOWED ? worst : reach;
    }
    set[change] = worst != REACH_FORBIDDEN;
    return worst;
}

/* SIZE_MAX if the set is empty. */
static size_t heaviest(const struct repairer *repairer, const bool *set)
{
    size_t found = SIZE_MAX;
    for (size_t i = 0; i < repairer->changes.count; i++)
        if (set[i] && (found == SIZE_MAX || repairer->weights[i] > repairer->weights[found]))
            found = i;
    return found;
}

bool repairer_minimize(struct repairer *repairer, bool *set, bool *has_shrunk)
{
    bool *untried = arena_copy(repairer->arena, set, repairer->changes.count, sizeof *set);
    bool is_proved = true, shrinks = false;
    for (size_t next; (next = heaviest(repairer, untried)) != SIZE_MAX; untried[next] = false) {
        enum reach reach = lessen(repairer, set, next);
        shrinks |= reach == REACH_FORBIDDEN;
        is_proved &= reach == REACH_ALLOWED;
    }
    *has_shrunk |= shrinks;
    return shrinks ? repairer_minimize(repairer, set, has_shrunk) : is_proved;
}

/* A large set first tries to lose all its uses of a remedy at once, the dearest remedy first. */
void repairer_thin(struct repairer *repairer, bool *set)
{
    const struct changes *changes = &repairer->changes;
    bool is_tried[MAX_REMEDIES] = {0}, *rest = repairer_new_set(repairer, false),
         *open = repairer_new_set(repairer, false);
    for (;;) {
        for (size_t i = 0; i < changes->count; i++)
            open[i] = set[i] && !is_tried[menu_index(changes->menu, changes->items[i].remedy)];
        size_t next = heaviest(repairer, open);
        if (next == SIZE_MAX)
            return;
        is_tried[menu_index(changes->menu, changes->items[next].remedy)] = true;
        for (size_t i = 0; i < changes->count; i++)
            rest[i] = set[i] && changes->items[i].remedy != changes->items[next].remedy;
        if (repairer_judge(repairer, rest) == REACH_FORBIDDEN)
            memcpy(set, rest, changes->count);
    }
}
