#include "cli/pairing.h"

#include <string.h>

static const char *start_of_line(const struct source *source, const char *at)
{
    while (at > source->text && at[-1] != '\n')
        at--;
    return at;
}

/* What is left of a thread's text, in whole lines. */
struct pairing {
    struct arena *arena;
    struct counterexample *it;
    size_t thread, indent;
    const char *next, *last;
};

static void pair(struct pairing *pairing, const char *assembly, bool takes_line)
{
    const char *source = "";
    if (takes_line && pairing->next <= pairing->last) {
        size_t length = strcspn(pairing->next, "\n"), blanks = strspn(pairing->next, " \t");
        blanks = blanks < pairing->indent ? blanks : pairing->indent;
        source = arena_string(pairing->arena, pairing->next + blanks, length - blanks);
        pairing->next += length + 1;
    }
    *ARENA_APPEND(pairing->arena, pairing->it->lines, pairing->it->line_count) =
        (struct paired_line){pairing->thread, source, arena_printf(pairing->arena, "%s", assembly)};
}

static void pair_thread(struct arena *arena, struct counterexample *it,
                        const struct lowered *lowered, size_t index)
{
    const struct source *source = lowered->source->source;
    const struct thread *thread = &lowered->source->threads[index];
    const struct code *code = &lowered->threads[index];
    struct pairing pairing = {arena, it, index, 0, source->text + source->length, source->text};
    for (size_t i = 0; i < thread->instruction_count; i++) {
        struct span text = thread->instructions[i].text;
        if (text.length && text.start < pairing.next)
            pairing.next = start_of_line(source, text.start);
        if (text.length && text.start + text.length > pairing.last)
            pairing.last = text.start + text.length - 1;
    }
    pairing.indent = strspn(pairing.next, " \t");
    bool is_aligned = false;
    for (size_t i = 0; i < code->line_count; i++)
        is_aligned |= code->lines[i].origin != NULL;
    for (const struct code_line *line = code->lines; line < code->lines + code->line_count;
         line++) {
        const char *start = line->origin ? start_of_line(source, line->origin) : NULL;
        while (start && pairing.next < start && pairing.next <= pairing.last)
            pair(&pairing, "", true);
        pair(&pairing, line->text, !is_aligned || start == pairing.next);
    }
    while (pairing.next <= pairing.last)
        pair(&pairing, "", true);
}

void pair_lines(struct arena *arena, struct counterexample *it, const struct lowered *lowered)
{
    for (size_t t = 0; t < lowered->source->thread_count; t++)
        pair_thread(arena, it, lowered, t);
}
