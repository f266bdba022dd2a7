/*
 * A plan is all the stress and noise of one batch. No choice in it can change which outcomes are
 * possible, only which are likely. Its ticks are start.h's units, and a knob at 0 is off.
 */
#ifndef ORDEAL_HARNESS_PLAN_H
#define ORDEAL_HARNESS_PLAN_H

#include "arch/batch.h"
#include "core/observed.h"
#include "core/random.h"

typedef uint16_t knob;

/* Where a line is when the batch starts. */
enum warmth {
    WARM_AT_OWNER, /* modified */
    WARM_EVERYWHERE,
    WARM_NOWHERE,
    WARM_CLEAN, /* in the owner's cache alone, and not modified */
    WARMTH_COUNT
};

/* From one instance's copy to the next. */
enum spacing {
    SPACING_TWO_LINES,
    SPACING_LINE,
    SPACING_QUARTER_LINE,
    SPACING_PACKED,
    SPACING_PAGE,
    SPACING_COUNT
};

/* What the locations of one instance have in common. */
enum sharing {
    SHARING_NOTHING,
    SHARING_PAGE,
    SHARING_LINE,
    SHARING_COUNT
};

enum traffic {
    TRAFFIC_NONE,
    TRAFFIC_PING_PONG,
    TRAFFIC_STREAM,
    TRAFFIC_ATOMICS,
    TRAFFIC_FALSE_SHARING,
    TRAFFIC_COUNT
};

enum {
    MAX_BALLAST = 64,
    HEAVY_BALLAST = 8, /* from here on, it is what a plan relies on */
    BALLAST_COLUMNS =
        32, /* the chunks that get ballast of their own; later ones would find it cached */
    MAX_PAGES = 256
};

struct location_plan {
    knob spacing;
    knob owner; /* the lane that resets it, and so holds its lines */
    knob warmth;
    knob fetchers; /* a bit for each lane that asks for a chunk's lines just before it runs them */
};

/* A lane is the work of one worker: its threads, and all that it does around them. */
struct lane_plan {
    knob offset;                /* ticks after the common start */
    knob pause;                 /* turns of a loop before each instance */
    knob has_decoy;             /* a store that may miss comes before each instance */
    knob ballast;               /* stores that miss, before each chunk */
    struct location_plan decoy; /* for the lines of both */
    knob pages;                 /* read before the batch, to crowd the TLB */
    knob shoots_down;           /* it then has the kernel empty all TLBs */
    knob traffic, burst;        /* its kind and its accesses, before each chunk */
};

struct thread_plan {
    knob gaps[GAP_COUNT]; /* turns of a loop before its instructions */
};

struct plan {
    knob count;    /* instances */
    knob chunk;    /* instances that a thread runs at a stretch */
    knob skip;     /* chunks left out after each, until a later round */
    knob period;   /* ticks from the start of one chunk to the next; 0 to run freely */
    knob jitter;   /* ticks by which each worker may be late for a chunk */
    knob sharing;  /* if they share anything, all locations have the first one's spacing */
    knob rotation; /* worker w takes lane w + rotation */
    knob traffic;  /* from the spare CPUs */
    /* Lane l runs the threads order[share[l]] up to order[share[l + 1]], one after another. */
    uint8_t order[MAX_THREADS], share[MAX_THREADS + 2]; /* even, so that there is no padding */
    struct lane_plan lanes[MAX_THREADS];
    struct thread_plan threads[MAX_THREADS];
    struct location_plan locations[MAX_LOCATIONS];
};

/* What plans are for, and which kinds of stress and noise they may use. */
struct plan_frame {
    unsigned stress, noise;
    size_t thread_count, location_count, lane_count;
    bool has_stressors;
    bool keeps_apart; /* no two locations may share a line */
    bool hurries;     /* slow plans are drawn less often */
    unsigned latency; /* ticks that a cache line takes between workers; the scale of all delays */
    size_t instruction_counts[MAX_THREADS];
};

static inline size_t plan_lane_of(const struct plan *plan, size_t worker, size_t lane_count)
{
    size_t lane = worker + plan->rotation;
    return lane < lane_count ? lane : lane - lane_count;
}

static inline bool plan_has_gaps(const struct thread_plan *thread)
{
    knob any = 0;
    for (size_t i = 0; i < GAP_COUNT; i++)
        any |= thread->gaps[i];
    return any;
}

/* plan.c. Only the frame's part of a plan is ever copied or read. */
void plan_copy(const struct plan_frame *frame, struct plan *to, const struct plan *from);
bool plans_are_equal(const struct plan_frame *frame, const struct plan *a, const struct plan *b);

/* Makes any plan one that the frame allows. Every plan that runs has been through this. */
void plan_fit(const struct plan_frame *frame, struct plan *plan);

/* plan_draw.c, plan_mutate.c: a plan from scratch, and a small change to one. Both fit it. */
void plan_draw(const struct plan_frame *frame, struct random *random, struct plan *plan);
void plan_mutate(const struct plan_frame *frame, struct random *random, struct plan *plan);

/* plan_sweep.c: a plan for SEARCH_SWEEP; and what any batch, of this size, says of its settings. */
void plan_sweep(const struct plan_frame *frame, struct random *random, struct plan *plan);
void plan_stratify(const struct plan_frame *frame, const struct plan *plan, uint64_t sought,
                   uint64_t size, struct sensitivity *sensitivity);

/* plan_text.c: one line, as docs/search.md gives it. Reading ends with the line, and does not fit.
 */
void plan_write(struct text *out, const struct plan_frame *frame, const struct plan *plan);
bool plan_read(struct scanner *scan, struct plan *plan);

#endif
