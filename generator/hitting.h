/* The lightest set of elements that has a member in each of some groups, by branch and bound. */
#ifndef ORDEAL_GENERATOR_HITTING_H
#define ORDEAL_GENERATOR_HITTING_H

#include "core/arena.h"

#include <stdbool.h>
#include <stdint.h>

/* Set the fields up to `deadline`, and zero the rest. A set is a flag for each element. */
struct hitting {
    struct arena *arena;
    size_t element_count;
    const uint64_t *weights; /* all above 0 */
    /* Whether a set is not wanted. Then neither is any set that holds it. */
    bool (*is_excluded)(void *context, const size_t *members, size_t count);
    void *context;
    double deadline;

    struct hitting_group {
        size_t *members; /* the lightest first */
        size_t count;
    } * groups;
    size_t group_count;
    uint64_t least; /* the weight of the last answer: as groups are added, none can be lighter */
};

enum hitting_result {
    HITTING_FOUND,
    HITTING_NONE,
    HITTING_LATE
};

/* Adds the group of all the elements that are not in this set. */
void hitting_add_outside(struct hitting *hitting, const bool *set);

/* Finds a set that is lighter than `limit`. */
enum hitting_result hitting_solve(struct hitting *hitting, uint64_t limit, bool *set);

#endif
