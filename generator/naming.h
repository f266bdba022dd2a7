/*
 * Conventional names, as diy7 gives them: the shape of the threads, and then what each has between
 * its accesses.
 */
#ifndef ORDEAL_GENERATOR_NAMING_H
#define ORDEAL_GENERATOR_NAMING_H

#include "generator/cycle.h"

struct naming {
    struct cycle cycle; /* the same for every rotation; its first thread is the name's first */
    const char *name;
    /* A convention omits which of a thread's inner accesses are writes. This adds a number. */
    const char *distinct_name;
};

/* Of a settled cycle. It lives in the arena. */
struct naming naming_of(struct arena *arena, const struct cycle *cycle);

#endif
