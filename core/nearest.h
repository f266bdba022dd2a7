/* Finds the name that a mistyped word was most likely meant to be. */
#ifndef ORDEAL_CORE_NEAREST_H
#define ORDEAL_CORE_NEAREST_H

#include "core/arena.h"

/* Start with only `word` set, and offer each name. */
struct nearest {
    const char *word;
    const char *name; /* the best so far, not copied; NULL while none is near enough */
    unsigned cost;
};

/*
 * A name is near if the word begins it, or if about one letter in three is wrong, missing, extra or
 * swapped with the next. Letter case and leading dashes do not count. Of equals, the first stays.
 */
void nearest_offer(struct nearest *nearest, const char *name);

/* The nearest of names that end with NULL; or NULL. */
const char *nearest_of(const char *word, const char *const *names);

/* The end of a message: "; did you mean 'NAME'?", or "" for NULL. */
const char *nearest_hint(struct arena *arena, const char *name);

#endif
