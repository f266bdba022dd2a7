/* Shared by the files that write A64 assembly. */
#ifndef ORDEAL_ARCH_AARCH64_EMITTER_H
#define ORDEAL_ARCH_AARCH64_EMITTER_H

#include "arch/aarch64/aarch64.h"
#include "arch/risc_emitter.h"

/* One of the test's instructions, with the machine's registers, on its way to an encodable form. */
struct a64_draft {
    struct risc_emitter *emitter;
    size_t index;
    const struct risc_mnemonic *row;
    unsigned suffix;
    const char *mnemonic;
    struct risc_argument arguments[RISC_MAX_ARGUMENTS];
    size_t count;
};

/* emit.c: the descriptor's. */
bool a64_emit_thread(struct listing *listing, const struct test *test, size_t thread,
                     unsigned variant, const char *symbol, struct diag *diag);
/* demands.c: the descriptor's, and whether a stand-in has this fence after the instruction. */
struct demand a64_demand_of(struct arena *arena, const struct thread *thread, size_t index);
bool a64_needs_fence_on_qemu(const struct thread *thread, size_t index);

#define A64_QEMU_FENCE "dmb ish"

const char *a64_name(const struct a64_draft *draft, unsigned reg, unsigned size);
void a64_put_draft(const struct a64_draft *draft);

/* Leaves in the scratch register, at `size`, a register under any shift or extension. */
void a64_put_modified(const struct a64_draft *draft, struct risc_argument from, unsigned size);

/* emit_memory.c: sets registers aside for a CASP whose own make no pairs. */
bool a64_prepare(struct risc_emitter *emitter, struct diag *diag);

/* False if the instruction has no address. */
bool a64_emit_access(struct a64_draft *draft);

#endif
