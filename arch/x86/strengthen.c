/* x86's three ways to drain the store buffer, as additions to a test. It needs no dependencies. */
#include "arch/strengthen.h"
#include "arch/x86/allocate.h"
#include "arch/x86/respell.h"
#include "arch/x86/semantics.h"

/* Which of the three is cheapest differs among CPUs, so the table does not choose. */
static const struct remedy remedies[] = {
    {"sfence", REMEDY_FENCE, ORDER_WW | ORDER_SYSTEM, 6, "sfence", X86_TAG_SFENCE, false},
    {"lfence", REMEDY_FENCE, ORDER_RR | ORDER_RW | ORDER_SYSTEM, 10, "lfence", X86_TAG_LFENCE,
     false},
    {"mfence", REMEDY_FENCE, ORDER_ALL | ORDER_SYSTEM, 30, "mfence", X86_TAG_MFENCE, false},
    {"xchg", REMEDY_ANNOTATION, ORDER_EXCHANGE, .cost = 30},
    {"lock.add", REMEDY_FENCE, ORDER_ALL | ORDER_LOCKED, .cost = 30},
};

static const char *locked_fence(const struct weaken_site *site, const char *location)
{
    if (site->test->threads[site->thread].live[site->index] & X86_FLAGS)
        return NULL;
    const char *memory =
        arena_printf(site->arena, x86_is_intel(site->test) ? "[%s]" : "(%s)", location);
    return arena_printf(site->arena, "%s %s", weaken_word(site, "lock"),
                        x86_operation_text(site, "add", 4, memory, "$0"));
}

static unsigned orders_of(const struct instruction *instruction)
{
    const struct x86_instruction *x86 = instruction->detail;
    if (x86->mnemonic->lower == x86_lower_exchange && x86->operands[0].kind == X86_MEMORY)
        return ORDER_EXCHANGE;
    return x86->locked ? ORDER_ALL | ORDER_LOCKED : 0;
}

/* The exchange overwrites its register, so it takes a copy unless nothing reads that later. */
static const char *annotate(const struct weaken_site *site, unsigned orders, unsigned spare)
{
    const struct x86_instruction *x86 = site->instruction->detail;
    const struct x86_operand *given = &x86->operands[1];
    (void)orders;
    if (x86->mnemonic->lower != x86_lower_move || x86->mnemonic->variant ||
        x86->operands[0].kind != X86_MEMORY || given->high_byte)
        return NULL;
    const char *memory = x86_operand_text(site, 0), *value = x86_operand_text(site, 1);
    register_set live = site->test->threads[site->thread].live[site->index + 1];
    if (given->kind == X86_REGISTER && !(live & register_bit(given->reg)))
        return x86_operation_text(site, "xchg", x86->size, memory, value);
    spare = x86_unused_register(site->test, site->thread);
    if (spare == X86_NONE || (x86_is_intel(site->test) && spare > X86_RBP))
        return NULL;
    const char *copy = x86_register_text(site, spare, x86->size, false);
    return arena_printf(site->arena, "%s; %s",
                        x86_operation_text(site, "mov", x86->size, copy, value),
                        x86_operation_text(site, "xchg", x86->size, memory, copy));
}

const struct strengthener x86_strengthener = {
    .remedies = remedies,
    .remedy_count = COUNT_OF(remedies),
    .probe = "X86_64 probe { } P0;\n"
             "movl (x),%eax; movl $1,(y); movl (z),%ebx; exists (y=0)\n",
    .locked_fence = locked_fence,
    .orders_of = orders_of,
    .annotate = annotate,
};
