/* All the cycles that some edges can form, up to a size, each once whatever its rotation. */
#ifndef ORDEAL_GENERATOR_FAMILY_H
#define ORDEAL_GENERATOR_FAMILY_H

#include "generator/cycle.h"

/* Which edges may follow each other, outside brackets. */
enum family_mode {
    MODE_DEFAULT,  /* not two that one edge would stand for as well */
    MODE_CRITICAL, /* nor two within one thread */
    MODE_FREE
};

struct family_limits {
    size_t edges, threads; /* at most MAX_EDGES, and without observers */
    enum family_mode mode;
};

struct family;

/* It lives in the arena; NULL on a fault. A mark that stands alone may go on any access. */
const struct family *family_new(struct arena *arena, const struct choices *edges,
                                struct family_limits limits, struct diag *diag);

/* The edges of a family for which the user names none. */
const char *family_usual_edges(struct arena *arena, const struct phrasebook *book);

/* The shortest first. Memory does not grow with their number. */
void family_each(const struct family *family, struct cycle_sink sink);

/* Of a settled cycle, in any rotation. */
bool family_has(const struct family *family, const struct cycle *cycle);

#endif
