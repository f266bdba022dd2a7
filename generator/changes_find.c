/*
 * Finds the places for each remedy. A fence can move down without loss as far as the next access or
 * fork, so those are its places; and the entry to a loop, where it runs less often.
 */
#include "generator/changes.h"

#include "generator/possible.h"
#include "generator/rewrite.h"

#define SYMBOLIC (~(register_set)0 << FIRST_SYMBOLIC_REGISTER)

struct finder {
    struct arena *arena;
    struct changes *changes;
    const struct strengthener *strengthener;
    const struct thread *thread;
    struct weaken_site site;
    register_set reserved; /* spares: one for annotations, and one for each source so far */
};

unsigned changes_spare(const struct test *test, size_t thread_index, register_set taken)
{
    const struct thread *thread = &test->threads[thread_index];
    taken |= thread->live[thread->instruction_count];
    for (size_t i = 0; i < thread->instruction_count; i++) {
        const struct instruction *it = &thread->instructions[i];
        for (const struct uop *uop = it->uops; uop < it->uops + it->uop_count; uop++)
            taken |= operand_bit(uop->a) | operand_bit(uop->b) | operand_bit(uop->c) |
                     (uop_has_result(uop) ? register_bit(uop->result) : 0);
    }
    register_set free = test->dialect->arch->strengthener->spares & ~taken;
    unsigned reg = 0;
    while (reg < MAX_REGISTERS && (!(free & register_bit(reg)) || thread->types[reg].size ||
                                   !value_same(thread->initial[reg], value_number(0))))
        reg++;
    return reg;
}

bool change_is_weaker(const struct change *a, const struct change *b)
{
    return a->thread == b->thread && a->index == b->index && a->placing == b->placing &&
           a->source == b->source && a->loaded == b->loaded &&
           remedy_is_weaker(a->remedy, b->remedy);
}

static bool accesses(const struct finder *finder, size_t index)
{
    const struct instruction *it = &finder->thread->instructions[index];
    for (const struct uop *uop = it->uops; uop < it->uops + it->uop_count; uop++)
        if (uop->kind == UOP_LOAD || uop->kind == UOP_STORE ||
            uop_is_special_fence(finder->site.test->dialect->arch, uop))
            return true;
    return false;
}

static bool any_accesses(const struct finder *finder, size_t first, size_t end)
{
    while (first < end && !accesses(finder, first))
        first++;
    return first < end;
}

static bool may_fall_through(const struct instruction *it)
{
    return !it->jumps_indirectly && (!it->jumps || it->uops[it->uop_count - 1].a.is_register);
}

static bool forks(const struct thread *thread, size_t index)
{
    const struct instruction *it = &thread->instructions[index];
    return it->jumps_indirectly ||
           (it->jumps && may_fall_through(it) && jump_target(thread, index) != index + 1);
}

/* Whether a jump from this instruction or a later one goes back to before `limit`. */
static bool jumps_back_over(const struct thread *thread, size_t index, size_t limit)
{
    for (size_t i = index; i < thread->instruction_count; i++)
        if (jumps_back(thread, i) && jump_target(thread, i) < limit)
            return true;
    return false;
}

static bool jumps_indirectly(const struct thread *thread)
{
    for (size_t i = 0; i < thread->instruction_count; i++)
        if (thread->instructions[i].jumps_indirectly)
            return true;
    return false;
}

static bool starts_loop(const struct thread *thread, size_t index)
{
    for (size_t i = index; i < thread->instruction_count; i++)
        if (jumps_back(thread, i) && jump_target(thread, i) == index)
            return true;
    return false;
}

/* Marks what the thread can reach from `index` without passing `avoided`. */
static void mark_reached(const struct thread *thread, size_t index, size_t avoided, bool *reached)
{
    for (; index < thread->instruction_count && index != avoided && !reached[index]; index++) {
        reached[index] = true;
        for (size_t label = 0; label < thread->label_count; label++)
            if (may_jump_to(thread, index, label))
                mark_reached(thread, thread->labels[label].target, avoided, reached);
        if (!may_fall_through(&thread->instructions[index]))
            break;
    }
}

static const struct weaken_site *site_at(struct finder *finder, size_t index)
{
    finder->site.index = index;
    finder->site.instruction = &finder->thread->instructions[index];
    return &finder->site;
}

static const struct remedy *next_remedy(const struct finder *finder, const struct remedy *after,
                                        enum remedy_kind kind)
{
    const struct menu *menu = finder->changes->menu;
    for (size_t i = after ? menu_index(menu, after) + 1 : 0; i < finder->strengthener->remedy_count;
         i++)
        if (menu->is_offered[i] && finder->strengthener->remedies[i].kind == kind)
            return &finder->strengthener->remedies[i];
    return NULL;
}

static bool is_sound(const struct changes *changes, struct change change)
{
    struct arena arena = {0};
    struct changes alone = {changes->test, changes->menu, changes->table, &change, 1};
    bool is_read = changes_apply(&arena, &alone, &(bool){true}, NULL, &(struct diag){0});
    arena_release(&arena);
    return is_read;
}

static void add(struct finder *finder, struct change change)
{
    struct changes *changes = finder->changes;
    size_t point = change.index + (change.placing == PLACED_AFTER);
    change.thread = finder->site.thread;
    change.is_in_loop = jumps_back_over(finder->thread, change.index,
                                        change.index + (change.placing != PLACED_ABOVE));
    change.is_in_reservation = (change.remedy->text || change.remedy->kind == REMEDY_FENCE) &&
                               (finder->thread->live[point] & register_bit(RESERVATION_REGISTER));
    if (changes->count <= MAX_CHANGES && (change.remedy->tags || is_sound(changes, change)))
        *ARENA_APPEND(finder->arena, changes->items, changes->count) = change;
}

static bool is_jumped_to(const struct thread *thread, size_t index)
{
    for (size_t label = 0; label < thread->label_count; label++)
        for (size_t i = 0; thread->labels[label].target == index && i < thread->instruction_count;
             i++)
            if (may_jump_to(thread, i, label))
                return true;
    return false;
}

/* A fence that is there already makes this one needless, or else gives way to it. */
static void add_fence(struct finder *finder, struct change change)
{
    const struct thread *thread = finder->thread;
    if (!change.remedy->text &&
        !finder->strengthener->locked_fence(site_at(finder, change.index), ""))
        return;
    bool is_joined = change.placing == PLACED_BEFORE && is_jumped_to(thread, change.index);
    for (size_t i = change.index; !is_joined && i-- > 0; is_joined = is_jumped_to(thread, i)) {
        const struct instruction *it = &thread->instructions[i];
        const struct remedy *old = strengthen_find_fence(finder->strengthener, it);
        if (accesses(finder, i) || it->jumps || it->jumps_indirectly)
            break;
        if (old == change.remedy)
            return;
        if (old && change.remedy->text && remedy_is_weaker(old, change.remedy)) {
            change.placing = PLACED_OVER;
            change.index = i;
        }
    }
    add(finder, change);
}

static void find_fences(struct finder *finder, size_t index)
{
    const struct thread *thread = finder->thread;
    bool follows = any_accesses(finder, 0, index);
    bool is_between = (follows && any_accesses(finder, index, thread->instruction_count)) ||
                      jumps_back_over(thread, index, index + 1) || jumps_indirectly(thread);
    for (const struct remedy *it = NULL; (it = next_remedy(finder, it, REMEDY_FENCE));) {
        if (follows && starts_loop(thread, index))
            add_fence(finder, (struct change){it, .index = index, .placing = PLACED_ABOVE});
        if (is_between && (accesses(finder, index) || forks(thread, index)))
            add_fence(finder, (struct change){it, .index = index, .placing = PLACED_BEFORE});
    }
}

static void find_annotations(struct finder *finder, size_t index)
{
    const struct strengthener *strengthener = finder->strengthener;
    const struct weaken_site *site = site_at(finder, index);
    unsigned spare = changes_spare(site->test, site->thread, 0);
    for (const struct remedy *it = NULL; (it = next_remedy(finder, it, REMEDY_ANNOTATION));)
        if (!orders_include(strengthener->orders_of(site->instruction), it->orders) &&
            strengthener->annotate(site, it->orders, spare))
            add(finder, (struct change){it, .index = index, .placing = PLACED_ON});
}

/* The registers that get what an instruction reads, or whether its conditional store happened. */
static register_set loaded_by(const struct instruction *instruction)
{
    bool depends[MAX_REGISTERS + MAX_TEMPORARIES] = {0};
    register_set loaded = 0;
    for (size_t u = 0; u < instruction->uop_count; u++) {
        const struct uop *uop = &instruction->uops[u];
        if (!uop_has_result(uop))
            continue;
        depends[uop->result] = uop->kind == UOP_LOAD || uop->kind == UOP_STORE ||
                               (uop->a.is_register && depends[uop->a.reg]) ||
                               (uop->b.is_register && depends[uop->b.reg]) ||
                               (uop->c.is_register && depends[uop->c.reg]);
        loaded |= depends[uop->result] ? register_bit(uop->result) : 0;
    }
    return loaded;
}

/* The first register that an operand of the uop at `end` is computed from; or MAX_REGISTERS. */
static unsigned origin_of(const struct uop *uops, size_t end, struct operand operand)
{
    if (!operand.is_register)
        return MAX_REGISTERS;
    while (end > 0 && !(uop_has_result(&uops[end - 1]) && uops[end - 1].result == operand.reg))
        end--;
    if (end-- == 0)
        return operand.reg;
    const struct uop *uop = &uops[end];
    if (uop->kind > UOP_STEER)
        return MAX_REGISTERS;
    bool chooses = uop->kind == UOP_SELECT || uop->kind == UOP_STEER;
    unsigned first = origin_of(uops, end, chooses ? uop->b : uop->a);
    return first < MAX_REGISTERS ? first : origin_of(uops, end, chooses ? uop->c : uop->b);
}

/* The one that gives an instruction its address, or the value that it stores. */
static unsigned register_for(const struct instruction *instruction, bool wants_address)
{
    for (size_t u = 0; u < instruction->uop_count; u++) {
        const struct uop *uop = &instruction->uops[u];
        if (uop->kind == UOP_STORE || (wants_address && uop->kind == UOP_LOAD))
            return origin_of(instruction->uops, u, wants_address ? uop->a : uop->b);
    }
    return MAX_REGISTERS;
}

static bool carries(const struct finder *finder, unsigned reg)
{
    return (finder->strengthener->carriers | SYMBOLIC) & register_bit(reg);
}

/* A way around the source would leave the zero unset, so such targets are passed over. */
static void find_targets(struct finder *finder, struct change change)
{
    const struct thread *thread = finder->thread;
    bool *is_bypassed = arena_alloc(finder->arena, thread->instruction_count, sizeof(bool));
    mark_reached(thread, 0, change.source, is_bypassed);
    change.placing = PLACED_INTO;
    while (++change.index < thread->instruction_count) {
        change.used = register_for(&thread->instructions[change.index],
                                   change.remedy->orders & ORDER_ADDRESS);
        if (!is_bypassed[change.index] && carries(finder, change.used))
            add(finder, change);
    }
}

static void find_dependencies(struct finder *finder, size_t index, unsigned reg)
{
    const struct thread *thread = finder->thread;
    if (!thread_has_loop(thread) && !any_accesses(finder, index + 1, thread->instruction_count))
        return;
    unsigned zero = changes_spare(finder->site.test, finder->site.thread, finder->reserved);
    finder->reserved |= register_bit(zero);
    for (const struct remedy *it = NULL; (it = next_remedy(finder, it, REMEDY_DEPENDENCY));) {
        struct change change = {it, .index = index, PLACED_AFTER, .source = index, .loaded = reg};
        if (!(it->orders & ORDER_CONTROL) && zero < MAX_REGISTERS)
            find_targets(finder, change);
        if ((it->orders & ORDER_CONTROL) &&
            finder->strengthener->branch_on(site_at(finder, index), reg, ""))
            add(finder, change);
    }
}

static void find_in_thread(struct finder *finder)
{
    const struct thread *thread = finder->thread;
    finder->reserved = register_bit(changes_spare(finder->site.test, finder->site.thread, 0));
    for (size_t i = 0; i < thread->instruction_count && finder->changes->count <= MAX_CHANGES;
         i++) {
        find_fences(finder, i);
        if (accesses(finder, i))
            find_annotations(finder, i);
        register_set loaded = loaded_by(&thread->instructions[i]);
        for (unsigned reg = 0; reg < MAX_REGISTERS; reg++)
            if ((loaded & register_bit(reg)) && carries(finder, reg))
                find_dependencies(finder, i, reg);
    }
}

bool changes_find(struct changes *changes, struct arena *arena, const struct test *test,
                  const struct menu *menu, struct diag *diag)
{
    *changes = (struct changes){test, menu, .table = rewrite_find_table(test)};
    struct finder finder = {arena, changes, menu->strengthener, .site = {arena, .test = test}};
    for (size_t t = 0; t < test->thread_count; t++) {
        finder.thread = &test->threads[t];
        finder.site.thread = t;
        find_in_thread(&finder);
    }
    return changes->count <= MAX_CHANGES ||
           diag_in_file(diag, DIAG_UNDECIDED, test->source->path,
                        "there are over %d ways to change this test; name fewer with --using",
                        MAX_CHANGES);
}
