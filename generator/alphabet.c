#include "generator/alphabet.h"

struct builder {
    struct arena *arena;
    const struct phrasebook *book;
    struct step *steps;
    size_t step_count;
    struct mark *free_marks;
    size_t free_mark_count;
};

struct edge edge_in_plain_form(struct edge edge)
{
    if (edge.reach == REACH_INTERNAL && edge_is_communication(&edge))
        edge.kind = EDGE_PO;
    return edge;
}

static size_t bucket_of(const struct edge *edge)
{
    uintptr_t phrase = (uintptr_t)edge->fence | (uintptr_t)edge->dependency;
    return (phrase +
            (uintptr_t)(edge->reach << 3 | edge->from << 2 | edge->to << 1 | edge->moves)) %
           ALPHABET_BUCKETS;
}

const struct letter *alphabet_starting_with(const struct alphabet *alphabet,
                                            const struct edge *edge)
{
    return alphabet->buckets[bucket_of(edge)];
}

static bool steps_are_equal(struct step a, struct step b)
{
    for (size_t i = 0; a.count == b.count && i < a.count; i++)
        if (!edges_match(&a.edges[i], &b.edges[i]) ||
            !marks_are_equal(a.edges[i].from_mark, b.edges[i].from_mark) ||
            !marks_are_equal(a.edges[i].to_mark, b.edges[i].to_mark))
            return false;
    return a.count == b.count;
}

/* False if the ISA lacks one of its accesses. */
static bool add_step(struct builder *builder, struct step step)
{
    for (const struct edge *edge = step.edges; edge < step.edges + step.count; edge++)
        if (!mark_suits(builder->book, edge->from_mark, edge->from, edge->update) ||
            !mark_suits(builder->book, edge->to_mark, edge->to, edge->update))
            return false;
    for (size_t i = 0; i < builder->step_count; i++)
        if (steps_are_equal(builder->steps[i], step))
            return true;
    *ARENA_APPEND(builder->arena, builder->steps, builder->step_count) = step;
    return true;
}

/* Moves the marks that stand between a step's edges into them. False if two disagree. */
static bool take_step(struct builder *builder, struct step written)
{
    struct step step = {0};
    struct mark mark = {0};
    for (const struct edge *it = written.edges; it < written.edges + written.count; it++) {
        if (!mark_merge(&mark, it->from_mark))
            return false;
        if (step.count > 0)
            step.edges[step.count - 1].to_mark = mark;
        if (it->kind == EDGE_MARK)
            continue;
        *ARENA_APPEND(builder->arena, step.edges, step.count) = *it;
        step.edges[step.count - 1].from_mark = mark;
        mark = it->to_mark;
    }
    if (step.count > 0)
        return add_step(builder, step);
    *ARENA_APPEND(builder->arena, builder->free_marks, builder->free_mark_count) = mark;
    return true;
}

/* Every access starts some edge, so it is enough to vary those at which steps start. */
static void spread_mark(struct builder *builder, struct mark mark)
{
    for (size_t i = 0, count = builder->step_count; i < count; i++) {
        struct step step = builder->steps[i];
        step.edges = arena_copy(builder->arena, step.edges, step.count, sizeof *step.edges);
        if (mark_merge(&step.edges->from_mark, mark))
            add_step(builder, step);
    }
}

struct letter letter_of(struct step step)
{
    struct letter letter = {.step = step};
    for (const struct edge *edge = step.edges; edge < step.edges + step.count; edge++) {
        letter.crossings += edge->reach == REACH_EXTERNAL;
        letter.threads += edge->reach == REACH_EXTERNAL || edge->reach == REACH_LEAVE;
        letter.moves += edge->moves;
    }
    return letter;
}

/* Of two spellings of one cycle the earlier is kept, so Rfi comes before PosWR. */
static int rank_of(const struct letter *letter)
{
    return letter->crossings ? 0 : edge_is_communication(letter->step.edges) ? 1 : 2;
}

static void arrange(struct alphabet *alphabet, const struct builder *builder)
{
    for (int rank = 0; rank <= 2; rank++) {
        for (size_t i = 0; i < builder->step_count; i++) {
            struct letter letter = letter_of(builder->steps[i]);
            if (rank_of(&letter) == rank)
                *ARENA_APPEND(builder->arena, alphabet->letters, alphabet->count) = letter;
        }
        if (rank == 0)
            alphabet->crossing_count = alphabet->count;
    }
    for (size_t i = alphabet->count; i-- > 0;) {
        struct letter *letter = &alphabet->letters[i];
        const struct letter **bucket = &alphabet->buckets[bucket_of(letter->step.edges)];
        letter->next_alike = *bucket;
        *bucket = letter;
    }
}

bool alphabet_make(struct alphabet *alphabet, struct arena *arena, const struct choices *edges,
                   struct diag *diag)
{
    struct builder builder = {arena, .book = edges->book};
    for (const struct choice *item = edges->items; item < edges->items + edges->count; item++) {
        bool is_usable = false;
        for (size_t i = 0; i < item->count; i++)
            is_usable |= take_step(&builder, item->steps[i]);
        if (!is_usable)
            return diag_at(diag, DIAG_INPUT, edges->source, item->steps->edges->at,
                           "%s has no accesses with these annotations", edges->book->name);
    }
    for (size_t i = 0; i < builder.free_mark_count; i++)
        spread_mark(&builder, builder.free_marks[i]);
    *alphabet = (struct alphabet){0};
    arrange(alphabet, &builder);
    return true;
}
