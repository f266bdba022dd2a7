#include "results/view.h"

#include "core/condition.h"
#include "core/litmus.h"

#include <string.h>

static const char *slot_name(struct arena *arena, const struct test *test, const struct slot *slot)
{
    struct text name = text_new(arena);
    slot_format(&name, test, slot);
    return name.chars;
}

/* Among the shown ones; or NULL. */
static const struct slot *find_slot(struct arena *arena, const struct test *test, const char *name)
{
    for (size_t i = 0; i < test->shown_count; i++)
        if (strcmp(slot_name(arena, test, &test->slots[i]), name) == 0)
            return &test->slots[i];
    return NULL;
}

static const struct test *read_asking(struct arena *arena, const struct test *test,
                                      const char *outcome, struct diag *diag)
{
    struct source asked = {test->source->path, outcome, strlen(outcome)};
    return litmus_read_asking(arena, test->source, arena_copy(arena, &asked, 1, sizeof asked),
                              (const struct dialect *[]){test->dialect, NULL}, diag);
}

const struct test *view_asking(struct arena *arena, const struct test *test, const char *state)
{
    return read_asking(arena, test, state, &(struct diag){0});
}

static bool thread_has_register(const struct thread *thread, unsigned reg)
{
    if (thread->variables)
        return reg < thread->variable_count;
    for (size_t i = 0; i < thread->instruction_count; i++) {
        const struct instruction *instruction = &thread->instructions[i];
        for (size_t u = 0; u < instruction->uop_count; u++)
            if (uop_has_result(&instruction->uops[u]) && instruction->uops[u].result == reg)
                return true;
    }
    return thread_unmodelled(thread) || thread->types[reg].size ||
           !value_same(thread->initial[reg], value_number(0));
}

/* The reader knows what a name means, but to it a thread has every register of its ISA. */
static bool has_place(const struct test *test, const char *name)
{
    struct arena scratch = {0};
    bool has = find_slot(&scratch, test, name);
    const struct test *asked =
        has ? NULL : view_asking(&scratch, test, arena_printf(&scratch, "%s=0", name));
    const struct slot *slot = asked ? find_slot(&scratch, asked, name) : NULL;
    if (slot)
        has = slot->kind != SLOT_REGISTER ||
              thread_has_register(&asked->threads[slot->thread], slot->reg);
    arena_release(&scratch);
    return has;
}

static bool add_shown(struct arena *arena, struct view *view, const struct test *test,
                      const struct test *other, struct diag *diag)
{
    for (const struct slot *slot = test->slots; slot < test->slots + test->shown_count; slot++) {
        const char *name = slot_name(arena, test, slot);
        if (has_place(other, name))
            names_add(arena, &view->places, name);
        else if (test == view->after && slot->kind == SLOT_REGISTER &&
                 slot->thread < other->thread_count)
            names_add(arena, &view->temporaries, name);
        else
            return diag_at(diag, DIAG_INPUT, other->source, NULL,
                           "this test has no %s, which %s shows: outcomes are compared by the "
                           "names of their places",
                           name, test->source->path);
    }
    return true;
}

/* Parts that only one file has, such as a new member, are passed over like new locations. */
static void add_location(struct arena *arena, struct view *view, unsigned index)
{
    const struct location *location = &view->before->locations[index];
    bool is_observed = false;
    size_t parts = location->member_count ? location->member_count : location->length;
    for (unsigned element = 0; element < parts; element++) {
        struct slot slot = {location->member_count ? SLOT_MEMBER : SLOT_VARIABLE, .location = index,
                            .element = element};
        const char *name = slot_name(arena, view->before, &slot);
        if (view->is_of_memory && has_place(view->after, name))
            names_add(arena, &view->places, name);
        is_observed |= names_have(view->places, name);
    }
    if (!is_observed)
        names_add(arena, &view->unobserved, location->name);
}

/* What the test seeks, in brackets. */
static const char *sought_string(struct arena *arena, const struct test *test)
{
    return arena_printf(arena, "%s%s", test->quantifier == QUANTIFIER_FORALL ? "~" : "",
                        strchr(condition_string(arena, test), '('));
}

static const char *filter_string(struct arena *arena, const struct test *test)
{
    struct test asking = *test;
    asking.quantifier = QUANTIFIER_EXISTS;
    asking.condition = test->filter;
    return test->filter ? sought_string(arena, &asking) : NULL;
}

/* A filter of one file alone would invent new states, or hide them. */
static bool match_filters(struct arena *arena, struct view *view, struct diag *diag)
{
    const char *before = filter_string(arena, view->before),
               *after = filter_string(arena, view->after);
    view->filter = before;
    if (before && after ? strcmp(before, after) == 0 : before == after)
        return true;
    return diag_at(diag, DIAG_INPUT, view->after->source, NULL,
                   "the filter here is %s, but that of %s is %s: give both the same",
                   after ? after : "missing", view->before->source->path,
                   before ? before : "missing");
}

/* The condition keeps its meaning, since it guides the choice of a witness and of a sample. */
static const struct test *show_places(struct arena *arena, const struct view *view,
                                      const struct test *test, struct diag *diag)
{
    struct text more = text_new(arena);
    for (size_t i = 0; i < view->places.count; i++)
        if (!find_slot(arena, test, view->places.items[i]))
            text_printf(&more, " \\/ %s=0", view->places.items[i]);
    if (!more.length)
        return test;
    return read_asking(arena, test,
                       arena_printf(arena, "%s; true%s", sought_string(arena, test), more.chars),
                       diag);
}

bool view_find(struct arena *arena, const struct test *before, const struct test *after,
               struct view *view, struct diag *diag)
{
    *view = (struct view){before, .after = after};
    if (before->dialect != after->dialect)
        return diag_at(diag, DIAG_INPUT, after->source, NULL, "this test is in %s, but %s is in %s",
                       after->dialect->name, before->source->path, before->dialect->name);
    if (!add_shown(arena, view, before, after, diag) ||
        !add_shown(arena, view, after, before, diag) || !match_filters(arena, view, diag))
        return false;
    view->is_of_memory = view->places.count == 0;
    for (unsigned i = 0; i < before->location_count; i++) {
        const char *name = before->locations[i].name;
        if (test_find_location(after, span_of(name), &(unsigned){0}))
            add_location(arena, view, i);
    }
    if (view->places.count == 0)
        return diag_at(diag, DIAG_INPUT, after->source, NULL,
                       "this test and %s have no location in common, and show no common place",
                       before->source->path);
    return (view->before = show_places(arena, view, before, diag)) &&
           (view->after = show_places(arena, view, after, diag));
}

const char **view_states(struct arena *arena, const struct view *view, const struct test *test,
                         const struct outcomes *states)
{
    size_t slots[MAX_SLOTS] = {0};
    for (size_t p = 0; p < view->places.count; p++)
        slots[p] = (size_t)(find_slot(arena, test, view->places.items[p]) - test->slots);
    const char **strings = arena_alloc(arena, states->count, sizeof *strings);
    struct text state = text_new(arena);
    for (size_t i = 0; i < states->count; i++, state.length = 0) {
        for (size_t p = 0; p < view->places.count; p++) {
            text_printf(&state, "%s%s=", p ? " " : "", view->places.items[p]);
            word_format(&state, test, outcomes_state(states, i)[slots[p]],
                        test->slots[slots[p]].type);
            text_puts(&state, ";");
        }
        strings[i] = arena_string(arena, state.chars, state.length);
    }
    return strings;
}
