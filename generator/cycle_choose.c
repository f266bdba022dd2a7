/* From what a user wrote, with its wildcards and alternatives, to the cycles that it stands for. */
#include "generator/cycle.h"

#include <string.h>

enum {
    MAX_ITEMS = 4 * MAX_EDGES, /* marks are items too */
    MAX_FAILURES = 100000      /* in a row: wildcards that lead nowhere could take for ever */
};

struct chooser {
    const struct choices *choices;
    struct cycle_sink sink;
    struct edge edges[MAX_EDGES];
    bool has_found, has_stopped;
    size_t failures;
    size_t nearest; /* how far the best failure got, plus one */
    struct diag reason;
};

/* The edges so far, and what marks have said of the access that follows them. */
struct prefix {
    size_t count;
    struct mark mark;
};

static bool fail(struct chooser *chooser, size_t progress, struct cycle cycle, struct flaw flaw)
{
    chooser->failures++;
    if (progress >= chooser->nearest) {
        chooser->nearest = progress + 1;
        chooser->reason.kind = DIAG_NONE;
        flaw_explain(&cycle, flaw, chooser->choices->source, &chooser->reason);
    }
    return false;
}

static bool fail_at_mark(struct chooser *chooser, const char *at, const char *why)
{
    chooser->failures++;
    return diag_at(&chooser->reason, DIAG_INPUT, chooser->choices->source, at,
                   "impossible cycle: %s", why);
}

static bool append(struct chooser *chooser, struct prefix *prefix, struct edge edge)
{
    struct cycle cycle = {chooser->choices->book, chooser->edges, prefix->count};
    if (!mark_merge(&edge.from_mark, prefix->mark))
        return fail_at_mark(chooser, edge.at, "this access has two different annotations");
    prefix->mark = edge.kind == EDGE_MARK ? edge.from_mark : (struct mark){0};
    if (edge.kind == EDGE_MARK)
        return true;
    if (cycle.count == MAX_EDGES)
        return fail(chooser, cycle.count, cycle, (struct flaw){FLAW_TOO_LONG, cycle.count - 1});
    size_t last = prefix->count++;
    cycle.edges[cycle.count++] = edge;
    return last == 0 || cycle.edges[last - 1].to == edge.from ||
           fail(chooser, last, cycle, (struct flaw){FLAW_DIRECTIONS, last});
}

static void close_cycle(struct chooser *chooser, struct prefix prefix)
{
    struct edge edges[MAX_EDGES];
    struct cycle cycle = {chooser->choices->book, edges, prefix.count};
    memcpy(edges, chooser->edges, prefix.count * sizeof *edges);
    if (prefix.count == 0) {
        fail_at_mark(chooser, chooser->choices->items->steps->edges->at, "it has no edge");
        return;
    }
    struct flaw flaw = mark_merge(&edges[prefix.count - 1].to_mark, prefix.mark)
                           ? cycle_settle(&cycle)
                           : (struct flaw){FLAW_TWO_MARKS, 0};
    if (flaw.kind != FLAW_NONE) {
        fail(chooser, MAX_EDGES + flaw.kind, cycle, flaw);
        return;
    }
    chooser->has_found = true;
    chooser->failures = 0;
    chooser->has_stopped = !chooser->sink.take(chooser->sink.context, &cycle);
}

static void choose(struct chooser *chooser, size_t item, struct prefix prefix)
{
    if (item == chooser->choices->count) {
        close_cycle(chooser, prefix);
        return;
    }
    const struct choice *choice = &chooser->choices->items[item];
    for (const struct step *step = choice->steps; step < choice->steps + choice->count; step++) {
        struct prefix longer = prefix;
        size_t taken = 0;
        if (chooser->has_stopped || (!chooser->has_found && chooser->failures > MAX_FAILURES))
            return;
        while (taken < step->count && append(chooser, &longer, step->edges[taken]))
            taken++;
        if (taken == step->count)
            choose(chooser, item + 1, longer);
    }
}

bool cycles_of_choices(const struct choices *choices, struct cycle_sink sink, struct diag *diag)
{
    struct chooser chooser = {choices, .sink = sink};
    if (choices->count > MAX_ITEMS)
        fail_at_mark(&chooser, choices->items[MAX_ITEMS].steps->edges->at, "it is too long");
    else
        choose(&chooser, 0, (struct prefix){0});
    if (!chooser.has_found && diag->kind == DIAG_NONE)
        *diag = chooser.reason;
    return chooser.has_found;
}
