/* From what a user wrote, with its wildcards and alternatives, to the cycles that it stands for. */
#include "generator/cycle.h"

#include "core/outcome.h"

#include <string.h>

enum {
    MAX_ITEMS = 4 * MAX_EDGES, /* marks are items too */
    /* Dead ends in a row, before and after a first cycle: stars could lead nowhere for ever. */
    MAX_FAILURES = 100000,
    MAX_LATER_FAILURES = 1000000
};

struct chooser {
    const struct choices *choices;
    struct cycle_sink sink;
    struct edge edges[MAX_EDGES];
    bool has_found, has_stopped;
    size_t failures;
    size_t nearest;      /* how far the best failure got, plus one */
    struct cycle failed; /* that one, with its edges in `failed_edges` */
    struct edge failed_edges[MAX_EDGES];
    struct flaw flaw;
    struct diag reason;  /* if only marks have failed */
    struct outcomes met; /* hashes of the places that alternatives have led to */
};

/* The edges so far, and what marks have said of the access that follows them. */
struct prefix {
    size_t count;
    struct mark mark;
};

static uint64_t mix_mark(uint64_t hash, struct mark mark)
{
    uint64_t words[] = {hash, (uintptr_t)mark.phrase, mark.size, mark.offset};
    return bytes_hash((const char *)words, sizeof words);
}

/* Alternatives may overlap, as in Rfe|Rf*. Each such item would double the work for nothing. */
static bool is_new(struct chooser *chooser, size_t item, struct prefix prefix)
{
    uint64_t hash = item;
    struct mark mark = {0};
    for (const struct edge *it = chooser->edges; it < chooser->edges + prefix.count; it++) {
        mark_merge(&mark, it->from_mark);
        uint64_t words[] = {mix_mark(hash, mark),
                            it->kind,
                            it->reach,
                            it->from,
                            it->to,
                            it->moves,
                            it->is_spelt_ws && it->reach == REACH_INTERNAL,
                            (uintptr_t)it->fence,
                            (uintptr_t)it->dependency,
                            (uintptr_t)it->update};
        hash = bytes_hash((const char *)words, sizeof words);
        mark = it->to_mark;
    }
    hash = mix_mark(mix_mark(hash, mark), prefix.mark);
    size_t before = chooser->met.count;
    return outcomes_add(&chooser->met, &hash, 0) == before;
}

static bool has_given_up(const struct chooser *chooser)
{
    return chooser->failures > (chooser->has_found ? MAX_LATER_FAILURES : MAX_FAILURES);
}

static bool fail(struct chooser *chooser, size_t progress, struct cycle cycle, struct flaw flaw)
{
    chooser->failures++;
    if (progress >= chooser->nearest) {
        chooser->nearest = progress + 1;
        chooser->failed = cycle;
        chooser->failed.edges =
            memcpy(chooser->failed_edges, cycle.edges, cycle.count * sizeof *cycle.edges);
        chooser->flaw = flaw;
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
        if (chooser->has_stopped || has_given_up(chooser))
            return;
        while (taken < step->count && append(chooser, &longer, step->edges[taken]))
            taken++;
        if (taken == step->count && (choice->count == 1 || is_new(chooser, item + 1, longer)))
            choose(chooser, item + 1, longer);
    }
}

static void explain(const struct chooser *chooser, struct diag *diag)
{
    const struct choices *choices = chooser->choices;
    struct diag reason = chooser->nearest ? (struct diag){0} : chooser->reason;
    if (chooser->nearest)
        flaw_explain(&chooser->failed, chooser->flaw, choices->source, &reason);
    if (has_given_up(chooser))
        diag_at(diag, DIAG_INPUT, choices->source, choices->items->steps->edges->at,
                "gave up at the limit of %d choices in a row that make no cycle; use fewer stars "
                "and alternatives. The nearest was an %s",
                chooser->has_found ? MAX_LATER_FAILURES : MAX_FAILURES, reason.message);
    else if (diag->kind == DIAG_NONE)
        *diag = reason;
}

bool cycles_of_choices(const struct choices *choices, struct cycle_sink sink, struct diag *diag)
{
    if (choices->count > MAX_ITEMS)
        return diag_at(diag, DIAG_INPUT, choices->source,
                       choices->items[MAX_ITEMS].steps->edges->at,
                       "impossible cycle: it is too long; the limit is %d edges", MAX_EDGES);
    struct arena arena = {0};
    struct chooser chooser = {choices, .sink = sink, .met = outcomes_new(&arena, 1)};
    choose(&chooser, 0, (struct prefix){0});
    bool is_done = chooser.has_found && !has_given_up(&chooser);
    if (!is_done)
        explain(&chooser, diag);
    arena_release(&arena);
    return is_done;
}
