/*
 * Which registers matter at each point of a thread. Emission initialises only those, and the
 * model compares only those when it asks whether a turn of a loop changed anything.
 */
#include "core/litmus_reader.h"

static register_set live_after(const struct thread *thread, size_t index)
{
    const struct instruction *instruction = &thread->instructions[index];
    if (!instruction->jumps && !instruction->jumps_indirectly)
        return thread->live[index + 1];
    const struct operand *taken = &instruction->uops[instruction->uop_count - 1].a;
    bool always = !taken->is_register && taken->constant.bits;
    register_set live = always ? 0 : thread->live[index + 1];
    if (instruction->jumps)
        return live | thread->live[jump_target(thread, index)];
    for (size_t label = 0; label < thread->label_count; label++)
        if (may_jump_to(thread, index, label))
            live |= thread->live[thread->labels[label].target];
    return live;
}

static register_set live_before(const struct thread *thread, size_t index)
{
    const struct instruction *instruction = &thread->instructions[index];
    if (instruction->unmodelled)
        return ~(register_set)0;

    register_set live = live_after(thread, index);
    for (size_t u = instruction->uop_count; u-- > 0;) {
        const struct uop *uop = &instruction->uops[u];
        if (uop_has_result(uop))
            live &= ~register_bit(uop->result);
        if (uop->traits & ACCESS_RESERVES)
            live &= ~register_bit(RESERVATION_REGISTER);
        if (uop->kind == UOP_RESERVATION)
            live |= register_bit(RESERVATION_REGISTER);
        live |= operand_bit(uop->a) | operand_bit(uop->b) | operand_bit(uop->c);
    }
    return live;
}

static void solve(struct thread *thread)
{
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = thread->instruction_count; i-- > 0;) {
            register_set live = live_before(thread, i);
            changed |= live != thread->live[i];
            thread->live[i] = live;
        }
    }
}

void compute_liveness(struct test *test, struct arena *arena)
{
    for (size_t t = 0; t < test->thread_count; t++) {
        struct thread *thread = &test->threads[t];
        thread->live = arena_alloc(arena, thread->instruction_count + 1, sizeof *thread->live);
        for (size_t i = 0; i < test->slot_count; i++)
            if (test->slots[i].kind == SLOT_REGISTER && test->slots[i].thread == t)
                thread->live[thread->instruction_count] |= register_bit(test->slots[i].reg);
        solve(thread);
    }
}
