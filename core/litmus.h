/* The reader of herdtools7's .litmus format; docs/litmus.md has the syntax. */
#ifndef ORDEAL_CORE_LITMUS_H
#define ORDEAL_CORE_LITMUS_H

#include "core/test.h"

/* `dialects` ends with NULL. Returns NULL on a fault. */
const struct test *litmus_read(struct arena *arena, const struct source *source,
                               const struct dialect *const *dialects, struct diag *diag);

#endif
