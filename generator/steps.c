#include "generator/steps.h"

#include "arch/arch.h"
#include "core/encoding.h"
#include "core/nearest.h"

#include <string.h>

enum {
    MAX_CHOICE = 4096, /* steps that one bracket stands for */
    MAX_MADE = 1000000 /* edges, in all the steps that a list stands for */
};

#define BLANKS " \t\n"
#define SEPARATORS BLANKS ",;"

struct reader {
    struct arena *arena;
    struct choices choices;
    const char *at, *end;
    struct diag *diag;
    size_t made; /* edges */
};

static bool may_make(struct reader *reader, const char *at, size_t edges)
{
    return (reader->made += edges) <= MAX_MADE ||
           diag_at(reader->diag, DIAG_INPUT, reader->choices.source, at,
                   "this list stands for more than the limit of %d edges", MAX_MADE);
}

/* The next character after those, or NUL at the end. */
static char peek_past(struct reader *reader, const char *skipped)
{
    while (reader->at < reader->end && strchr(skipped, *reader->at))
        reader->at++;
    return (char)(reader->at < reader->end ? *reader->at : 0);
}

static bool is_known(const struct reader *reader, const struct phrasebook *book, struct span word)
{
    struct choice choice = {0};
    steps_of_word(reader->arena, book, word, &choice);
    return choice.count > 0;
}

/* How the one edge that has this name in other letter case is spelt; or NULL. */
static const char *in_right_case(const struct reader *reader, struct span word)
{
    struct choice choice = {0};
    steps_of_word_in_any_case(reader->arena, reader->choices.book, word, &choice);
    if (choice.count != 1 || choice.steps->count != 1 || choice.steps->edges->kind == EDGE_MARK)
        return NULL;
    struct text name = text_new(reader->arena);
    edge_write(&name, reader->choices.book, choice.steps->edges);
    return name.chars;
}

static const char *hint_for(const struct reader *reader, struct span word)
{
    for (const char *at = word.start; at < word.start + word.length; at++)
        if (*at < ' ' || *at > '~')
            return arena_printf(reader->arena, "; edges are in ASCII, and this holds U+%04X",
                                (unsigned)utf8_next(&at));
    const char *name = in_right_case(reader, word);
    if (name)
        return arena_printf(reader->arena, "; letter case matters%s",
                            nearest_hint(reader->arena, name));
    const char *longer = arena_printf(reader->arena, "%.*sd**", word.length, word.start);
    if (is_known(reader, reader->choices.book, (struct span){longer, word.length + 3}))
        return arena_printf(reader->arena, "; say what it stands between, as in %.*sdWR or %s",
                            word.length, word.start, longer);
    for (const struct arch *const *arch = arch_all; *arch; arch++)
        if (is_known(reader, (*arch)->phrasebook, word))
            return arena_printf(reader->arena, ", but %s has (see --arch)", (*arch)->name);
    return "; `ordeal gen --show-edges` lists them";
}

static struct choice read_word(struct reader *reader)
{
    struct span word = {reader->at, 0};
    struct choice choice = {0};
    while (reader->at < reader->end && !strchr(SEPARATORS "[]|", *reader->at))
        reader->at++;
    word.length = (int)(reader->at - word.start);
    steps_of_word(reader->arena, reader->choices.book, word, &choice);
    if (word.length == 0)
        diag_at(reader->diag, DIAG_INPUT, reader->choices.source, word.start, "expected an edge");
    else if (choice.count == 0)
        diag_at(reader->diag, DIAG_INPUT, reader->choices.source, word.start,
                "%s has no edge '%.*s'%s", reader->choices.book->name, word.length, word.start,
                hint_for(reader, word));
    return may_make(reader, word.start, choice.count) ? choice : (struct choice){0};
}

static bool directions_agree(struct step step)
{
    const struct edge *last = NULL;
    for (const struct edge *edge = step.edges; edge < step.edges + step.count; edge++) {
        if (edge->kind == EDGE_MARK)
            continue;
        if (last && last->to != edge->from)
            return false;
        last = edge;
    }
    return true;
}

static struct step concatenate(struct arena *arena, struct step a, struct step b)
{
    struct step both = {arena_alloc(arena, a.count + b.count, sizeof *a.edges), a.count + b.count};
    memcpy(both.edges, a.edges, a.count * sizeof *a.edges);
    memcpy(both.edges + a.count, b.edges, b.count * sizeof *b.edges);
    return both;
}

static struct choice join(struct reader *reader, struct choice first, struct choice second)
{
    struct choice joined = {0};
    if (second.count == 0)
        return joined;
    const char *at = second.steps->edges->at;
    if (first.count * second.count > MAX_CHOICE || first.steps->count > MAX_EDGES) {
        diag_at(
            reader->diag, DIAG_INPUT, reader->choices.source, at,
            "this bracket is too long: the limits are %d edges, and %d ways to fill in its stars",
            MAX_EDGES, MAX_CHOICE);
        return joined;
    }
    if (!may_make(reader, at, first.count * second.count * (first.steps->count + 1)))
        return joined;
    for (size_t i = 0; i < first.count * second.count; i++) {
        struct step step = concatenate(reader->arena, first.steps[i / second.count],
                                       second.steps[i % second.count]);
        if (directions_agree(step))
            *ARENA_APPEND(reader->arena, joined.steps, joined.count) = step;
    }
    if (joined.count == 0)
        diag_at(reader->diag, DIAG_INPUT, reader->choices.source, at,
                "this edge does not start at the kind of access that the one before it ends at");
    return joined;
}

/* step = WORD | "[" WORD { [ "," ] WORD } "]" */
static struct choice read_step(struct reader *reader)
{
    if (peek_past(reader, BLANKS) != '[')
        return read_word(reader);
    const char *open = reader->at++;
    peek_past(reader, BLANKS);
    struct choice choice = read_word(reader);
    for (char next; choice.count > 0 && (next = peek_past(reader, SEPARATORS)) != ']';) {
        if (!next)
            diag_at(reader->diag, DIAG_INPUT, reader->choices.source, open, "this '[' has no ']'");
        choice = join(reader, choice, read_word(reader));
    }
    reader->at += choice.count > 0;
    return choice;
}

/* item = step { "|" step } */
static struct choice read_item(struct reader *reader)
{
    struct choice item = {0};
    for (;; reader->at++) {
        struct choice more = read_step(reader);
        for (size_t i = 0; i < more.count; i++)
            *ARENA_APPEND(reader->arena, item.steps, item.count) = more.steps[i];
        if (more.count == 0 || peek_past(reader, BLANKS) != '|')
            return item;
    }
}

/* list = item { [ "," ] item } */
struct choices steps_read(struct arena *arena, const struct phrasebook *book,
                          const struct source *source, struct span text, struct diag *diag)
{
    struct reader reader = {
        arena, {book, source, NULL, 0}, text.start, text.start + text.length, .diag = diag};
    peek_past(&reader, SEPARATORS);
    do {
        struct choice item = read_item(&reader);
        *ARENA_APPEND(arena, reader.choices.items, reader.choices.count) = item;
    } while (diag->kind == DIAG_NONE && peek_past(&reader, SEPARATORS));
    if (diag->kind != DIAG_NONE)
        reader.choices.count = 0;
    return reader.choices;
}
