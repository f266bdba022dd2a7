/* Finds the cheapest sets of changes that forbid a test's condition, and what it can spare. */
#ifndef ORDEAL_GENERATOR_REPAIR_H
#define ORDEAL_GENERATOR_REPAIR_H

#include "core/advice.h"
#include "core/permitted.h"
#include "generator/menu.h"

#include <signal.h>

/* The model, which this folder may not see. Its answer lives in the arena. */
struct oracle {
    const struct permitted *(*ask)(const void *context, struct arena *arena,
                                   const struct test *test, double seconds);
    const void *context;
};

struct repair_request {
    struct oracle oracle;
    const struct menu *menu;
    size_t answers;
    double seconds;
    double ceiling;                           /* repairs must cost less; or 0 */
    const volatile sig_atomic_t *interrupted; /* or NULL */
};

enum reach {
    REACH_ALLOWED,
    REACH_FORBIDDEN,
    REACH_UNKNOWN
};

/* Whether a state that the condition seeks is permitted. Only an exact answer forbids. */
enum reach repair_reach(const struct test *test, const struct permitted *permitted);

/* Both live in the arena. A review is of a test whose condition is forbidden. */
const struct repair_advice *repair_search(struct arena *arena, const struct test *test,
                                          const struct repair_request *request);
const struct review *repair_review(struct arena *arena, const struct test *test,
                                   const struct repair_request *request);

#endif
