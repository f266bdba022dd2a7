/* A set of changes as a person reads it: the name of its test, and where each change goes. */
#include "generator/changes.h"

#include "generator/control.h"

#include <string.h>

static const char *place_of(struct arena *arena, const struct test *test,
                            const struct change *change)
{
    static const char *const words[] = {
        [PLACED_BEFORE] = "before",   [PLACED_ABOVE] = "before the loop at",
        [PLACED_OVER] = "instead of", [PLACED_ON] = "on",
        [PLACED_AFTER] = "after",     [PLACED_INTO] = "to"};
    const struct instruction *instructions = test->threads[change->thread].instructions;
    struct span source = instructions[change->source].text, text = instructions[change->index].text;
    struct text out = text_new(arena);
    if (change->placing == PLACED_INTO)
        text_printf(&out, "from %.*s ", source.length, source.start);
    text_printf(&out, "%s %.*s", words[change->placing], text.length, text.start);
    if (change->is_in_reservation)
        text_puts(&out, ", inside a reservation");
    else if (change->is_in_loop)
        text_puts(&out, ", inside a loop");
    return out.chars;
}

static size_t count_accesses(const struct thread *thread)
{
    size_t count = 0;
    for (size_t i = 0; i < thread->instruction_count; i++)
        for (size_t u = 0; u < thread->instructions[i].uop_count; u++)
            count += thread->instructions[i].uops[u].kind == UOP_LOAD ||
                     thread->instructions[i].uops[u].kind == UOP_STORE;
    return count;
}

/* NULL for a thread that diy7 would leave out of a name. */
static const char *name_thread(struct arena *arena, const struct test *test,
                               const struct repair *repair, size_t thread)
{
    struct text out = text_new(arena);
    for (size_t i = 0; i < repair->count; i++)
        if (repair->amendments[i].thread == thread)
            text_printf(&out, "%s%s", out.length ? "-" : "", repair->amendments[i].remedy);
    return out.length ? out.chars : count_accesses(&test->threads[thread]) > 1 ? "po" : NULL;
}

static const char *name_test(struct arena *arena, const struct test *test,
                             const struct repair *repair)
{
    struct text out = text_new(arena);
    if (control_choices(arena, test).count) {
        for (size_t i = 0; i < repair->count; i++)
            text_printf(&out, "-%s", repair->amendments[i].remedy);
        return arena_printf(arena, "%s+with%s", test->name, out.chars);
    }
    const char *first = NULL;
    size_t count = 0, alike = 0;
    for (size_t t = 0; t < test->thread_count; t++) {
        const char *name = name_thread(arena, test, repair, t);
        if (!name)
            continue;
        first = first ? first : name;
        count++;
        alike += strcmp(name, first) == 0;
        text_printf(&out, "+%s", name);
    }
    return count > 1 && alike == count ? arena_printf(arena, "%s+%ss", test->name, first)
                                       : arena_printf(arena, "%s%s", test->name, out.chars);
}

bool changes_describe(struct repair *repair, struct arena *arena, const struct changes *changes,
                      const bool *chosen, struct diag *diag)
{
    const struct test *test = changes->test;
    *repair = (struct repair){0};
    for (size_t i = 0; i < changes->count; i++) {
        const struct change *it = &changes->items[i];
        if (!chosen[i])
            continue;
        const char *at = test->threads[it->thread].instructions[it->index].text.start;
        double cost = menu_cost(changes->menu, it->remedy);
        *ARENA_APPEND(arena, repair->amendments, repair->count) =
            (struct amendment){(unsigned)it->thread,      source_line(test->source, at),
                               it->remedy->name,          remedy_kind_names[it->remedy->kind],
                               place_of(arena, test, it), cost};
        repair->cost += cost;
    }
    repair->test = changes_apply(arena, changes, chosen, name_test(arena, test, repair), diag);
    return repair->test;
}
