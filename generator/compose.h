/* From a cycle of edges to the text of a litmus test. docs/gen.md lists the edges. */
#ifndef ORDEAL_GENERATOR_COMPOSE_H
#define ORDEAL_GENERATOR_COMPOSE_H

#include "arch/phrasebook.h"
#include "core/source.h"

/*
 * The test of a cycle such as "PodWR Fre PodWR Fre", for litmus_read. Its condition is `exists` of
 * the outcome that has the cycle. It lives in the arena; NULL, with the reason, if there is none.
 */
const struct source *compose_text(struct arena *arena, const struct phrasebook *book,
                                  const char *cycle, struct diag *diag);

#endif
