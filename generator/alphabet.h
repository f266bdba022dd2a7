/* Private to family.c: the steps of a family, as letters of which its cycles are spelt. */
#ifndef ORDEAL_GENERATOR_ALPHABET_H
#define ORDEAL_GENERATOR_ALPHABET_H

#include "generator/steps.h"

enum {
    ALPHABET_BUCKETS = 251
};

struct letter {
    struct step step; /* with no EDGE_MARK */
    size_t crossings, threads, moves;
    const struct letter *next_alike; /* a later one in its bucket, or NULL */
};

struct alphabet {
    struct letter *letters;
    size_t count, crossing_count; /* the first so many have an external edge */
    const struct letter *buckets[ALPHABET_BUCKETS];
};

struct letter letter_of(struct step step);

/* False if a step cannot be in any cycle. */
bool alphabet_make(struct alphabet *alphabet, struct arena *arena, const struct choices *edges,
                   struct diag *diag);

/* The first of a chain that has every letter that starts with this edge or its plain form. */
const struct letter *alphabet_starting_with(const struct alphabet *alphabet,
                                            const struct edge *edge);

/* Rfi gives the same test as PosWR, Fri as PosRW, and Coi as PosWW. */
struct edge edge_in_plain_form(struct edge edge);

#endif
