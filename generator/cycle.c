#include "generator/cycle.h"

#include "core/test.h"

static const struct update_phrase *update_at(const struct cycle *cycle, size_t index)
{
    const struct edge *edge = cycle_edge(cycle, index);
    return edge->update ? edge->update : cycle_edge_into(cycle, index)->update;
}

static enum flaw_kind settle_access(struct cycle *cycle, size_t index)
{
    struct edge *into = cycle_edge_into(cycle, index), *edge = &cycle->edges[index];
    if (into->to != edge->from)
        return FLAW_DIRECTIONS;
    struct mark mark = edge->from_mark;
    if (!mark_merge(&mark, into->to_mark))
        return FLAW_TWO_MARKS;
    into->to_mark = edge->from_mark = mark;
    return mark_suits(cycle->book, mark, edge->from, update_at(cycle, index)) ? FLAW_NONE
                                                                              : FLAW_BAD_MARK;
}

static enum flaw_kind check_bytes(const struct edge *edge)
{
    struct mark from = edge->from_mark, to = edge->to_mark;
    if (edge->update && (mark_size(from) != mark_size(to) || from.offset != to.offset))
        return FLAW_SPLIT_UPDATE;
    bool overlap =
        from.offset < to.offset + mark_size(to) && to.offset < from.offset + mark_size(from);
    return edge_is_communication(edge) && !overlap ? FLAW_NO_OVERLAP : FLAW_NONE;
}

bool cycle_may_start_at(const struct cycle *cycle, size_t index)
{
    size_t depth = 0;
    if (cycle_edge_into(cycle, index)->reach != REACH_EXTERNAL)
        return false;
    for (size_t i = 0; i < cycle->count; i++) {
        enum reach reach = cycle_edge(cycle, index + i)->reach;
        if (reach == REACH_BACK && depth-- == 0)
            return false;
        depth += reach == REACH_LEAVE;
    }
    return depth == 0;
}

size_t cycle_move_count(const struct cycle *cycle)
{
    size_t count = 0;
    for (size_t i = 0; i < cycle->count; i++)
        count += cycle->edges[i].moves;
    return count;
}

bool cycle_reorders(const struct cycle *cycle)
{
    for (size_t i = 0; i < cycle->count; i++)
        if (edge_may_be_reversed(&cycle->edges[i]))
            return true;
    return false;
}

static bool has_byte_on_every_edge(const struct cycle *cycle)
{
    for (unsigned byte = 0; byte < WIDEST_ACCESS_SIZE; byte++) {
        size_t i = 0;
        while (i < cycle->count && edge_carries(&cycle->edges[i], byte))
            i++;
        if (i == cycle->count)
            return true;
    }
    return false;
}

static struct flaw check_shape(const struct cycle *cycle)
{
    size_t moves = cycle_move_count(cycle), starts = 0, crossings = 0, writes = 0, threads = 0;
    size_t move = 0, crossing = 0, detour = 0;
    for (size_t i = 0; i < cycle->count; i++) {
        const struct edge *edge = &cycle->edges[i];
        starts += cycle_may_start_at(cycle, i);
        crossings += edge->reach == REACH_EXTERNAL;
        threads += edge->reach == REACH_EXTERNAL || edge->reach == REACH_LEAVE;
        writes += edge->from == WRITE;
        move = edge->moves ? i : move;
        crossing = edge->reach == REACH_EXTERNAL ? i : crossing;
        detour = edge->reach >= REACH_LEAVE ? i : detour;
    }
    bool is_circular = !cycle_reorders(cycle) && has_byte_on_every_edge(cycle);
    return crossings == 0              ? (struct flaw){FLAW_ONE_THREAD, 0}
           : starts == 0               ? (struct flaw){FLAW_NESTING, detour}
           : moves == 1                ? (struct flaw){FLAW_ONE_MOVE, move}
           : is_circular               ? (struct flaw){writes ? FLAW_NO_ORDER : FLAW_NO_WRITE, 0}
           : threads > MAX_THREADS / 2 ? (struct flaw){FLAW_TOO_LONG, crossing}
                                       : (struct flaw){0};
}

struct flaw cycle_settle(struct cycle *cycle)
{
    for (size_t i = 1; i <= cycle->count; i++) {
        enum flaw_kind kind = settle_access(cycle, i % cycle->count);
        if (kind != FLAW_NONE)
            return (struct flaw){kind, i % cycle->count};
    }
    for (size_t i = 0; i < cycle->count; i++)
        if (check_bytes(&cycle->edges[i]) != FLAW_NONE)
            return (struct flaw){check_bytes(&cycle->edges[i]), i};
    return check_shape(cycle);
}

static const char *spelling(struct arena *arena, const struct cycle *cycle, const struct edge *edge)
{
    struct text out = text_new(arena);
    edge_write(&out, cycle->book, edge);
    return out.chars;
}

static void write_reason(struct text *out, const struct cycle *cycle, struct flaw flaw)
{
    static const char *const accesses[] = {"read", "write"};
    static const char *const reasons[] = {
        [FLAW_ONE_THREAD] = "program order alone has no cycles; it needs Rfe, Fre or Coe",
        [FLAW_NO_WRITE] = "it has neither a write nor program order",
        [FLAW_ONE_MOVE] = "only this edge goes to another location, and none comes back",
        [FLAW_NO_ORDER] = "without program order, a write would have to come before itself",
        [FLAW_NESTING] = "each Leave needs a Back after it, and each Back a Leave before it",
        [FLAW_NO_OVERLAP] = "the accesses at the ends of this edge have no byte in common",
        [FLAW_SPLIT_UPDATE] = "a read-modify-write reads and writes the same bytes",
        [FLAW_TOO_LONG] = "it has more than 48 edges or 16 threads",
    };
    const struct edge *edge = &cycle->edges[flaw.edge], *into = cycle_edge_into(cycle, flaw.edge);
    const char *first = spelling(out->arena, cycle, into);
    const char *second = spelling(out->arena, cycle, edge);
    if (flaw.kind == FLAW_DIRECTIONS) {
        text_printf(out, "%s ends at a %s, but %s starts at a %s", first, accesses[into->to],
                    second, accesses[edge->from]);
    } else if (flaw.kind == FLAW_TWO_MARKS) {
        text_printf(out, "the %s between %s and %s has two different annotations",
                    accesses[edge->from], first, second);
    } else if (flaw.kind == FLAW_BAD_MARK) {
        text_printf(out, "%s has no %s%s that is ", cycle->book->name, accesses[edge->from],
                    update_at(cycle, flaw.edge) ? " of this read-modify-write" : "");
        mark_write(out, cycle->book, edge->from_mark);
    } else {
        text_puts(out, reasons[flaw.kind]);
    }
}

void flaw_explain(const struct cycle *cycle, struct flaw flaw, const struct source *source,
                  struct diag *diag)
{
    struct arena arena = {0};
    struct text reason = text_new(&arena);
    write_reason(&reason, cycle, flaw);
    diag_at(diag, DIAG_INPUT, source, cycle->edges[flaw.edge].at, "impossible cycle: %s",
            reason.chars);
    arena_release(&arena);
}

struct cycle cycle_copy(struct arena *arena, const struct cycle *cycle, size_t start)
{
    struct cycle copy = *cycle;
    copy.edges = arena_alloc(arena, cycle->count, sizeof *copy.edges);
    for (size_t i = 0; i < cycle->count; i++)
        copy.edges[i] = *cycle_edge(cycle, start + i);
    return copy;
}

char *cycle_string(struct arena *arena, const struct cycle *cycle)
{
    struct text out = text_new(arena);
    for (size_t i = 0; i < cycle->count; i++) {
        text_puts(&out, i ? " " : "");
        edge_write(&out, cycle->book, &cycle->edges[i]);
    }
    return out.chars;
}
