/*
 * A cycle of edges. Access n is the one at which edge n starts. A cycle that has been settled has a
 * test, and both edges at each access carry that access's whole mark.
 */
#ifndef ORDEAL_GENERATOR_CYCLE_H
#define ORDEAL_GENERATOR_CYCLE_H

#include "generator/steps.h"

struct cycle {
    const struct phrasebook *book;
    struct edge *edges;
    size_t count; /* at most MAX_EDGES */
};

enum flaw_kind {
    FLAW_NONE,
    FLAW_DIRECTIONS,
    FLAW_TWO_MARKS,
    FLAW_BAD_MARK,
    FLAW_ONE_THREAD,
    FLAW_ONE_MOVE,
    FLAW_NO_ORDER,
    FLAW_NO_WRITE,
    FLAW_NESTING,
    FLAW_NO_OVERLAP,
    FLAW_SPLIT_UPDATE,
    FLAW_TOO_LONG
};

/* Why a cycle has no test. */
struct flaw {
    enum flaw_kind kind;
    size_t edge;
};

static inline struct edge *cycle_edge(const struct cycle *cycle, size_t index)
{
    return &cycle->edges[index % cycle->count];
}

/* The edge that ends at this access. */
static inline struct edge *cycle_edge_into(const struct cycle *cycle, size_t index)
{
    return cycle_edge(cycle, index + cycle->count - 1);
}

struct flaw cycle_settle(struct cycle *cycle);

/* The reason in words, at the edge's place in the source. */
void flaw_explain(const struct cycle *cycle, struct flaw flaw, const struct source *source,
                  struct diag *diag);

/* Whether a thread starts at this access, and every detour from there on also ends. */
bool cycle_may_start_at(const struct cycle *cycle, size_t index);

/* A copy that starts at this access. */
struct cycle cycle_copy(struct arena *arena, const struct cycle *cycle, size_t start);

size_t cycle_move_count(const struct cycle *cycle);

/* Whether some edge's ends can be in the other order in memory. If not, an access must tear. */
bool cycle_reorders(const struct cycle *cycle);

/* "PodWR Fre PodWR Fre" */
char *cycle_string(struct arena *arena, const struct cycle *cycle);

/* Gets settled cycles, which last for the call. After it returns false, it gets no more. */
struct cycle_sink {
    bool (*take)(void *context, const struct cycle *cycle);
    void *context;
};

/*
 * The cycles that have one step from each item in turn. If there is none, it says why the choice
 * that came nearest failed. It also fails if it gives up, whatever it had found by then.
 */
bool cycles_of_choices(const struct choices *choices, struct cycle_sink sink, struct diag *diag);

#endif
