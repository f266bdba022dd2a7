/*
 * A test keeps its own registers, so that an instruction with a fixed or a paired one stays right.
 * Only the ABI's and the symbolic ones get others. The harness takes four of the rest.
 */
#include "arch/risc_emitter.h"

enum {
    HARNESS_REGISTERS = 4
};

#define SYMBOLIC (~(register_set)0 << FIRST_SYMBOLIC_REGISTER)

static unsigned count_of(register_set set)
{
    return (unsigned)(__builtin_popcountll((uint64_t)set) +
                      __builtin_popcountll((uint64_t)(set >> 64)));
}

static register_set registers_of(const struct risc_emitter *emitter, size_t index)
{
    const struct instruction *instruction = &emitter->thread->instructions[index];
    const struct risc_instruction *risc = instruction->detail;
    if (instruction->unmodelled)
        return risc_registers_named(emitter, index) | register_bit(emitter->isa->link);
    register_set used = 0;
    for (const struct risc_argument *it = risc->arguments; it < risc->arguments + risc->count; it++)
        if (it->kind == RISC_REGISTER || it->kind == RISC_MEMORY)
            used |= register_bit(it->reg) | register_bit(it->index);
    for (const struct uop *uop = instruction->uops;
         uop < instruction->uops + instruction->uop_count; uop++)
        used |= operand_bit(uop->a) | operand_bit(uop->b) | operand_bit(uop->c) |
                (uop_has_result(uop) ? register_bit(uop->result) : 0);
    return used;
}

static unsigned take(struct risc_emitter *emitter)
{
    const unsigned *choice = emitter->isa->choices;
    while (emitter->taken & register_bit(*choice))
        choice++;
    emitter->taken |= register_bit(*choice);
    return *choice;
}

struct value risc_named_value(const struct instruction *instruction)
{
    for (const struct uop *uop = instruction->uops;
         uop < instruction->uops + instruction->uop_count; uop++)
        if (!uop->a.is_register &&
            (uop->a.constant.kind == VALUE_ADDRESS || uop->a.constant.kind == VALUE_CODE))
            return uop->a.constant;
    return value_number(0);
}

/*
 * While registers last, an address that is named within a reservation stays in one: a load there
 * could make the conditional store fail for ever. Register 0 stands for none, so it is passed over.
 */
static void hold_addresses(struct risc_emitter *emitter, register_set usable)
{
    const struct thread *thread = emitter->thread;
    usable &= ~register_bit(0);
    for (size_t i = 0; i < thread->instruction_count; i++) {
        struct value named = risc_named_value(&thread->instructions[i]);
        if (named.kind != VALUE_ADDRESS || emitter->addresses[named.location] ||
            !(thread->live[i] & register_bit(RESERVATION_REGISTER)))
            continue;
        while (!emitter->addresses[named.location] && (usable & ~emitter->taken))
            emitter->addresses[named.location] = (unsigned char)take(emitter);
    }
}

bool risc_allocate(struct risc_emitter *emitter, struct diag *diag)
{
    const struct risc_spelling *isa = emitter->isa;
    const struct thread *thread = emitter->thread;
    emitter->used = thread->live[thread->instruction_count];
    for (size_t i = 0; i < thread->instruction_count; i++)
        emitter->used |= registers_of(emitter, i);
    if (isa->prepare && !isa->prepare(emitter, diag))
        return false;
    emitter->used &= isa->general | SYMBOLIC;

    register_set moved = emitter->used & (isa->renamed | SYMBOLIC);
    register_set usable = emitter->taken = emitter->used & ~moved;
    for (size_t i = 0; i < isa->choice_count; i++)
        usable |= register_bit(isa->choices[i]);
    if (count_of(emitter->used) + HARNESS_REGISTERS > count_of(usable))
        return diag_at(diag, DIAG_UNDECIDED, emitter->test->source, NULL,
                       "P%td needs %u general registers; %u are available",
                       thread - emitter->test->threads, count_of(emitter->used),
                       count_of(usable) - HARNESS_REGISTERS);

    emitter->block = take(emitter);
    emitter->instance = take(emitter);
    emitter->scratch = take(emitter);
    emitter->counter = take(emitter);
    for (unsigned reg = 0; reg < MAX_REGISTERS; reg++)
        emitter->renaming[reg] = (unsigned char)(moved & register_bit(reg) ? take(emitter) : reg);
    hold_addresses(emitter, usable);
    return true;
}
