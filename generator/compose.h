/* From a cycle of edges to the text of a litmus test. docs/gen.md lists the edges. */
#ifndef ORDEAL_GENERATOR_COMPOSE_H
#define ORDEAL_GENERATOR_COMPOSE_H

#include "generator/naming.h"

/*
 * The test of a cycle as naming_of turned it, for litmus_read. Its condition is `exists` of the
 * outcome that has the cycle. It lives in the arena; NULL, with the reason, if there is none.
 */
const struct source *compose(struct arena *arena, const struct cycle *cycle, const char *name,
                             struct diag *diag);

/* The same for the first cycle that a text such as "PodWR Fre PodWR Fre" stands for. */
const struct source *compose_text(struct arena *arena, const struct phrasebook *book,
                                  const char *cycle, struct diag *diag);

#endif
