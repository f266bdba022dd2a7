/* The execution that has a cycle: its threads and locations, and the value of each access. */
#ifndef ORDEAL_GENERATOR_WITNESS_H
#define ORDEAL_GENERATOR_WITNESS_H

#include "generator/cycle.h"

/* One of the cycle's accesses; a read-modify-write is two. */
struct witness_event {
    size_t thread, location;
    struct mark mark;
    uint64_t before, after;             /* the whole location, on either side of it */
    uint64_t operand;                   /* of a write */
    size_t writers[WIDEST_ACCESS_SIZE]; /* for each byte after it, the event that wrote it plus one,
                                           or 0 */
};

/* A read by an extra thread, which shows an order of writes that nothing else would. */
struct sighting {
    struct mark mark;
    uint64_t value; /* of the whole location */
};

struct witness_location {
    const char *name;
    unsigned size;
    bool has_sizes; /* some access to it states one */
    uint64_t initial, final;
    bool shows_final;
    struct sighting *sightings;
    size_t sighting_count;
};

struct witness {
    struct witness_event events[MAX_EDGES];
    struct witness_location locations[MAX_EDGES];
    size_t thread_count, location_count; /* the former without the extra threads */
};

/* Of a settled cycle that starts where a thread does. It lives in the arena; NULL on a fault. */
const struct witness *witness_of(struct arena *arena, const struct cycle *cycle, struct diag *diag);

/* The bytes that an access with this mark covers. */
uint64_t witness_slice(uint64_t value, struct mark mark);

#endif
