/*
 * Which registers matter at each point of a thread. Emission initialises only those, and the
 * model compares only those when it asks whether a turn of a loop changed anything.
 */
#include "core/litmus_reader.h"

static uint64_t bit_of(struct operand operand)
{
    return operand.is_register ? register_bit(operand.reg) : 0;
}

static uint64_t live_before(const struct thread *thread, size_t index)
{
    const struct instruction *instruction = &thread->instructions[index];
    if (instruction->unmodelled)
        return UINT64_MAX;

    uint64_t live = thread->live[index + 1];
    if (instruction->jumps) {
        const struct operand *taken = &instruction->uops[instruction->uop_count - 1].a;
        bool always = !taken->is_register && taken->constant.bits;
        live = (always ? 0 : live) | thread->live[jump_target(thread, index)];
    }
    for (size_t u = instruction->uop_count; u-- > 0;) {
        const struct uop *uop = &instruction->uops[u];
        if (uop_has_result(uop))
            live &= ~register_bit(uop->result);
        live |= bit_of(uop->a) | bit_of(uop->b) | bit_of(uop->c);
    }
    return live;
}

static void solve(struct thread *thread)
{
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = thread->instruction_count; i-- > 0;) {
            uint64_t live = live_before(thread, i);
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
