/* Turns --placement into CPUs. It only computes, so any machine's description will do. */
#ifndef ORDEAL_HARNESS_PLACEMENT_H
#define ORDEAL_HARNESS_PLACEMENT_H

#include "core/diag.h"
#include "core/placement.h"

/* Call it once, before any test. A placement that the usable CPUs lack is bad input. */
bool placement_check(struct arena *arena, const struct machine *machine,
                     const struct placement_request *request, struct diag *diag);

/*
 * The runs that a test of `threads` threads gets: at least one, if the request passed the check.
 * Each has from 1 to `threads` workers, and up to `stressors` spare CPUs. They live in the arena.
 */
struct placements placement_list(struct arena *arena, const struct machine *machine,
                                 const struct placement_request *request, size_t threads,
                                 size_t stressors);

/* Both for a label below PLACE_CHOICES. The first says why no two usable CPUs have it. */
const char *placement_lack(struct arena *arena, const struct machine *machine,
                           enum placement_label label);
struct placement_offer placement_offer(struct arena *arena, const struct machine *machine,
                                       enum placement_label label);

#endif
