/*
 * What is observed of two versions of a program. Places go by name, since each file numbers its
 * registers and locations in its own way. All of it lives in the arena.
 */
#ifndef ORDEAL_RESULTS_VIEW_H
#define ORDEAL_RESULTS_VIEW_H

#include "core/outcome.h"

struct view {
    const struct test *before, *after; /* read again if need be, so that each shows all places */
    struct names places;
    struct names temporaries; /* registers that `after` shows and `before` lacks */
    struct names unobserved;  /* locations that both have, and no part of which is compared */
    bool is_of_memory;        /* neither file shows a place, so all common locations are taken */
    const char *filter;       /* that both have, or NULL */
};

/* False if the two cannot be compared. */
bool view_find(struct arena *arena, const struct test *before, const struct test *after,
               struct view *view, struct diag *diag);

/* For each of the test's states, its values at the view's places: "0:r0=1; [x]=2;". */
const char **view_states(struct arena *arena, const struct view *view, const struct test *test,
                         const struct outcomes *states);

/* The test with such a state for its condition; NULL if it cannot name that state. */
const struct test *view_asking(struct arena *arena, const struct test *test, const char *state);

#endif
