#include "generator/reduce.h"

struct reducer {
    const struct family *family;
    const struct cycle *cycle;
    struct cycle_sink sink;
};

/*
 * Offers the cycle with `bridge`, or nothing, in the place of `count` edges from `first` on. The
 * accesses at the ends of those keep the marks that they have. All here return whether to go on.
 */
static bool splice(const struct reducer *reducer, size_t first, size_t count,
                   const struct edge *bridge)
{
    struct edge edges[MAX_EDGES];
    struct cycle cycle = {reducer->cycle->book, edges, 0};
    for (size_t i = count; i < reducer->cycle->count; i++)
        edges[cycle.count++] = *cycle_edge(reducer->cycle, first + i);
    if (bridge)
        edges[cycle.count++] = *bridge;
    return cycle_settle(&cycle).kind != FLAW_NONE || !family_has(reducer->family, &cycle) ||
           reducer->sink.take(reducer->sink.context, &cycle);
}

static bool drop_mark(const struct reducer *reducer, size_t index, struct mark left)
{
    struct edge edges[MAX_EDGES];
    struct cycle cycle = {reducer->cycle->book, edges, reducer->cycle->count};
    if (marks_are_equal(left, reducer->cycle->edges[index].from_mark))
        return true;
    for (size_t i = 0; i < cycle.count; i++)
        edges[i] = reducer->cycle->edges[i];
    edges[index].from_mark = cycle_edge_into(&cycle, index)->to_mark = left;
    struct reducer plainer = {reducer->family, &cycle, reducer->sink};
    return splice(&plainer, 0, 0, NULL);
}

/* One whose code is part of the other's is the weaker, as a release is than acquire and release. */
static bool weaken_mark(const struct reducer *reducer, size_t index)
{
    struct mark mark = reducer->cycle->edges[index].from_mark, weaker = mark;
    weaker.phrase = NULL;
    if (!drop_mark(reducer, index, (struct mark){.phrase = mark.phrase}) ||
        !drop_mark(reducer, index, weaker))
        return false;
    for (weaker.phrase = reducer->cycle->book->marks + 1; mark.phrase && weaker.phrase->edge;
         weaker.phrase++)
        if (weaker.phrase->code != mark.phrase->code &&
            !(weaker.phrase->code & ~mark.phrase->code) &&
            weaker.phrase->is_atomic <= mark.phrase->is_atomic &&
            !drop_mark(reducer, index, weaker))
            return false;
    return true;
}

static bool weaken_edge(const struct reducer *reducer, size_t index)
{
    const struct phrasebook *book = reducer->cycle->book;
    const struct edge *edge = &reducer->cycle->edges[index];
    struct edge weaker = {EDGE_PO, .from = edge->from, .to = edge->to, .moves = edge->moves};
    if ((edge->fence || edge->dependency) && !splice(reducer, index, 1, &weaker))
        return false;
    weaker = *edge;
    for (weaker.fence = book->fences; edge->fence && weaker.fence->edge; weaker.fence++)
        if (weaker.fence->orders != edge->fence->orders &&
            !(weaker.fence->orders & ~edge->fence->orders) && !splice(reducer, index, 1, &weaker))
            return false;
    weaker = *edge;
    for (weaker.dependency = book->dependencies;
         edge->dependency && edge->dependency->after_branch && weaker.dependency->edge;
         weaker.dependency++)
        if (weaker.dependency->kind == DEPENDS_BY_BRANCH && !weaker.dependency->after_branch &&
            !splice(reducer, index, 1, &weaker))
            return false;
    return true;
}

/* To the same location and to another. */
static bool bridge_in_order(const struct reducer *reducer, size_t first, size_t count,
                            struct edge bridge)
{
    const struct dependency_phrase *dependency = bridge.dependency;
    if (dependency &&
        (bridge.from == WRITE || (bridge.to == READ && dependency->kind == DEPENDS_BY_DATA)))
        return true;
    bridge.moves = true;
    if (!splice(reducer, first, count, &bridge))
        return false;
    bridge.moves = false;
    return splice(reducer, first, count, &bridge);
}

/* Its ends become one access, or are joined by a plain edge or by an ordering that the run had. */
static bool cut(const struct reducer *reducer, size_t first, size_t count)
{
    static const enum edge_kind communications[2][2] = {{EDGE_HAT, EDGE_FR}, {EDGE_RF, EDGE_CO}};
    enum direction from = cycle_edge(reducer->cycle, first)->from;
    enum direction to = cycle_edge(reducer->cycle, first + count)->from;
    struct edge external = {communications[from][to], REACH_EXTERNAL, .from = from, .to = to};
    if (!splice(reducer, first, count, NULL))
        return false;
    if (count == 1)
        return true;
    if (!splice(reducer, first, count, &external) ||
        !bridge_in_order(reducer, first, count, (struct edge){EDGE_PO, .from = from, .to = to}))
        return false;
    for (size_t i = 0; i < count; i++) {
        const struct edge *edge = cycle_edge(reducer->cycle, first + i);
        struct edge bridge = {edge->kind, .from = from, .to = to, .fence = edge->fence,
                              .dependency = edge->dependency};
        if ((edge->fence || edge->dependency) && !bridge_in_order(reducer, first, count, bridge))
            return false;
    }
    return true;
}

bool reductions_each(const struct family *family, const struct cycle *cycle, struct cycle_sink sink)
{
    struct reducer reducer = {family, cycle, sink};
    for (size_t i = 0; i < cycle->count; i++)
        if (!weaken_edge(&reducer, i) || !weaken_mark(&reducer, i))
            return false;
    for (size_t count = 1; count < cycle->count; count++)
        for (size_t first = 0; first < cycle->count; first++)
            if (!cut(&reducer, first, count))
                return false;
    return true;
}
