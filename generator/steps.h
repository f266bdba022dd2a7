/* The reader of edges' names, as --cycle and --edges take them. */
#ifndef ORDEAL_GENERATOR_STEPS_H
#define ORDEAL_GENERATOR_STEPS_H

#include "core/scan.h"
#include "generator/edge.h"

enum {
    MAX_EDGES = 48
};

/* One edge, or several that stay together. It may hold marks, as edges of the kind EDGE_MARK. */
struct step {
    struct edge *edges;
    size_t count;
};

/* All that one item of a list may stand for, by its wildcards and alternatives. */
struct choice {
    struct step *steps;
    size_t count;
};

struct choices {
    const struct phrasebook *book;
    const struct source *source; /* which the edges point into */
    struct choice *items;
    size_t count;
};

/* Reads a piece of the source. The result lives in the arena, and has no items after a fault. */
struct choices steps_read(struct arena *arena, const struct phrasebook *book,
                          const struct source *source, struct span text, struct diag *diag);

/* Adds what one word stands for, which is nothing if it is unknown. */
void steps_of_word(struct arena *arena, const struct phrasebook *book, struct span word,
                   struct choice *choice);
void steps_of_word_in_any_case(struct arena *arena, const struct phrasebook *book, struct span word,
                               struct choice *choice);

/* A table of the names, for a person. */
void steps_describe(struct text *out, const struct phrasebook *book);

#endif
