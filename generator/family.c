/*
 * A cycle can be spelt from the family's letters in several ways: from each rotation, with or
 * without a bracket, with a mark on this edge or the next. Every spelling that starts with its
 * least letter is tried, and kept only if no other spelling of its cycle is less. That needs no
 * memory of the cycles so far.
 */
#include "generator/family.h"

#include "generator/alphabet.h"

#include <string.h>

struct family {
    const struct phrasebook *book;
    struct family_limits limits;
    struct alphabet alphabet;
};

struct spelling {
    const struct letter *letters[MAX_EDGES];
    size_t count;
};

static const struct edge *last_edge(const struct letter *letter)
{
    return &letter->step.edges[letter->step.count - 1];
}

/* Co;Co, Fr;Co and Rf;Fr are Co, Fr and Co over again. Only a last Rf adds something. */
static bool may_follow(enum family_mode mode, const struct edge *first, const struct edge *second)
{
    if (mode == MODE_FREE || first->reach != second->reach || first->update || second->update)
        return true;
    if (mode == MODE_CRITICAL && first->reach == REACH_INTERNAL)
        return false;
    if (edge_is_communication(first) && edge_is_communication(second))
        return first->to == WRITE && second->kind == EDGE_RF;
    return !edge_is_program_order(first) || !edge_is_program_order(second) || first->dependency ||
           second->dependency;
}

/* Gives the mark of the access at which they meet. */
static bool letters_join(const struct family *family, const struct letter *first,
                         const struct letter *second, struct mark *mark)
{
    const struct edge *into = last_edge(first), *edge = second->step.edges;
    *mark = into->to_mark;
    return into->to == edge->from && may_follow(family->limits.mode, into, edge) &&
           mark_merge(mark, edge->from_mark);
}

/* The search for a spelling of one cycle from one of its accesses. */
struct speller {
    const struct family *family;
    const struct cycle *cycle;
    const struct spelling *bound; /* only a lesser one will do; or NULL */
    bool has_one_location;        /* there, Rfi and PosWR differ: either may go against the order */
    size_t start;
    struct spelling spelling;
};

static bool edges_are_alike(const struct speller *speller, const struct edge *a,
                            const struct edge *b)
{
    if (speller->has_one_location || a->kind == b->kind)
        return edges_match(a, b);
    struct edge plain_a = edge_in_plain_form(*a), plain_b = edge_in_plain_form(*b);
    return edges_match(&plain_a, &plain_b);
}

static bool meet_at(const struct speller *speller, const struct letter *first,
                    const struct letter *second, size_t access)
{
    struct mark mark;
    return letters_join(speller->family, first, second, &mark) &&
           marks_are_equal(mark, cycle_edge(speller->cycle, access)->from_mark);
}

static bool letter_fits(const struct speller *speller, const struct letter *letter, size_t done)
{
    const struct spelling *spelling = &speller->spelling;
    if (done + letter->step.count > speller->cycle->count)
        return false;
    for (size_t i = 0; i < letter->step.count; i++) {
        const struct edge *edge = cycle_edge(speller->cycle, speller->start + done + i);
        if (!edges_are_alike(speller, &letter->step.edges[i], edge) ||
            (i > 0 && !marks_are_equal(letter->step.edges[i].from_mark, edge->from_mark)))
            return false;
    }
    return done == 0 ||
           meet_at(speller, spelling->letters[spelling->count - 1], letter, speller->start + done);
}

static bool spell(struct speller *speller, size_t done, bool is_less)
{
    struct spelling *spelling = &speller->spelling;
    if (done == speller->cycle->count)
        return is_less && spelling->count > 0 &&
               meet_at(speller, spelling->letters[spelling->count - 1], spelling->letters[0],
                       speller->start);
    const struct letter *most = is_less ? NULL : speller->bound->letters[spelling->count];
    const struct edge *edge = cycle_edge(speller->cycle, speller->start + done);
    for (const struct letter *letter = alphabet_starting_with(&speller->family->alphabet, edge);
         letter && (!most || letter <= most); letter = letter->next_alike) {
        if (!letter_fits(speller, letter, done))
            continue;
        spelling->letters[spelling->count++] = letter;
        if (spell(speller, done + letter->step.count, letter != most))
            return true;
        spelling->count--;
    }
    return false;
}

static bool has_spelling(const struct family *family, const struct cycle *cycle,
                         const struct spelling *bound)
{
    struct speller speller = {family, cycle, bound,
                              .has_one_location = cycle_move_count(cycle) == 0};
    for (; speller.start < cycle->count; speller.start++)
        if (spell(&speller, 0, !bound))
            return true;
    return false;
}

bool family_has(const struct family *family, const struct cycle *cycle)
{
    struct letter whole = letter_of((struct step){cycle->edges, cycle->count});
    return cycle->count <= family->limits.edges && whole.threads <= family->limits.threads &&
           (whole.moves == 0 || whole.crossings > 1) && has_spelling(family, cycle, NULL);
}

/* With one location, the cycle that has PosWR stands for the one that has Rfi there. */
static bool has_plainer_twin(const struct family *family, struct cycle *cycle)
{
    bool has_twin = false;
    for (size_t i = 0; !has_twin && i < cycle->count; i++) {
        struct edge edge = cycle->edges[i];
        cycle->edges[i] = edge_in_plain_form(edge);
        has_twin = cycle->edges[i].kind != edge.kind && has_spelling(family, cycle, NULL);
        cycle->edges[i] = edge;
    }
    return has_twin;
}

struct walk {
    const struct family *family;
    struct cycle_sink sink;
    size_t size;
    struct spelling spelling;
};

/* Of the letters so far. */
struct tally {
    size_t edges, crossings, threads, moves;
};

/* These two return whether to go on. */
static bool offer(const struct walk *walk, struct tally tally)
{
    const struct spelling *spelling = &walk->spelling;
    struct edge edges[MAX_EDGES];
    struct cycle cycle = {walk->family->book, edges, 0};
    struct mark mark;
    if (!letters_join(walk->family, spelling->letters[spelling->count - 1], spelling->letters[0],
                      &mark))
        return true;
    for (size_t i = 0; i < spelling->count; i++) {
        struct step step = spelling->letters[i]->step;
        memcpy(edges + cycle.count, step.edges, step.count * sizeof *edges);
        cycle.count += step.count;
    }
    if (cycle_settle(&cycle).kind != FLAW_NONE || has_spelling(walk->family, &cycle, spelling) ||
        (tally.moves == 0 && has_plainer_twin(walk->family, &cycle)))
        return true;
    return walk->sink.take(walk->sink.context, &cycle);
}

/* A cycle that leaves its location does so twice. With one thread, it would test only one. */
static bool may_close(const struct walk *walk, struct tally tally)
{
    size_t lacking = tally.moves == 0 ? 0 : (size_t)(tally.moves < 2) + (tally.crossings < 2);
    return tally.edges + lacking <= walk->size && tally.threads <= walk->family->limits.threads;
}

static bool extend(struct walk *walk, struct tally tally)
{
    const struct alphabet *alphabet = &walk->family->alphabet;
    struct spelling *spelling = &walk->spelling;
    size_t count = spelling->count;
    if (count > 0 && tally.edges == walk->size)
        return offer(walk, tally);
    const struct letter *end =
        alphabet->letters + (count ? alphabet->count : alphabet->crossing_count);
    for (const struct letter *it = count ? spelling->letters[0] : alphabet->letters; it < end;
         it++) {
        struct tally more = {tally.edges + it->step.count, tally.crossings + it->crossings,
                             tally.threads + it->threads, tally.moves + it->moves};
        struct mark mark;
        if (!may_close(walk, more) ||
            (count && !letters_join(walk->family, spelling->letters[count - 1], it, &mark)))
            continue;
        spelling->letters[spelling->count++] = it;
        bool goes_on = extend(walk, more);
        spelling->count--;
        if (!goes_on)
            return false;
    }
    return true;
}

void family_each(const struct family *family, struct cycle_sink sink)
{
    struct walk walk = {family, sink, .size = 2};
    while (walk.size <= family->limits.edges && extend(&walk, (struct tally){0}))
        walk.size++;
}

const struct family *family_new(struct arena *arena, const struct choices *edges,
                                struct family_limits limits, struct diag *diag)
{
    struct family *family = arena_alloc(arena, 1, sizeof *family);
    family->book = edges->book;
    family->limits = limits;
    if (!alphabet_make(&family->alphabet, arena, edges, diag))
        return NULL;
    if (family->alphabet.crossing_count > 0)
        return family;
    diag_at(diag, DIAG_INPUT, edges->source, edges->items->steps->edges->at,
            "no cycle can be made without an edge between threads: add Rfe, Fre or Coe");
    return NULL;
}

const char *family_usual_edges(struct arena *arena, const struct phrasebook *book)
{
    struct text out = text_new(arena);
    text_puts(&out, "Rfe,Fre,Coe,Rfi,Pod**");
    for (const struct fence_phrase *fence = book->fences; fence->edge; fence++)
        if (fence->is_common)
            text_printf(&out, ",%sd**", fence->edge);
    for (const struct dependency_phrase *it = book->dependencies; it->edge; it++)
        if (book->has_common_dependencies && !it->is_through_select)
            text_printf(&out, ",Dp%sd*", it->edge);
    for (const struct mark_phrase *from = book->marks; from->edge; from++)
        for (const struct mark_phrase *to = book->marks; to->edge; to++)
            if (from->is_common && to->is_common && (from != book->marks || to != book->marks))
                text_printf(&out, ",Pod**%s%s", from->edge, to->edge);
    return out.chars;
}
