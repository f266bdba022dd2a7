/* One edge's name. Each way of reading the word is tried, since names run into their suffixes. */
#include "generator/steps.h"

#include <string.h>
#include <strings.h>

struct reader {
    struct arena *arena;
    const struct phrasebook *book;
    const char *start, *end;
    struct choice *choice;
    struct edge before, after; /* edges that the word also stands for, if their `at` is set */
    bool takes_any_case;
};

/* What follows the prefix; NULL if it is not there, or if `at` is NULL. */
static const char *past(const struct reader *reader, const char *at, const char *prefix)
{
    size_t length = strlen(prefix);
    return at && (size_t)(reader->end - at) >= length &&
                   (reader->takes_any_case ? strncasecmp : strncmp)(at, prefix, length) == 0
               ? at + length
               : NULL;
}

/* size = ( "b" | "h" | "w" | "q" ) DIGIT, where the offset is a multiple of the size */
static bool read_size(const char *at, const char *end, struct mark *mark)
{
    const char *letters = "bhwq", *letter = end - at == 2 ? strchr(letters, at[0]) : NULL;
    if (!letter || at[1] < '0' || at[1] > '7')
        return false;
    mark->size = (unsigned char)(1 << (letter - letters));
    mark->offset = (unsigned char)(at[1] - '0');
    return mark->offset % mark->size == 0;
}

/* mark = "P" | NAME | [ NAME [ "." ] ] size */
static bool read_mark(const struct reader *reader, const char *at, const char *end,
                      struct mark *mark)
{
    *mark = (struct mark){0};
    if ((end - at == 1 && *at == 'P') || read_size(at, end, mark))
        return true;
    for (const struct mark_phrase *phrase = reader->book->marks; phrase->edge; phrase++) {
        const char *rest = past(reader, at, phrase->edge);
        *mark = (struct mark){.phrase = phrase == reader->book->marks ? NULL : phrase};
        if (rest && rest <= end && (rest == end || read_size(rest + (*rest == '.'), end, mark)))
            return true;
    }
    return false;
}

/* "XALw0" is XAL and w0 before it is XA and Lw0, which can be written L.w0. */
static bool read_two_marks(const struct reader *reader, const char *at, struct edge *edge)
{
    for (const char *middle = reader->end - 1; middle > at; middle--)
        if (read_mark(reader, at, middle, &edge->from_mark) &&
            read_mark(reader, middle, reader->end, &edge->to_mark))
            return true;
    return false;
}

static void add_step(const struct reader *reader, const struct edge *edges, size_t count)
{
    struct step step = {0};
    if (reader->before.at)
        *ARENA_APPEND(reader->arena, step.edges, step.count) = reader->before;
    for (size_t i = 0; i < count; i++)
        *ARENA_APPEND(reader->arena, step.edges, step.count) = edges[i];
    if (reader->after.at)
        *ARENA_APPEND(reader->arena, step.edges, step.count) = reader->after;
    for (size_t i = 0; i < step.count; i++)
        step.edges[i].at = reader->start;
    *ARENA_APPEND(reader->arena, reader->choice->steps, reader->choice->count) = step;
}

/* ending = [ mark mark ] */
static void finish(const struct reader *reader, const char *at, struct edge edge)
{
    if (at && (at == reader->end || read_two_marks(reader, at, &edge)))
        add_step(reader, &edge, 1);
}

static const char *past_either(const struct reader *reader, const char *at, char letter)
{
    const char *rest = past(reader, at, (char[]){letter, 0});
    return rest ? rest : past(reader, at, "*");
}

/* A dependency starts at a read, and only a write has data. */
static bool may_join(const struct edge *edge)
{
    return !edge->dependency ||
           (edge->from == READ && (edge->to == WRITE || edge->dependency->kind != DEPENDS_BY_DATA));
}

/* order = ( "d" | "s" | "*" ) [ direction ] direction ending; direction = "R" | "W" | "*" */
static void read_order(const struct reader *reader, const char *at, struct edge edge,
                       unsigned targets)
{
    for (unsigned shape = 0; at && shape < 8; shape++) {
        edge.moves = !(shape & 4);
        edge.from = shape & 2 ? WRITE : READ;
        edge.to = shape & 1 ? WRITE : READ;
        const char *rest = past_either(reader, at, edge.moves ? 'd' : 's');
        if (!edge.dependency)
            rest = past_either(reader, rest, "RW"[edge.from]);
        if (may_join(&edge) && targets & (edge.to == READ ? ON_READS : ON_WRITES))
            finish(reader, past_either(reader, rest, "RW"[edge.to]), edge);
    }
}

/* The last one that is not through a select. */
static const struct dependency_phrase *usual_dependency(const struct phrasebook *book,
                                                        enum dependency_kind kind, bool may_wait)
{
    const struct dependency_phrase *found = book->dependencies;
    for (const struct dependency_phrase *it = found; it->edge; it++)
        if (it->kind == kind && !it->is_through_select && (may_wait || !it->after_branch))
            found = it;
    return found;
}

/* As in diy7, "Dp" and "Ctrl" alone mean the kinds that order the access at which they end. */
static void read_dependency(const struct reader *reader, const char *at)
{
    const struct phrasebook *book = reader->book;
    const char *dp = past(reader, at, "Dp"), *ctrl = past(reader, at, "Ctrl");
    struct edge edge = {.kind = EDGE_DEPENDENCY};
    for (edge.dependency = book->dependencies; edge.dependency->edge; edge.dependency++)
        read_order(reader, past(reader, dp, edge.dependency->edge), edge, ON_BOTH);
    edge.dependency = usual_dependency(book, DEPENDS_BY_ADDRESS, false);
    read_order(reader, dp, edge, ON_READS);
    edge.dependency = usual_dependency(book, DEPENDS_BY_DATA, false);
    read_order(reader, dp, edge, ON_WRITES);
    edge.dependency = usual_dependency(book, DEPENDS_BY_BRANCH, true);
    read_order(reader, ctrl, edge, ON_READS);
    edge.dependency = usual_dependency(book, DEPENDS_BY_BRANCH, false);
    read_order(reader, ctrl, edge, ON_WRITES);
}

static struct edge communication(enum edge_kind kind, enum reach reach)
{
    return (struct edge){kind, reach, .from = kind == EDGE_RF || kind == EDGE_CO ? WRITE : READ,
                         .to = kind == EDGE_FR || kind == EDGE_CO ? WRITE : READ};
}

/* communication = ( "Rf" | "Fr" | "Co" | "Ws" ) ( "i" | "e" | "*" | "" | "Leave" | "Back" ) ending
 */
static void read_communication(const struct reader *reader, const char *at, enum edge_kind kind,
                               bool is_spelt_ws)
{
    static const char *const reaches[] = {"i", "e", "Leave", "Back"};
    for (enum reach reach = REACH_INTERNAL; at && reach <= REACH_BACK; reach++) {
        struct edge edge = communication(kind, reach);
        edge.is_spelt_ws = is_spelt_ws;
        finish(reader, past(reader, at, reaches[reach]), edge);
        if (reach <= REACH_EXTERNAL)
            finish(reader, at == reader->end ? at : past(reader, at, "*"), edge);
    }
}

/* detour = "Detour" [ "Ws" ] direction: to another thread's write, and back */
static void read_detour(const struct reader *reader, const char *at, enum edge_kind back)
{
    for (enum direction from = READ; from <= WRITE; from++) {
        struct edge edges[] = {communication(from == READ ? EDGE_FR : EDGE_CO, REACH_LEAVE),
                               communication(back, REACH_BACK)};
        edges[0].is_spelt_ws = edges[1].is_spelt_ws = true;
        if (past_either(reader, at, "RW"[from]) == reader->end)
            add_step(reader, edges, COUNT_OF(edges));
    }
}

static void read_update(const struct reader *reader, const char *at)
{
    for (const struct update_phrase *it = reader->book->updates; it->edge; it++) {
        const struct update_phrase *first = reader->book->updates;
        while (strcmp(first->tag, it->tag) != 0)
            first++;
        finish(reader, past(reader, at, it->edge),
               (struct edge){EDGE_UPDATE, .from = READ, .to = WRITE, .update = first});
    }
}

static void read_fence(const struct reader *reader, const char *at)
{
    struct edge edge = {EDGE_FENCE, .fence = reader->book->fences};
    read_order(reader, past(reader, at, "Fence"), edge, ON_BOTH);
    for (; edge.fence->edge; edge.fence++)
        read_order(reader, past(reader, at, edge.fence->edge), edge, ON_BOTH);
}

/* cumulative = ( "AC" | "BC" | "ABC" ) fence: with an Rfe before it, after it, or both */
static void read_cumulative(struct reader reader, const char *prefix)
{
    struct edge rfe = communication(EDGE_RF, REACH_EXTERNAL);
    rfe.at = reader.start;
    if (strchr(prefix, 'A'))
        reader.before = rfe;
    if (strchr(prefix, 'B'))
        reader.after = rfe;
    read_fence(&reader, past(&reader, reader.start, prefix));
}

static void read_word(struct reader reader)
{
    const char *at = reader.start;
    struct edge mark = {.kind = EDGE_MARK};
    if (read_mark(&reader, at, reader.end, &mark.from_mark))
        add_step(&reader, &mark, 1);
    read_order(&reader, past(&reader, at, "Po"), (struct edge){.kind = EDGE_PO}, ON_BOTH);
    read_fence(&reader, at);
    read_dependency(&reader, at);
    read_update(&reader, at);
    read_communication(&reader, past(&reader, at, "Rf"), EDGE_RF, false);
    read_communication(&reader, past(&reader, at, "Fr"), EDGE_FR, false);
    read_communication(&reader, past(&reader, at, "Co"), EDGE_CO, false);
    read_communication(&reader, past(&reader, at, "Ws"), EDGE_CO, true);
    finish(&reader, past(&reader, at, "Hat"), communication(EDGE_HAT, REACH_EXTERNAL));
    read_detour(&reader, past(&reader, at, "Detour"), EDGE_RF);
    read_detour(&reader, past(&reader, at, "DetourWs"), EDGE_CO);
    read_cumulative(reader, "AC");
    read_cumulative(reader, "BC");
    read_cumulative(reader, "ABC");
}

void steps_of_word(struct arena *arena, const struct phrasebook *book, struct span word,
                   struct choice *choice)
{
    read_word((struct reader){arena, book, word.start, word.start + word.length, .choice = choice});
}

void steps_of_word_in_any_case(struct arena *arena, const struct phrasebook *book, struct span word,
                               struct choice *choice)
{
    read_word((struct reader){arena, book, word.start, word.start + word.length, choice,
                              .takes_any_case = true});
}

void steps_describe(struct text *out, const struct phrasebook *book)
{
    text_puts(out, "communication Rfe Rfi Fre Fri Coe Coi Wse Wsi Hat\n"
                   "detours       RfLeave FrLeave CoLeave RfBack FrBack CoBack Detour* DetourWs*\n"
                   "program order Po***\n"
                   "fences       ");
    for (const struct fence_phrase *it = book->fences; it->edge; it++)
        text_printf(out, " %s***", it->edge);
    text_puts(out, "\ndependencies ");
    for (const struct dependency_phrase *it = book->dependencies; it->edge; it++)
        text_printf(out, " Dp%s*%c", it->edge, it->kind == DEPENDS_BY_DATA ? 'W' : '*');
    text_puts(out, "\nupdates      ");
    for (const struct update_phrase *it = book->updates; it->edge; it++)
        text_printf(out, " %s", it->edge);
    text_puts(out, "\nannotations  ");
    for (const struct mark_phrase *it = book->marks; it->edge; it++)
        text_printf(out, " %s", it->edge);
    text_puts(out, book->sizes & 1 ? "\nsizes         b0..b7 h0 h2 h4 h6 w0 w4 q0\n" : "\n");
    text_puts(out, "stars         first d (another location) or s (the same), then R or W for each "
                   "end\n");
}
