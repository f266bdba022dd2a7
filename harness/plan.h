/*
 * A plan is all the stress and noise of one batch, drawn from a seeded generator. No choice in it
 * can change which outcomes are possible, only which are likely. Its ticks are start.h's units.
 */
#ifndef ORDEAL_HARNESS_PLAN_H
#define ORDEAL_HARNESS_PLAN_H

#include "arch/batch.h"
#include "core/observed.h"
#include "core/random.h"

/* Where a line is when the batch starts. */
enum warmth {
    WARM_AT_OWNER,
    WARM_EVERYWHERE,
    WARM_NOWHERE
};

enum spacing {
    SPACING_PACKED,
    SPACING_LINE,
    SPACING_TWO_LINES
};

/* Of a location, or of a thread's decoy. */
struct memory_plan {
    uint8_t spacing; /* enum spacing: from one instance's copy to the next */
    uint8_t owner;   /* the worker that resets it, and so holds its lines */
    uint8_t warmth;  /* enum warmth */
};

struct thread_plan {
    bool has_gaps, has_decoy;
    struct memory_plan decoy;
    uint32_t pause;
    uint64_t gaps[GAP_COUNT];
};

struct plan {
    size_t count;     /* instances */
    size_t chunk;     /* instances that a thread runs at a stretch */
    unsigned period;  /* ticks from the start of one chunk to the next; 0 to run freely */
    unsigned jitter;  /* ticks by which each worker may be late for a chunk */
    bool prefetches;  /* each worker asks for a chunk's lines just before it runs the chunk */
    bool interleaved; /* an instance's locations lie side by side, sharing lines */
    /* Worker w runs the threads order[share[w]] up to order[share[w + 1]], one after another. */
    uint8_t order[MAX_THREADS], share[MAX_THREADS + 1];
    unsigned offsets[MAX_THREADS]; /* by worker: ticks after the common start */
    struct thread_plan threads[MAX_THREADS];
    struct memory_plan locations[MAX_LOCATIONS];
};

struct planner {
    struct random random;
    unsigned stress, noise;
    size_t thread_count, location_count, worker_count;
    unsigned latency; /* ticks that a cache line takes between workers; the scale of all delays */
    bool keeps_apart; /* no two locations may share a line */
};

void plan_draw(struct planner *planner, struct plan *plan);

#endif
