#include "generator/edge.h"

#include <ctype.h>

bool mark_merge(struct mark *mark, struct mark other)
{
    if ((mark->phrase && other.phrase && mark->phrase != other.phrase) ||
        (mark->size && other.size && (mark->size != other.size || mark->offset != other.offset)))
        return false;
    if (other.phrase)
        mark->phrase = other.phrase;
    if (other.size)
        *mark = (struct mark){mark->phrase, other.size, other.offset};
    return true;
}

bool mark_suits(const struct phrasebook *book, struct mark mark, enum direction direction,
                const struct update_phrase *update)
{
    const struct mark_phrase *phrase = mark.phrase ? mark.phrase : book->marks;
    if (!(phrase->on & (direction == READ ? ON_READS : ON_WRITES)) ||
        (phrase->on & ON_WORDS_ONLY && mark_size(mark) < 4) ||
        !(mark_size(mark) & (update || phrase->is_atomic ? book->atomic_sizes : book->sizes)))
        return false;
    return !update ||
           (phrase->on & ON_UPDATES && !(update->is_blind && direction == READ && mark.phrase));
}

bool edges_match(const struct edge *a, const struct edge *b)
{
    return a->kind == b->kind && a->reach == b->reach && a->from == b->from && a->to == b->to &&
           a->moves == b->moves && a->fence == b->fence && a->dependency == b->dependency &&
           a->update == b->update;
}

void mark_write(struct text *out, const struct phrasebook *book, struct mark mark)
{
    if (mark.phrase || !mark.size)
        text_puts(out, (mark.phrase ? mark.phrase : book->marks)->edge);
    if (mark.size)
        text_printf(out, "%s%c%u", mark.phrase ? "." : "", "bhwq"[__builtin_ctz(mark.size)],
                    mark.offset);
}

static void write_marks(struct text *out, const struct phrasebook *book, const struct edge *edge)
{
    if (mark_is_plain(edge->from_mark) && mark_is_plain(edge->to_mark))
        return;
    mark_write(out, book, edge->from_mark);
    mark_write(out, book, edge->to_mark);
}

static const char *communication_name(const struct edge *edge)
{
    return edge->kind == EDGE_RF    ? "Rf"
           : edge->kind == EDGE_FR  ? "Fr"
           : edge->kind == EDGE_HAT ? "Hat"
           : edge->is_spelt_ws      ? "Ws"
                                    : "Co";
}

void edge_write(struct text *out, const struct phrasebook *book, const struct edge *edge)
{
    static const char *const reaches[] = {"i", "e", "Leave", "Back"};
    char place = edge->moves ? 'd' : 's', from = "RW"[edge->from], to = "RW"[edge->to];
    if (edge->update) {
        text_puts(out, edge->update->edge);
    } else if (edge->dependency) {
        text_printf(out, "Dp%s%c%c", edge->dependency->edge, place, to);
    } else if (edge_is_program_order(edge)) {
        text_puts(out, edge->fence ? edge->fence->edge : "Po");
        text_append(out, (char[]){place, from, to}, 3);
    } else {
        text_puts(out, communication_name(edge));
        text_puts(out, edge->kind == EDGE_HAT ? "" : reaches[edge->reach]);
    }
    write_marks(out, book, edge);
}

void edge_write_tag(struct text *out, const struct phrasebook *book, const struct edge *edge)
{
    size_t start = out->length;
    if (edge_is_communication(edge)) {
        text_puts(out, edge->reach == REACH_LEAVE ? "[" : "");
        text_puts(out, communication_name(edge));
        text_puts(out, edge->reach == REACH_INTERNAL ? "i" : "");
    } else {
        text_puts(out, edge->fence        ? edge->fence->tag
                       : edge->dependency ? edge->dependency->tag
                       : edge->update     ? edge->update->tag
                                          : "po");
        text_puts(out, edge->moves || edge->update ? "" : "s");
    }
    text_puts(out, edge->reach == REACH_BACK ? "]" : "");
    write_marks(out, book, edge);
    for (size_t i = start; i < out->length; i++)
        out->chars[i] = (char)tolower((unsigned char)out->chars[i]);
}
