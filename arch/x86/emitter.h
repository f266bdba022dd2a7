/* Shared by emit.c, which writes the loop over instances, and emit_instruction.c. */
#ifndef ORDEAL_ARCH_X86_EMITTER_H
#define ORDEAL_ARCH_X86_EMITTER_H

#include "arch/batch.h"
#include "arch/x86/allocate.h"

struct x86_emitter {
    struct listing *out;
    const struct test *test;
    const struct thread *thread;
    const char *symbol;
    struct x86_allocation registers;
    const char *block, *instance, *scratch; /* the 64-bit names of those registers */
};

/* The machine's register for one that the test names. */
static inline unsigned x86_renamed(const struct x86_emitter *emitter, unsigned reg)
{
    return reg == X86_RSP ? emitter->registers.stack_stand_in : reg;
}

static inline const char *x86_wide_name(unsigned reg)
{
    return x86_register_name(reg, 8, false);
}

/* Emits one of the test's instructions. A backward jump goes to ".L<symbol>_back<index>". */
void x86_emit_instruction(struct x86_emitter *emitter, size_t index);

#endif
