/* Chooses what to change in a test, rewrites its text, and reads that again. */
#include "generator/control.h"

#include "core/litmus.h"
#include "generator/possible.h"

#include <stdlib.h>
#include <string.h>

static bool is_fence(const struct weaken_site *site)
{
    const struct instruction *instruction = site->instruction;
    return instruction->uop_count == 1 && instruction->uops[0].kind == UOP_FENCE &&
           !uop_is_special_fence(site->test->dialect->arch, instruction->uops);
}

/* Whether it touches nothing but registers, and perhaps branches. */
static bool only_computes(const struct instruction *instruction)
{
    for (size_t u = 0; u < instruction->uop_count; u++)
        if (instruction->uops[u].kind > UOP_STEER && instruction->uops[u].kind != UOP_BRANCH)
            return false;
    return !instruction->unmodelled;
}

/* Moves the set of registers that come from accesses past an instruction; true if it reads one. */
static bool follow_dependencies(const struct instruction *instruction, register_set *dependent)
{
    register_set written = 0;
    bool reads = false;
    for (size_t u = 0; u < instruction->uop_count; u++) {
        const struct uop *uop = &instruction->uops[u];
        reads |=
            (*dependent & (operand_bit(uop->a) | operand_bit(uop->b) | operand_bit(uop->c))) != 0;
        written |= uop_has_result(uop) ? register_bit(uop->result) : 0;
    }
    *dependent =
        reads || !only_computes(instruction) ? *dependent | written : *dependent & ~written;
    return reads;
}

/* A dependency is false if the result is the same whatever was loaded. */
static const char *without_dependency(const struct weaken_site *site, const struct possible *found)
{
    if (!(site->kinds & WEAKEN_DEPENDENCIES) || !found->is_reached ||
        found->value.kind != VALUE_NUMBER || site->instruction->jumps ||
        !only_computes(site->instruction))
        return NULL;
    unsigned reg = 0;
    while (found->results != register_bit(reg))
        reg++;
    return site->test->dialect->arch->weakener->move_number(site, reg, found->value.bits);
}

/* A conditional branch that is never taken, or that skips nothing but what is deleted or idle. */
static bool is_idle_branch(const struct thread *thread, size_t index, const struct possible *found,
                           const char *const *becomes)
{
    const struct instruction *instruction = &thread->instructions[index];
    if (!instruction->jumps || instruction->unmodelled)
        return false;
    for (size_t u = 0; u < instruction->uop_count; u++)
        if (uop_has_result(&instruction->uops[u]) && register_bit(instruction->uops[u].result))
            return false;
    if (!instruction->uops[instruction->uop_count - 1].a.is_register)
        return false;
    size_t next = index + 1, target = jump_target(thread, index);
    while (next < target && (becomes[next] ? !*becomes[next]
                                           : !thread->instructions[next].unmodelled &&
                                                 !thread->instructions[next].uop_count))
        next++;
    return next == target || (found->is_reached && !found->is_taken);
}

/* Whether instructions must keep their places: for a jump to ".+8", or a label that is a value. */
static bool counts_instructions(const struct thread *thread)
{
    for (const struct label *it = thread->labels; it < thread->labels + thread->label_count; it++)
        if (it->address_taken || label_is_numbered(it))
            return true;
    return false;
}

static void edit_thread(struct weaken_site site, const struct possible *found, struct edits *edits)
{
    const struct weakener *weakener = site.test->dialect->arch->weakener;
    const struct thread *thread = &site.test->threads[site.thread];
    const char **becomes = arena_alloc(site.arena, thread->instruction_count, sizeof(char *));
    register_set dependent = 0;
    for (size_t i = 0; i < thread->instruction_count; i++) {
        site.index = i;
        site.instruction = &thread->instructions[i];
        if (site.instruction->unmodelled)
            continue;
        if (follow_dependencies(site.instruction, &dependent))
            becomes[i] = without_dependency(&site, &found[i]);
        if (becomes[i])
            dependent &= ~found[i].results;
        else if (is_fence(&site))
            becomes[i] = site.kinds & WEAKEN_FENCES ? "" : NULL;
        else if (weakener->plain_form)
            becomes[i] = weakener->plain_form(&site);
    }
    bool keeps_places = counts_instructions(thread);
    for (size_t i = thread->instruction_count; i-- > 0;) {
        site.instruction = &thread->instructions[i];
        if ((site.kinds & WEAKEN_BRANCHES) && is_idle_branch(thread, i, &found[i], becomes))
            becomes[i] = "";
        if (becomes[i])
            *ARENA_APPEND(site.arena, edits->items, edits->count) = (struct edit){
                site.instruction->text, (unsigned)site.thread,
                keeps_places && !*becomes[i] ? weaken_word(&site, weakener->no_operation)
                                             : becomes[i]};
    }
}

static int by_position(const void *a, const void *b)
{
    const struct edit *x = a, *y = b;
    return (x->text.start > y->text.start) - (x->text.start < y->text.start);
}

static struct edits choose_edits(struct arena *arena, const struct test *test,
                                 struct possible *const *found, unsigned kinds)
{
    struct edits edits = {0};
    for (size_t t = 0; t < test->thread_count; t++)
        edit_thread((struct weaken_site){arena, test, t, .kinds = kinds}, found[t], &edits);
    if (edits.count)
        qsort(edits.items, edits.count, sizeof *edits.items, by_position);
    return edits;
}

static bool same_type(struct type a, struct type b)
{
    return a.size == b.size && a.is_signed == b.is_signed && a.may_be_int == b.may_be_int;
}

static bool same_location(const struct location *a, const struct location *b)
{
    return strcmp(a->name, b->name) == 0 && same_type(a->type, b->type) && a->length == b->length &&
           a->address_taken == b->address_taken;
}

static bool same_slot(const struct slot *a, const struct slot *b)
{
    return a->kind == b->kind && a->thread == b->thread && a->reg == b->reg &&
           a->location == b->location && a->element == b->element && a->shown == b->shown &&
           same_type(a->type, b->type);
}

/* Where labels are values, their numbers are part of a state. */
static bool same_labels(const struct thread *a, const struct thread *b)
{
    bool same = a->label_count == b->label_count, are_values = false;
    for (size_t i = 0; i < a->label_count; i++) {
        are_values |= a->labels[i].address_taken;
        same = same && strcmp(a->labels[i].name, b->labels[i].name) == 0;
    }
    return same || !are_values;
}

static bool states_compare(const struct test *a, const struct test *b)
{
    bool same = a->thread_count == b->thread_count && a->location_count == b->location_count &&
                a->slot_count == b->slot_count;
    for (size_t i = 0; same && i < a->thread_count; i++)
        same = same_labels(&a->threads[i], &b->threads[i]);
    for (size_t i = 0; same && i < a->location_count; i++)
        same = same_location(&a->locations[i], &b->locations[i]);
    for (size_t i = 0; same && i < a->slot_count; i++)
        same = same_slot(&a->slots[i], &b->slots[i]);
    return same;
}

static const struct control *apply_edits(struct arena *arena, const struct test *test,
                                         struct edits edits)
{
    struct diag diag = {0};
    const struct test *weaker =
        litmus_read(arena, rewrite_in_place(arena, test, edits), arch_dialects, &diag);
    if (!weaker || !states_compare(test, weaker))
        return NULL;
    struct control *control = arena_alloc(arena, 1, sizeof *control);
    *control = (struct control){weaker, arena_alloc(arena, edits.count, sizeof *control->changes),
                                edits.count};
    const char *at = test->source->text;
    unsigned line = 1;
    for (size_t i = 0; i < edits.count; i++) {
        const struct edit *edit = &edits.items[i];
        while (at < edit->text.start)
            line += *at++ == '\n';
        control->changes[i] =
            (struct weakening){edit->thread, line, span_copy(arena, edit->text),
                               arena_string(arena, edit->becomes, strlen(edit->becomes))};
    }
    return control;
}

/* Without atomicity an update may be lost, and a thread that waits for it would wait for ever. */
static unsigned safe_kinds(const struct test *test)
{
    for (size_t t = 0; t < test->thread_count; t++)
        if (thread_has_loop(&test->threads[t]))
            return WEAKEN_ALL & ~(unsigned)WEAKEN_ATOMICITY;
    return WEAKEN_ALL;
}

/* Tries the largest sets of kinds first. */
static const struct control *weaken(struct arena *arena, struct arena *work,
                                    const struct test *test, struct possible *const *found)
{
    unsigned safe = safe_kinds(test);
    for (int size = __builtin_popcount(safe); size > 0; size--) {
        for (unsigned kinds = 1; kinds <= safe; kinds++) {
            if ((kinds & ~safe) || __builtin_popcount(kinds) != size)
                continue;
            struct edits edits = choose_edits(work, test, found, kinds);
            const struct control *control = edits.count ? apply_edits(arena, test, edits) : NULL;
            if (control || (kinds == safe && !edits.count))
                return control;
        }
    }
    return NULL;
}

const struct control *control_make(struct arena *arena, const struct test *test)
{
    struct arena work = {0};
    struct possible **found = possible_find(&work, test);
    const struct control *control = found ? weaken(arena, &work, test, found) : NULL;
    arena_release(&work);
    return control;
}

/* Where nothing is known of a test's values, no dependency is known to be false. */
struct edits control_choices(struct arena *arena, const struct test *test)
{
    struct possible **found = possible_find(arena, test);
    if (!found) {
        found = arena_alloc(arena, test->thread_count, sizeof(struct possible *));
        for (size_t t = 0; t < test->thread_count; t++)
            found[t] = arena_alloc(arena, test->threads[t].instruction_count, sizeof **found);
    }
    return choose_edits(arena, test, found, WEAKEN_ALL & ~(unsigned)WEAKEN_ATOMICITY);
}
