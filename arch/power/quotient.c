/*
 * `divw` and `divwu` leave the upper half of their register undefined. A value is known either
 * whole or not at all, so a quotient is known only if nothing in its thread can see that half.
 */
#include "arch/power/power.h"

#include <string.h>

/* Its register, or nothing for another instruction. */
static register_set quotient_of(const struct instruction *instruction)
{
    const struct risc_instruction *risc = instruction->detail;
    return instruction->uop_count && strncmp(risc->mnemonic->name, "divw", 4) == 0
               ? register_bit(risc->arguments[0].reg)
               : 0;
}

static register_set read_whole(const struct uop *uop)
{
    bool extends = uop->op == ALU_SIGN_EXTEND || uop->op == ALU_ZERO_EXTEND;
    if (uop->kind == UOP_ALU && !uop->b.is_register &&
        (extends ? uop->b.constant.bits <= 4
                 : uop->op == ALU_AND && uop->b.constant.bits <= UINT32_MAX))
        return 0;
    bool stores_word = uop->kind == UOP_STORE && uop->size <= 4;
    return operand_bit(uop->a) | (stores_word ? 0 : operand_bit(uop->b)) | operand_bit(uop->c);
}

struct flow {
    register_set at_jumps, at_end; /* may hold a quotient there */
    register_set seen, written_wide;
    bool has_jumps;
};

/* Any jump is taken to reach any label. */
static void follow(const struct thread *thread, struct flow *flow)
{
    register_set held = 0;
    bool is_labelled[MAX_INSTRUCTIONS + 1];
    thread_mark_labels(thread, is_labelled);
    for (size_t i = 0; i < thread->instruction_count; i++) {
        const struct instruction *it = &thread->instructions[i];
        held |= is_labelled[i] ? flow->at_jumps : 0;
        for (const struct uop *uop = it->uops; uop < it->uops + it->uop_count; uop++) {
            flow->seen |= held & read_whole(uop);
            held &= uop_has_result(uop) ? ~register_bit(uop->result) : held;
        }
        held |= quotient_of(it);
        flow->written_wide |= it->written_wide;
        flow->has_jumps |= it->jumps || it->jumps_indirectly;
        flow->at_jumps |= it->jumps || it->jumps_indirectly ? held : 0;
    }
    flow->at_end = held | flow->at_jumps;
}

/* An undeclared register ends as an int, unless another path may write all of it last. */
static register_set seen_whole(const struct thread *thread)
{
    struct flow flow = {0};
    register_set before;
    do {
        before = flow.at_jumps;
        follow(thread, &flow);
    } while (flow.at_jumps != before);
    for (unsigned reg = 0; reg < MAX_REGISTERS; reg++) {
        unsigned size = thread->types[reg].size;
        if (size ? size > 4 : flow.has_jumps && (flow.written_wide & register_bit(reg)))
            flow.seen |= flow.at_end & register_bit(reg);
    }
    return flow.seen;
}

void power_review_quotients(struct thread *thread)
{
    register_set quotients = 0;
    for (size_t i = 0; i < thread->instruction_count; i++)
        quotients |= quotient_of(&thread->instructions[i]);
    register_set seen = quotients ? seen_whole(thread) : 0;
    for (size_t i = 0; quotients && i < thread->instruction_count; i++) {
        struct instruction *it = &thread->instructions[i];
        if (quotient_of(it))
            ((struct uop *)it->uops)->a = operand_number((seen & quotient_of(it)) != 0);
    }
}
