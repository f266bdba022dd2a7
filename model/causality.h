/* A test that Java's causality rules imply (JLS 17.4.8), for `uncommittable` in a model. */
#ifndef ORDEAL_MODEL_CAUSALITY_H
#define ORDEAL_MODEL_CAUSALITY_H

#include "model/partial.h"

/*
 * Takes out of the set `writes` all but those that certainly cannot be committed in the resolver's
 * candidate. A read of the same kind as a member of `plain` never synchronises; any other may.
 */
void keep_uncommittable(struct resolver *resolver, uint64_t *writes, const uint64_t *plain);

/* What each thread can write without presuming it. No other value can be committed. */
struct rehearsal *find_founded(struct arena *arena, const struct execution *execution,
                               const uint64_t *plain);
bool may_be_founded(const struct rehearsal *rehearsal, const struct event *write,
                    struct partial value);

#endif
